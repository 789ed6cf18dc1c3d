"""Tell the title and the header of a table from its facets.

Any word may be a vertex, so this goes by how the words are used. The *body* starts at
the first row that is all numbers or shares most of its vertices with later rows. A word
is *strange* if no vertex of the body has its shape. A row above the body is a title if
it is made of strange words. What could be either is an error, and a close call is
reported in a warning.
"""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from .errors import Source, excerpt
from .vertices import NUMBER

_LONG_WORD = re.compile(r"[^\W\d_]{3}")
_PUNCTUATION = re.compile(r"[:=]$|^[-=*_~]+$")
_COLUMNS = re.compile(r"[,;\t]|  ")
_NUMBERED = re.compile(r"(\D+)[0-9]+")
_INDEX_COLUMN = re.compile(
    r"id|index|n[or]?\.?|number|row|name|(facet|face|simplex|cell)([ _]?(id|no|number))?", re.I
)
_PANDAS_INDEX = re.compile(
    r"""[\s,;]*+"?(?:Unnamed: [0-9.]+|index|level_0|(?:\w+_)?id)"?(?=[\s,;])""", re.IGNORECASE
)
_SIGNATURE = re.compile(r"[b-zA-Z+-][A-Za-z0-9+.-]{2,}")
_INDENTS = (",", ";", "\t", " ", '""')
_LONGEST_TITLE = 5
_WAY_OUT = "start the line with # if it is text, or write the facets in brackets"


class Row(NamedTuple):
    line: int
    words: list[str]
    text: str


@dataclass(frozen=True)
class Header:
    """How many rows are not facets, and how many columns only number the rows."""

    length: int
    index_columns: int = 0


def _shape(word: str) -> str:
    """Reduce ``v12`` and ``v3`` to one shape, ``a`` and ``bc`` to another, and so on."""
    if NUMBER.fullmatch(word):
        return "0"
    if _NUMBERED.fullmatch(word):
        return word.rstrip("0123456789") + "0"
    return "word" if _LONG_WORD.search(word) else "a" if word[:1].isalnum() else "sign"


def _is_column_names(words: list[str]) -> bool:
    words = words[1:] if words[1:] and _INDEX_COLUMN.fullmatch(words[0]) else words
    stems = {match and match[1] for match in map(_NUMBERED.fullmatch, words)}
    return len(stems) == 1 and None not in stems


def _other_column(words: list[str]) -> str | None:
    """Return the odd one out in a header such as ``v1, v2, v3, remarks``."""
    numbered = [word for word in words if _NUMBERED.fullmatch(word)]
    if len(numbered) < 2 or not _is_column_names(numbered) or _is_column_names(words):
        return None
    return [word for word in words if word not in numbered][-1]


def _body_start(rows: list[Row], counts: Counter[str]) -> int | None:
    later, widths = counts.copy(), Counter(len(row.words) for row in rows)
    for index, (_, words, _) in enumerate(rows):
        if all(map(NUMBER.fullmatch, words)):
            return index
        later.subtract(words)
        widths[len(words)] -= 1
        own = [word for word in words if not later[word]]
        if any(map(_PUNCTUATION.search, words)) and own:
            continue
        short = not any(map(_LONG_WORD.search, own))
        if short and any(later[word] and not NUMBER.fullmatch(word) for word in words):
            return index
        # Half is enough for short labels, as in a path: "a 1", "1 2".
        if not own or (len(words) + short > 2 * len(own) and widths[len(words)]):
            return index
    return None


class _Body:
    def __init__(self, rows: list[Row], counts: Counter[str]) -> None:
        self.rows, self.counts = rows, counts
        self.widths = Counter(len(row.words) for row in rows)
        self.shapes = Counter(map(_shape, counts))

    def is_title(self, source: Source, row: Row) -> bool:
        words = [word for word in row.words if not NUMBER.fullmatch(word)]
        strange = [word for word in words if _shape(word) not in self.shapes]
        shared = sum(word in self.counts for word in row.words)
        fits = len(row.words) in self.widths
        heads = fits or len(row.words) + 1 in self.widths  # the row numbers may have no name
        if heads and not shared and strange[1:] and (column := _other_column(words)):
            cause = f"the column {excerpt(column)} may not hold vertices"
            raise source.error(row.line, f"{cause}: delete it, or name it like the others")
        if any(map(_PUNCTUATION.search, words)) or (_is_column_names(strange) and not shared):
            return True
        if 2 * len(strange) > len(words):
            if not shared and _has_index(row, self):
                return True
            if not fits and len(self.rows) > 2 and any(map(_LONG_WORD.search, strange)):
                return True
            if fits and not shared and self.shapes.keys() == {"0"} and _COLUMNS.search(row.text):
                return True
            if not fits or not shared or sum(_shape(word) == "word" for word in strange) > 1:
                source.warn(row.line, f"{excerpt(row.text)} is read as a title, not as a facet")
                return True
        elif len(self.widths) > 1 or len(self.rows) == 1 or (shared and fits):
            return False
        elif not any(_shape(word) == "word" and word not in self.counts for word in words):
            if not shared:
                source.warn(row.line, f"{excerpt(row.text)} is read as a facet, not as a header")
            return False
        raise source.error(row.line, f"{excerpt(row.text)} may be a title or a facet: {_WAY_OUT}")

    def refuse_text(self, source: Source) -> None:
        """Refuse a row of words unlike all others, such as a footer or a second header."""
        odd = {shape for shape, count in self.shapes.items() if count <= 12} - {"0"}
        rare = {word for word, count in self.counts.items() if count == 1 and _shape(word) in odd}
        for row in self.rows if rare and len(self.rows) > 1 else ():
            if rare.isdisjoint(row.words):
                continue
            own = Counter(_shape(word) for word in row.words if word in rare)
            strange = [shape for shape, count in own.items() if count == self.shapes[shape]]
            alone = all(self.counts[word] == 1 for word in row.words)
            misfit = self.widths[len(row.words)] == 1 and len(self.widths) == 2
            phrase = any(" " in word for word in row.words)
            if strange and (alone or misfit or phrase) and (strange != ["a"] or not misfit):
                raise source.error(
                    row.line, f"{excerpt(row.text)} is unlike the facets: {_WAY_OUT}"
                )

    def refuse_counts(self, source: Source) -> None:
        """Refuse a first row that may give the number of facets below it."""
        first, size = self.rows[0], len(self.rows) - 1
        if size < 2 or self.widths[len(first.words)] > 1 or len(self.widths) > 2:
            return
        if str(size) in first.words and not any(
            set(first.words) <= set(row.words) for row in self.rows[1:]
        ):
            cause = f"{excerpt(first.text)} may be a face or count the {size} facets below it"
            raise source.error(first.line, f"{cause}: {_WAY_OUT}")


