"""Complexes in files.

``decoding`` opens a file, ``formats`` picks its reader from one table, ``doubts`` holds a literal
reading against the others, and ``reading`` names what was found.
"""

from .atomic import write_text
from .decoding import read_lines, read_source
from .errors import FileFormatError
from .reading import read_file, read_one

__all__ = ["FileFormatError", "read_file", "read_lines", "read_one", "read_source", "write_text"]
