"""The EAD family. One engine reads and writes every dialect from its table of rules: see dialect.py."""
