"""What things mean: terms, the field table, value lists, profiles and dates."""
