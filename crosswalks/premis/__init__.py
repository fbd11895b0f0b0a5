"""Events and technical descriptions of files, as PREMIS XML. Version 3 is written; 2 and 3 are read."""

from crosswalks.premis.reading import read_premis
from crosswalks.premis.vocabulary import NAMESPACE, NAMESPACES
from crosswalks.premis.writing import write_premis

__all__ = ["NAMESPACE", "NAMESPACES", "read_premis", "write_premis"]
