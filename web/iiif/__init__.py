"""IIIF: the Image API 3 and the Presentation API 3."""
