"""Tables in which one cell of each row holds a facet, or a whole complex.

pandas writes these, and so do lists of spheres with a name or some invariants before each.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import NamedTuple

from .errors import FileFormatError, Source, excerpt
from .groups import BALANCED, BLOCK_COMMENT
from .lists import OPENING, parse_lists
from .patterns import regex
from .plausibility import Fit, fit
from .rows import is_as_written
from .vertices import FACET_KEYS, Named

_TOKEN = regex(
    rf"(?<![^\n])[ \t]*+(?:(?:#(?![A-Z/0]{{3,5}}[!?,;\t])|%|//|Name: |dtype: ).*+"
    rf"|{BLOCK_COMMENT})|(?<=\s)#\s.*+"
    r'|(?P<end>\n)|"(?P<quoted>(?:[^"]|"")*+)"'
    rf'|(?P<bare>(?:Unnamed: |[^\s,;"\[\]{{}}()]|{BALANCED})++)|(?P<stray>[^\s,;])'
)
_LIST = regex(r"[^\[{(]*+[\[{(](?s:.*)[\]})]")
_NESTED = regex(r"[\[{]\s*+(?:\w++\()?[\[{(]|\(\s*+\(|\[[^\[\];]++;")
_INTEGERS = regex(r"[0-9]++(?:[ ,;]++[0-9]++)++")
_ROW_NUMBER = regex(r"\D*+([0-9]{1,18})\D*+")
_LIST_COLUMNS = (*FACET_KEYS, "facet", "simplex", "face", "complex", "vertices")
_NAME_COLUMNS = ("name", "complex", "complex_id", "label", "id")
_HEADER = regex(r'^[\s,;]|^""|[^\W\d]|^"?0"?$')
_REMARK = regex(r"[^\W\d]{3} .*\(")
_SAMPLE = 6


class _Record(NamedTuple):
    line: int
    text: str
    cells: list[str]
    quoted: bool


def _records(source: Source) -> Iterator[_Record]:
    """Yield the rows. One goes on over several lines while a bracket or a quotation is open."""
    line, start = 1, 0
    tokens: list[re.Match[str]] = []
    for token in chain(_TOKEN.finditer(source.text), [None]):
        source.clock.tick()
        if token is None or token["end"]:
            text = source.text[start : token and token.start()]
            if any(token[0] != '""' for token in tokens):
                quoted = any(token.lastgroup == "quoted" for token in tokens)
                yield _Record(line, text, _cells(tokens), quoted)
            line, start, tokens = line + text.count("\n") + 1, start + len(text) + 1, []
        elif token["stray"]:
            cause = f"this {token[0]} has no partner: the file may be cut short"
            raise source.error_at(token.start(), cause)
        elif token.lastgroup:
            tokens.append(token)


def _cells(tokens: list[re.Match[str]]) -> list[str]:
    """Spaces part two words only if nothing else in the row does."""
    cells = [token["bare"] or token["quoted"].replace('""', '"') for token in tokens]
    gaps = [a.string[a.end() : b.start()].strip(" ") for a, b in pairwise(tokens)]
    if not any(gaps):
        return cells
    joined = cells[:1]
    for gap, (before, cell) in zip(gaps, pairwise(cells), strict=True):
        if not gap and not _LIST.fullmatch(before) and not _LIST.fullmatch(cell):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _depth(cell: str) -> int:
    if _LIST.fullmatch(cell):
        return 2 if _NESTED.search(cell) else 1
    return 1 if _INTEGERS.fullmatch(cell) else 0


def _column(record: _Record, header: list[str], names: tuple[str, ...]) -> list[str]:
    """Return the cells under these names. A column of row numbers may have none."""
    if len(record.cells) < len(header):
        return []
    cells = dict(zip(map(str.lower, reversed(header)), reversed(record.cells), strict=False))
    return [cells[name] for name in names if name in cells]


def _list_in(record: _Record, header: list[str]) -> str | None:
    if named := list(filter(_depth, _column(record, header, _LIST_COLUMNS))):
        return named[0]
    depths = list(map(_depth, record.cells))
    deepest = max(depths)
    return record.cells[depths.index(deepest)] if deepest and depths.count(deepest) == 1 else None


def _is_numbered(records: list[_Record]) -> bool:
    matches = [_ROW_NUMBER.fullmatch(" ".join(record.cells[:-1])) for record in records]
    numbers = [int(match[1]) for match in matches if match]
    return len(numbers) == len(records) > 1 and numbers == sorted(set(numbers))


def _layout(source: Source) -> tuple[list[str], list[_Record]]:
    """Return the header, if there is one, and the first rows, if these hold lists."""
    header: list[str] = []
    rows: list[_Record] = []
    with suppress(FileFormatError):
        for record in islice(_records(source), _SAMPLE):
            cell = _list_in(record, header)
            if cell and (rows or _depth(cell) == 2 or not _REMARK.search(record.text)):
                rows.append(record)
            elif rows:
                is_plain = not _LIST.fullmatch(str(_list_in(rows[0], header)))
                return ([], []) if is_plain or not (header or rows[1:]) else (header, rows)
            elif _HEADER.search(record.text):
                header = [] if any(map(_depth, record.cells)) else record.cells
            else:
                return [], []
    seen = {cell for record in rows for cell in record.cells}
    return header if all(map(str.isdigit, seen.intersection(header))) else [], rows


def _is_connected(source: Source) -> bool:
    try:
        _, faces = next(read_cells(replace(source, held=[])))
    except (FileFormatError, StopIteration):
        return False
    return fit(source, faces) >= Fit.CONNECTED


def has_cells(source: Source) -> bool:
    head = source.text[:10_000]
    if not re.search(r'[\[{("]|[,;\t][0-9]+ [0-9]', head):
        return False
    if (opening := OPENING.match(head.lstrip())) and _NESTED.match(opening.string, opening.end()):
        return False
    header, rows = _layout(source)
    if not rows:
        return False
    first, cell = rows[0], str(_list_in(rows[0], header))
    nested, numbered = _depth(cell) == 2, _is_numbered(rows)
    if not first.quoted and not _LIST.fullmatch(cell):
        return bool(header and rows[1:]) and len(first.cells) - len(header) in (0, 1)
    if not first.quoted:
        opening = OPENING.match(first.text.strip())
        if opening and opening.end() >= first.text.strip().find(cell):
            in_columns = len(first.cells) == len(header) > 1 and first.cells[0] == cell
            return not nested and (in_columns or numbered)
        return nested or numbered or bool(header and rows[1:])
    # A vertex may be spelled like a list, and then ``write_complex`` puts it in quotes.
    if not is_as_written(source) and (header or len(first.cells) == 1):
        return bool(header) or _is_connected(source)
    if len(first.cells) == 1:  # it refuses to write a column of lists alone
        return first.line == 1 and bool(_LIST.fullmatch(cell)) and not cell[0].isalnum()
    alike = all(len(record.cells) == len(first.cells) for record in rows)
    many = nested or (numbered and len(rows) > 3)
    return alike and many and not header and _is_connected(source)


def read_cells(source: Source) -> Iterator[Named]:
    header, rows = _layout(source)
    facets: dict[str | None, list[tuple[int, str]]] = {}
    depth = _depth(str(_list_in(rows[0], header))) if rows else 0
    for record in _records(source):
        if rows and record.line < rows[0].line:
            continue
        cell = _list_in(record, header)
        if cell is None or _depth(cell) != depth:
            cause = f"expected one list like that in the first row, not {excerpt(record.text)}"
            raise source.error(record.line, cause)
        names = [name for name in _column(record, header, _NAME_COLUMNS) if name != cell]
        if not header and record.cells.index(cell):
            names = [" ".join(record.cells[: record.cells.index(cell)]).strip(" :=>")]
        if depth == 2 and not _is_facet(cell, header):
            for name, faces in parse_lists(source.part(cell, record.line)):
                yield names[0] if names else name, faces
        else:
            cell = cell if _LIST.fullmatch(cell) else f"[{cell.replace(';', ',')}]"
            key = names[0] if names and header else None
            facets.setdefault(key, []).append((record.line, cell))
    if all(len(cells) == 1 for cells in facets.values()):  # the names are those of the facets
        facets = {None: list(chain.from_iterable(facets.values()))} if facets else {}
    for name, cells in facets.items():
        for _, faces in parse_lists(_as_list(source, cells)):
            yield name, faces


def _is_facet(cell: str, header: list[str]) -> bool:
    """Tell a facet whose vertices are tuples from a complex."""
    return cell.startswith("((") or not {"facet", "simplex"}.isdisjoint(map(str.lower, header))


def _as_list(source: Source, cells: list[tuple[int, str]]) -> Source:
    """Put the facets in one list, each on its own line of the file."""
    pieces, line = [], cells[0][0]
    for start, cell in cells:
        pieces.append("\n" * (start - line) + cell)
        line = start + cell.count("\n")
    return source.part(f"[{','.join(pieces)}]", cells[0][0])
