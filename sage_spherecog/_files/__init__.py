"""Complexes in files.

``decoding`` turns bytes into text, ``formats`` picks the parser (``rows``, ``lists``,
``records`` or ``polymake``), and ``reading`` and ``writing`` hold the public functions.
"""

from .atomic import write_text
from .decoding import read_lines, read_source
from .errors import FileFormatError
from .reading import read_complex, read_complexes, read_faces, read_named_faces
from .writing import write_complex

__all__ = [
    "FileFormatError",
    "read_complex",
    "read_complexes",
    "read_faces",
    "read_lines",
    "read_named_faces",
    "read_source",
    "write_complex",
    "write_text",
]
