"""Tables in which one cell of each row holds a facet, or a whole complex.

pandas writes these, and so do lists of spheres with a name or some invariants before each.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from .errors import FileFormatError, Source, excerpt
from .groups import BALANCED, BLOCK_COMMENT
from .lists import OPENING, parse_lists
from .vertices import FACET_KEYS, Named

_TOKEN = re.compile(
    rf"(?<![^\n])[ \t]*+(?:(?:#|%|//|Name: |dtype: ).*+|{BLOCK_COMMENT})|(?<=\s)#\s.*+"
    r'|(?P<end>\n)|"(?P<quoted>(?:[^"]|"")*+)"'
    r"|(?P<spaced>(?<=[,;\t])[0-9]++(?: [0-9]++)++(?![^,;\t\n]))"
    rf'|(?P<bare>(?:Unnamed: |[^\s,;"\[\]{{}}()]|{BALANCED})++)|(?P<stray>[^\s,;])'
)
_LIST = re.compile(r"[^\[{(]*+[\[{(](?s:.*)[\]})]")
_NESTED = re.compile(r"[\[{]\s*+(?:\w++\()?[\[{(]|\(\s*+\(|\[[^\[\];]++;")
_INTEGERS = re.compile(r"[0-9]++(?:[ ,;]++[0-9]++)++")
_ROW_NUMBER = re.compile(r"\D*+([0-9]{1,18})\D*+")
_LIST_COLUMNS = (*FACET_KEYS, "facet", "simplex", "face", "complex", "vertices")
_NAME_COLUMNS = ("name", "complex", "complex_id", "label", "id")
_SAMPLE = 6


class _Record(NamedTuple):
    line: int
    text: str
    cells: list[str]
    quoted: bool


def _records(source: Source) -> Iterator[_Record]:
    """Yield the rows. One goes on over several lines while a bracket or a quotation is open."""
    line, start, quoted = 1, 0, False
    cells: list[str] = []
    for token in chain(_TOKEN.finditer(source.text), [None]):
        source.clock.tick()
        if token is None or token["end"]:
            text = source.text[start : token and token.start()]
            if cells:
                yield _Record(line, text, cells, quoted)
            line, start = line + text.count("\n") + 1, start + len(text) + 1
            cells, quoted = [], False
        elif token["stray"]:
            cause = f"this {token[0]} has no partner: the file may be cut short"
            raise source.error_at(token.start(), cause)
        elif token.lastgroup:
            quoted |= token.lastgroup == "quoted"
            cells.append(token[token.lastgroup].replace('""', '"'))


def _depth(cell: str) -> int:
    if _LIST.fullmatch(cell):
        return 2 if _NESTED.search(cell) else 1
    return 1 if _INTEGERS.fullmatch(cell) else 0


def _column(record: _Record, header: list[str], names: tuple[str, ...]) -> list[str]:
    """Return the cells under these names. A column of row numbers may have none."""
    if len(record.cells) - len(header) not in (0, 1):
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
    """Return the header, if there is one, and the first rows that hold a list."""
    header: list[str] = []
    rows: list[_Record] = []
    try:
        for record in islice(_records(source), _SAMPLE):
            cell = _list_in(record, header)
            if cell and (
                rows or _depth(cell) == 2 or not re.search(r"[^\W\d]{3} .*\(", record.text)
            ):
                rows.append(record)
            elif rows:
                break
            elif any(map(_depth, record.cells)):
                header = []  # a title with a remark in parentheses
            else:
                header = record.cells
    except FileFormatError:
        pass
    seen = {cell for record in rows for cell in record.cells}
    is_header = any(map(str.isalpha, "".join(header))) and seen.isdisjoint(header)
    return header if is_header else [], rows


def has_cells(source: Source) -> bool:
    head = source.text[:10_000]
    if not re.search(r'[\[{("]|[,;\t][0-9]+ [0-9]', head):
        return False
    if (opening := OPENING.match(head.lstrip())) and _NESTED.match(opening.string, opening.end()):
        return False
    header, rows = _layout(source)
    if not rows:
        return False
    first, cells = rows[0], [str(_list_in(record, header)) for record in rows]
    nested = _depth(cells[0]) == 2
    if not first.quoted and _LIST.fullmatch(cells[0]):
        opening = OPENING.match(first.text.strip())
        if opening and opening.end() >= first.text.strip().find(cells[0]):
            return not nested and _is_numbered(rows)
        return nested or _is_numbered(rows) or bool(header and rows[1:])
    if header:
        return True
    # A vertex may be spelled like a list, and then ``write_complex`` puts it in quotes.
    if len(set(cells)) < len(cells) or not first.quoted:
        return not first.quoted and len(rows) > 2 and _is_numbered(rows)
    if len(first.cells) == 1:
        return not re.search(r"^-?[0-9]+$", head, re.MULTILINE)
    return len(rows) > 1 if nested else len(rows) > 2 and _is_numbered(rows)


def read_cells(source: Source) -> Iterator[Named]:
    header, rows = _layout(source)
    facets: dict[str | None, list[tuple[int, str]]] = {}
    for record in _records(source):
        if rows and record.line < rows[0].line:
            continue
        cell = _list_in(record, header)
        if cell is None or _depth(cell) != _depth(str(_list_in(rows[0], header)) if rows else ""):
            cause = f"expected one list like that in the first row, not {excerpt(record.text)}"
            raise source.error(record.line, cause)
        names = [name for name in _column(record, header, _NAME_COLUMNS) if name != cell]
        if not header and record.cells.index(cell):
            names = [" ".join(record.cells[: record.cells.index(cell)]).strip(" :=>")]
        if _depth(cell) == 2 and not _is_facet(cell, header):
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
