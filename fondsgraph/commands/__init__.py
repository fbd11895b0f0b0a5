"""The commands. Each is thin: it calls the Python API, and prints."""
