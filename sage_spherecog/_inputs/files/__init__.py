"""Complexes in files.

``decoding`` turns bytes into text, ``formats`` picks the parser (``rows``, ``lists``,
``records`` or ``polymake``), and ``reading`` names what they find.
"""

from .atomic import write_text
from .decoding import read_lines, read_source
from .errors import FileFormatError
from .reading import read_faces, read_named_faces

__all__ = [
    "FileFormatError",
    "read_faces",
    "read_lines",
    "read_named_faces",
    "read_source",
    "write_text",
]
