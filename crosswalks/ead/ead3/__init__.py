"""EAD3: its rules are in table.py, and the rest carries layouts to and from EAD 2002."""
