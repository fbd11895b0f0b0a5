"""The archive on disk: journal, graph, files, access, ingest, export and audit."""
