"""Formats in and out: bytes to descriptions and back. Nothing here touches a store."""