def _has_index(header: Row, body: _Body) -> bool:
    """Tell from the last row of the header whether a column numbers the rows."""
    if len({row.words[0] for row in body.rows}) < len(body.rows):
        return False
    if max(body.widths) == len(header.words) + 1:  # R and pandas give that column no name
        return header.text.startswith(_INDENTS) or _is_column_names(header.words)
    named = _INDEX_COLUMN.fullmatch(header.words[0])
    return bool(named) and max(body.widths) == len(header.words) > 1


def _pandas_index(header: Row, rows: list[Row]) -> int:
    """Count the columns in which pandas has numbered the rows, if this is its header.

    Each time that a table is saved and loaded it gains one, under ``Unnamed: 0`` or ``index``.
    The newest has no name. Columns without names are called 0, 1, 2 and so on.
    """
    count = end = 0
    while column := _PANDAS_INDEX.match(header.text, end):
        count, end = count + 1, column.end()
    names = re.findall(r'[^\s,;"]+', header.text[end:])
    numbered = names == list(map(str, range(len(names))))
    if (
        not rows
        or not header.text
        or not (numbered or (count and (_is_column_names(names) or "".join(names).isalpha())))
    ):
        return 0
    unnamed = max(len(row.words) for row in rows) - len(names) - count
    indented = header.text.startswith(_INDENTS)
    if unnamed not in (0, indented) or len({row.words[0] for row in rows}) < len(rows):
        return 0
    return count + unnamed


def find_header(source: Source, rows: list[Row]) -> Header:
    """Return the header of ``rows``, none of which is empty."""
    counts = Counter(chain.from_iterable(row.words for row in rows))
    for length, row in enumerate(rows[:_LONGEST_TITLE], 1):
        words = [word for word in row.words if not NUMBER.fullmatch(word)]
        if not words or any(counts[word] > count for word, count in Counter(words).items()):
            break  # a facet
        if _PANDAS_INDEX.match(row.text) and (columns := _pandas_index(row, rows[length:])):
            return Header(length, columns)
    start = _body_start(rows, counts)
    if start is None:
        for row in rows:
            if any(_LONG_WORD.search(word) or not word[0].isalnum() for word in row.words):
                cause = f"{excerpt(row.text)} looks like text, and no facets follow"
                cause += "; if it is a facet, write it in brackets"
                if all(_SIGNATURE.fullmatch(other.words[0]) for other in rows):
                    cause += "; an isomorphism signature needs its dimension"
                raise source.error(row.line, cause)
        if len(rows) == 1 < len(rows[0].words) and _is_column_names(rows[0].words):
            cause = f"{excerpt(rows[0].text)} looks like a header, and no facets follow"
            raise source.error(rows[0].line, f"{cause}; if it is a facet, write it in brackets")
        return Header(0)
    counts -= Counter(chain.from_iterable(row.words for row in rows[:start]))
    body = _Body(rows[start:], counts)
    length = 0
    for index, row in enumerate(rows[:start]):
        if body.is_title(source, row):
            if index > length:
                doubt = rows[length]
                cause = f"{excerpt(doubt.text)} may be a facet, yet a title follows it"
                raise source.error(doubt.line, f"{cause}: {_WAY_OUT}")
            length += 1
    is_numeric = length == start and all(map(NUMBER.fullmatch, rows[start].words))
    if is_numeric and (columns := _pandas_index(rows[start], rows[start + 1 :])):
        return Header(start + 1, columns)
    if length and _has_index(rows[length - 1], body):
        return Header(length, 1)
    body.refuse_text(source)
    body.refuse_counts(source)
    return Header(length)
