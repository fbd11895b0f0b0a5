"""Spreadsheets in and out, and mappings for sheets and for an institution's own XML."""
