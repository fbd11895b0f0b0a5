"""The public site: pages, search, linked data and SPARQL."""
