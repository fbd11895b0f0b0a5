"""EADI 1.1: EAD as extended for the Israel Archives Network. Its names are handled in lower case."""
