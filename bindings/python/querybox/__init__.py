"""Reads what a searcher types, and lowers it to a request for Solr or OpenSearch.

>>> Querybox().read("language:eng year>=1965").solr()["params"]["q"]
'language:"eng" AND year:[1965 TO *]'

Offsets count characters, as Python's own do. Only those in a meaning count UTF-8 bytes.
"""

from . import meaning
from ._native import ConfigError, EditError, Error
from .engine import Document, Querybox
from .reading import Reading, Refused, RequestError
from .results import Alternative, Diagnostic, Edit, Fix

__all__ = [
    "Alternative",
    "ConfigError",
    "Diagnostic",
    "Document",
    "Edit",
    "EditError",
    "Error",
    "Fix",
    "Querybox",
    "Reading",
    "Refused",
    "RequestError",
    "meaning",
]
