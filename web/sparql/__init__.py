"""Outsiders' queries, each run in a process that can be killed."""
