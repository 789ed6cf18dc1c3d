"""One facet a line, its vertices separated by spaces, tabs, commas or semicolons."""

import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from .errors import BadFaceError, FileFormatError, Source, excerpt
from .headers import Header, Row, find_header
from .patterns import regex
from .vertices import NUMBER, FaceList, Named, Spellings, face_of, has_repeats

_SIMPLE = regex(r"[\w.+\- ]*")
_WORD = regex(r"[\w.+-]++")
_CELL = r"""(?:[\w.+-]++|"[\w.+-]++")"""
_SIMPLE_CELLS = regex(
    "|".join(rf" *+{_CELL}(?: *+{mark} *+{_CELL})*+[{mark} ]*+" for mark in ",;\t")
)
_COMMENT = regex(r"(?:^|\s)(?:#+|%+|//)(?:\s|$)|^\s*(?:#(?![A-Z/0]{3,5}[!?,;\t])|%|//)")
_NUMBERS_THEN_COMMENT = regex(r"([0-9\s,;]+)(?:#(?![A-Z/0]{3})|%|//)")
_PIECE = regex(r""""(?:[^"]|"")*"(?![^\s,;])|'[^']*'(?![^\s,;])|[,;\t]|[^\s,;]+""")
_NOT_A_LABEL = regex(r"""^["'⋮]|"$|[:=]$|^[^(\[{]*[)\]}]|[(\[{][^)\]}]*$""")
_WRITTEN_ROW = regex(r'(?:(?:[\w.+-]++|"(?:[^"\n]|"")++")[ ,\t\n])++(?<=\n)')
_INTEGER = regex(r"-?[0-9]{1,100}")
_UNNAMED = regex(r"Unnamed: [0-9.]+", re.IGNORECASE)
_LINE = regex(r"([^\n]*+)\n?")
_INTEGER_ROW = regex(r"^[ ]*[0-9][0-9 \t,;]*$", re.MULTILINE)
#: How a cell starts that a spreadsheet takes for a formula.
FORMULA = tuple("=+-@＝＋－＠")
_ALL = slice(None)
_SAMPLE = 50
_CHARACTERS_AT_ONCE = 2**20


def _cells(text: str) -> list[list[str]]:
    """Split a line at commas or semicolons, or else tabs; then each cell at spaces."""
    pieces = _PIECE.findall(text)
    separators = {",", ";"}.intersection(pieces) or {"\t"}
    cells: list[list[str]] = [[]]
    for piece in pieces:
        if piece in separators:
            cells.append([])
        elif piece != "\t":
            cells[-1].append(piece)
    return cells


def _unquote(piece: str) -> str:
    """Undo quoting. ``"'=a "`` is ``=a`` as ``writing`` protects it, but ``"'=a"`` is ``'=a``."""
    if len(piece) > 1 and piece[0] == piece[-1] and piece[0] in "\"'":
        protected = piece.startswith(FORMULA, 2) and piece[1] == "'" and piece[-2] == " "
        return piece[1 + protected : -1].replace('""', '"').strip()
    return piece[1:] if piece[0] == "'" and piece.startswith(FORMULA, 1) else piece


def _split(text: str) -> tuple[list[str], str | None]:
    """Return the words of a line, and what is wrong with it if it is meant as a facet."""
    if _SIMPLE.fullmatch(text):
        return text.split(), None
    if _SIMPLE_CELLS.fullmatch(text):
        return _WORD.findall(text), None
    cells = _cells(text)
    filled = [index for index, cell in enumerate(cells) if any(map(_unquote, cell))]
    if not filled:
        return [], None
    cells = cells[filled[0] : filled[-1] + 1]
    pieces = [piece for cell in cells for piece in cell]
    words = [word for word in map(_unquote, pieces) if word]
    punctuated = {",", ";"}.intersection(_PIECE.findall(text.strip(",; \t")))
    for piece in pieces:
        if _unquote(piece) == piece and _NOT_A_LABEL.search(piece):
            return words, f"{excerpt(piece)} is not a vertex; put it in quotes if it is one"
    if len(punctuated) > 1:
        return words, "both commas and semicolons separate the vertices: use one of them"
    if punctuated and len(filled) < len(cells):
        return words, "a vertex is missing between two separators"
    if len(cells) == 1 or len(pieces) == len(filled):
        return words, None
    if any(len(cell) > 1 and all(map(NUMBER.fullmatch, cell)) for cell in cells):
        cause = "both spaces and commas or semicolons separate the vertices: use one of them"
        return words, cause if punctuated else None
    return [" ".join(map(_unquote, cell)) for cell in cells if cell], None


