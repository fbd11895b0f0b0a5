"""The graph on an external SPARQL server. docs/sparql-servers.md says how it is written and read."""