def _without_comment(text: str) -> str:
    if match := _NUMBERS_THEN_COMMENT.match(text):
        return match[1]
    match = _COMMENT.search(text)
    inside_quotes = match and text.count('"', 0, match.start()) % 2
    return text[: match.start()] if match and not inside_quotes else text


def numbered_lines(source: Source) -> Iterator[tuple[int, str]]:
    """Yield the lines that hold more than a comment, without that."""
    for number, match in enumerate(_LINE.finditer(source.text), 1):
        source.clock.tick()
        line = match[1]
        if "#" in line or "%" in line or "//" in line:
            line = _without_comment(line)
        if line.strip(" \t,;"):
            yield number, line


def _rows(source: Source, faults: dict[int, str]) -> Iterator[Row]:
    for number, line in numbered_lines(source):
        # pandas' name for a column of row numbers is one word.
        unnamed = ": " in line and '"' not in line
        words, fault = _split(_UNNAMED.sub("index", line) if unnamed else line)
        if fault:
            faults[number] = fault
        if words:
            yield Row(number, words, line)


def is_as_written(source: Source) -> bool:
    """Tell whether the first rows are spelled and sorted as ``write_complex`` leaves them.

    Then words in quotes are vertices, whatever they look like.
    """
    previous = None
    for match in islice(_LINE.finditer(source.text), _SAMPLE):
        if match[0] and not _WRITTEN_ROW.fullmatch(match[0]):
            return False
        words = _split(match[1])[0]
        keys = [(0, int(word), "") if _INTEGER.fullmatch(word) else (1, 0, word) for word in words]
        if keys != sorted(set(keys)) or (previous and previous >= (-len(keys), keys)):
            return False
        previous = -len(keys), keys
    return True


def _load_integers(source: Source, start: int, delimiter: str | None) -> NDArray[np.int64]:
    """Hand the text to NumPy in pieces, since it cannot be interrupted."""
    text, tables = source.text, []
    while start < len(text):
        end = text.find("\n", start + _CHARACTERS_AT_ONCE) + 1 or len(text)
        piece, start = text[start:end], end
        # NumPy 1 lets a number that is too long overflow without an error.
        if re.search(r"[^0-9 \t,;\n]|\b(?:0[0-9]|[0-9]{19})", piece):
            raise ValueError("not plain integers")
        if piece.strip():
            tables.append(np.loadtxt(io.StringIO(piece), np.int64, delimiter=delimiter, ndmin=2))
            source.clock.tick(len(tables[-1]))
    return np.concatenate(tables)


def _integer_table(source: Source, columns: slice) -> FaceList | None:
    """Read a large table of plain integers at NumPy's speed, or decline."""
    first = _INTEGER_ROW.search(source.text) if len(source.text) >= 10_000 else None
    if first is None:
        return None
    delimiter = next((mark for mark in ",;" if mark in first[0]), None)
    try:
        table = _load_integers(source, first.start(), delimiter)
    except (ValueError, OverflowError):
        return None
    if head := list(_rows(source.part(source.text[: first.start()]), {})):
        # A title's numbers would have to be compared with the whole table.
        width = table.shape[1]
        if any(len(row.words) == width and any(map(NUMBER.fullmatch, row.words)) for row in head):
            return None
        sample = [Row(0, list(map(str, face)), "") for face in table[:_SAMPLE].tolist()]
        header = find_header(source, head + sample)
        if header.length != len(head):
            return None
        if header.index_columns and len(np.unique(table[:, 0])) < len(table):
            return None
        table = table[:, header.index_columns :]
    table = table[:, columns]
    return None if not table.size or has_repeats(table) else table


def read_rows(source: Source, *, columns: slice = _ALL, literally: bool = False) -> Iterator[Named]:
    """Read a table, of which ``columns`` hold the vertices.

    If ``literally``, a row that may be a facet is one, though it may be text as well.
    """
    if (table := _integer_table(source, columns)) is not None:
        yield None, table
        return
    faults: dict[int, str] = {}
    rows = list(_rows(source, faults))
    if not rows:
        raise source.error(None, "the file holds no facets")
    try:
        header = find_header(source, rows)
    except FileFormatError:
        if not literally:
            raise
        header = Header(0)
    vertex, faces = Spellings().__getitem__, []
    indented = all(row.text[0] in ",;" for row in rows[header.length :])
    for line, words, text in rows[header.length :]:
        source.clock.tick()
        if text[0] in ",;" and not indented:
            raise source.error(line, "the first vertex is missing")
        if line in faults:
            raise source.error(line, faults[line])
        if not (words := words[header.index_columns :][columns]):
            raise source.error(line, "this row has a number, but no vertices")
        try:
            faces.append(face_of(map(vertex, words)))
        except BadFaceError as error:
            raise source.error(line, str(error)) from None
    yield None, faces
