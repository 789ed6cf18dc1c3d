"""Second thoughts about text that has been read literally.

The literal reading stands, since ``write_complex`` may have written it. But if it fails or is
implausible, and another reading gives pseudomanifolds, the message names that one.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from .codes import BITMASKS, COMPACT, Code
from .errors import FileFormatError, Source, excerpt, option
from .plausibility import Fit, fit, typical_fit
from .rows import numbered_lines
from .vertices import CUT_SHORT, MISSING, NUMBER, FaceList, Named

Reader = Callable[[Source], Iterator[Named]]

_SAMPLE = 60
_HEAD = 20_000
_WORD = re.compile(r"""[^\s,;|&"'\[\]{}()]+""")
_FIRST_NUMBER = re.compile(r'^[ \t"\[{(]*+([0-9]++)[.:)]?(?![^\s,;"])', re.MULTILINE)
_GAP = re.compile(r"\n[ \t,;]*+[\n#%]")
_DECIMAL = re.compile(
    r"[-+]?(?:[0-9]{0,99}\.[0-9]{1,99}(?:[eE][-+]?[0-9]{1,3})?|[0-9]e-[0-9]{1,3})"
)
_JOINED = re.compile(r"[0-9]+(?:[-_/][0-9]+)+|(?:[a-z]_?[0-9]+){2,}|\[[0-9, ]{3,}\]")
_PLACEHOLDER = re.compile(rf"{MISSING.pattern}|<NA>|null|missing|inf|[-?]?", re.IGNORECASE)
_ELLIPSIS = re.compile(r"(?<![^\s,\[{(])(?:\.\.\.|…|⋮|\.\.(?= +\.\.))(?![^\s,\]})])")
_NO_FACETS = re.compile(
    r"complex (?:with \d+ vertices and \d+ facets|of dimension \d+ (?:on|with) \d+ vertices)"
    r"|^(?:Minimal t|T)riangulation of the |<SimplicialComplex: ",
    re.MULTILINE,
)
_DECIMALS = "these look like coordinates or filtration values, not like vertices"


class _Sample(NamedTuple):
    """The words of the first lines, and the number of faces in the literal reading, if any."""

    source: Source
    rows: list[list[str]]
    size: int | None

    def numbers(self) -> list[list[str]]:
        return [row for row in self.rows if all(map(NUMBER.fullmatch, row))]

    def words(self) -> list[str]:
        """Leave out what may be a title, a count or a name."""
        rows = [row for row in self.rows if re.search("[0-9]", "".join(row))] or self.rows
        rows = rows[min(2, len(rows) // 3) :]
        return list(islice(chain.from_iterable(row[1:] or row for row in rows), _SAMPLE))


def _counts_up(words: list[str]) -> bool:
    return words[0] in ("0", "1") and words == [str(int(words[0]) + i) for i in range(len(words))]


def _has_numeric_header(sample: _Sample) -> bool:
    """Look for a row that numbers the columns, or that may give sizes."""
    rows = sample.numbers()
    if len(rows) < 3:
        return False
    size = sample.size or len(_FIRST_NUMBER.findall(sample.source.text))
    return str(size - 1) in rows[0] or len(rows[0]) < len(rows[1]) or _counts_up(rows[0])


def _is_numbered(sample: _Sample, header: int) -> bool:
    """Tell whether the rows below the header start with their numbers, or with their sizes."""
    rows = [[row[0].rstrip(".:"), *row[1:]] for row in sample.rows]
    rows = [row for row in rows if row[0].isdigit()][header:]
    if len(rows) < 3 or len(rows[0]) < 3:
        return False
    if all(row[0] == str(len(row) - 1) for row in rows):
        return True
    return _counts_up([row[0] for row in rows]) and _counts_up(
        _FIRST_NUMBER.findall(sample.source.text)[header:] or [""]
    )


def _is_fraction(word: object) -> bool:
    return bool(_DECIMAL.fullmatch(str(word))) and not float(str(word)).is_integer()


def _is_weighted(sample: _Sample) -> bool:
    rows = sample.rows[1:]
    inner = chain.from_iterable(row[:-1] for row in rows)
    decimal = [row for row in rows if row[1:] and _DECIMAL.fullmatch(row[-1])]
    return 2 * len(decimal) > len(rows) and not any(map(_DECIMAL.fullmatch, inner))


def _has_gaps(sample: _Sample) -> bool:
    first = re.search(r"^[ \t]*+[^\s#%]", sample.source.text, re.MULTILINE)
    return bool(first and _GAP.search(sample.source.text.rstrip(), first.end()))


def _is_binary(sample: _Sample) -> bool:
    words = sample.words()
    ones = [word for word in words if re.fullmatch(r"[01]+(\.0*(e\+00)?)?|True|False", word)]
    return len(ones) > 2 and 4 * len(ones) >= 3 * len(words)


def _is_in(code: Code, sample: _Sample) -> bool:
    """Look at the end too, since a sorted list starts with its small numbers."""
    end = _WORD.findall(sample.source.text[_HEAD:][-2000:])[1:][-_SAMPLE:]
    return code.spells(sample.words()) and (len(end) < 10 or code.spells(end))


def _has_lists_in_quotes(sample: _Sample) -> bool:
    return bool(re.search(r'"(?:\w*[\[{(]|[0-9]+[ ,][0-9])', sample.source.text[:_HEAD]))


class _Other(NamedTuple):
    """Another reading, when to try it, and how good its complexes must be."""

    format: str
    cause: str
    sign: Callable[[_Sample], bool]
    least: Fit = Fit.PSEUDOMANIFOLD
    #: Fewer facets fit together by chance, unless they close up.
    fewest: int = 4
    #: A literal reading that is this good is not doubted.
    enough: Fit = Fit.PSEUDOMANIFOLD


_HEADER = "the first row of numbers looks like a header"
_NUMBERED = "the first column looks like row numbers, an index or sizes"
_TETGEN = f"{_HEADER}, and {_NUMBERED}, as in TetGen's files"
_WEIGHTED = "the last column looks like filtration values"
_INCIDENCE = "these look like rows of an incidence matrix"
_COMPACT = "these look like facets with a character for each vertex"
_BITMASKS = "these look like facets as bit masks"
_OTHERS = (
    _Other("incidence", _INCIDENCE, _is_binary, Fit.NONE, 3, Fit.CONNECTED),
    # One weight in every row would make a cone.
    _Other("weighted", _WEIGHTED, _is_weighted, Fit.NONE, 1, Fit.CLOSED),
    _Other("cells", "a cell in quotes looks like a list", _has_lists_in_quotes, Fit.CONNECTED),
    _Other("numbered", _NUMBERED, partial(_is_numbered, header=0)),
    _Other("numeric-header+numbered", _TETGEN, partial(_is_numbered, header=1)),
    _Other("numeric-header", _HEADER, _has_numeric_header),
    _Other("blocks", "these look like several complexes between empty rows", _has_gaps, fewest=2),
    _Other("compact", _COMPACT, partial(_is_in, COMPACT), Fit.CONNECTED, 4, Fit.CONNECTED),
    _Other("bitmasks", _BITMASKS, partial(_is_in, BITMASKS), Fit.CONNECTED, 4, Fit.CONNECTED),
)


def _grade(source: Source, other: _Other, read: Reader, failed: bool) -> Fit | None:
    """Return how good the other reading is, or ``None`` if it is not good enough."""
    try:
        # A fault far down must not be blamed on the format.
        complexes = islice(read(replace(source, held=[])), None if failed else _SAMPLE)
        found = [faces for _, faces in complexes]
    except FileFormatError:
        return None
    if len(found) < (2 if other.format == "blocks" else 1):
        return None
    grade = typical_fit(source, found)
    if grade == Fit.CLOSED:
        return grade if other.format != "bitmasks" or len(found[0]) >= other.fewest else None
    if other.least == Fit.CONNECTED and len(found[0][0]) < 3:
        return None  # any pairs of digits make a graph
    # Row numbers alone explain why a vertex would be repeated.
    least = Fit.NONE if failed and "numbered" in other.format else other.least
    return grade if grade >= least and len(found[0]) >= other.fewest else None


def _better_reading(
    sample: _Sample, faces: FaceList | None, readers: Mapping[str, Reader]
) -> str | None:
    source = sample.source
    others = [other for other in _OTHERS if other.sign(sample)]
    literal = fit(source, faces) if others and faces is not None else Fit.NONE
    best: tuple[Fit, str] | None = None
    for other in others:
        if literal >= other.enough:
            continue
        grade = _grade(source, other, readers[other.format], faces is None)
        if grade is not None and (best is None or grade > best[0]):
            best = grade, f"{other.cause}: if so, read it with {option(other.format)}"
            if grade == Fit.CLOSED:
                break
    return best and best[1]


def _odd_vertex(source: Source, faces: FaceList) -> str | None:
    if isinstance(faces, np.ndarray):
        return None
    vertices = set(chain.from_iterable(faces))
    if {v for v in vertices if isinstance(v, int) and v < 0} == {-1}:
        ends = all(-1 not in face[:-1] for face in faces)
        if ends and fit(source, faces) < Fit.CONNECTED:
            return "-1 is taken for a vertex, but it looks like a missing value or an end mark"
    others = sorted(str(v) for v in vertices if isinstance(v, str | float))
    decimals = list(filter(_is_fraction, others))
    if decimals and fit(source, faces) < Fit.PSEUDOMANIFOLD:
        return f"numbers such as {decimals[0]} are taken for labels, but {_DECIMALS}"
    if 2 < len(others) == sum(map(len, faces)) and all(map(_JOINED.fullmatch, others)):
        return f"labels such as {others[0]} look like whole facets: put spaces between vertices"
    if others and all(map(_PLACEHOLDER.fullmatch, others)) and len(others) < len(vertices):
        return f"{excerpt(others[0])} is taken for a vertex, but it looks like a missing value"
    return None


def _true_cause(sample: _Sample) -> FileFormatError | None:
    """Explain a failure that no other reading mends."""
    source = sample.source
    match = _NO_FACETS.search(source.text[:_HEAD])
    if match and (len(sample.rows) < 4 or "complex" in match[0]):
        cause = "this printout describes a complex, but lists no facets: print those"
        return source.error_at(match.start(), cause)
    words = list(chain.from_iterable(sample.rows))
    decimals = list(filter(_DECIMAL.fullmatch, words))
    rows = sample.numbers()
    repeating = sum(len(set(row)) < len(row) <= 4 for row in rows)
    if (5 * len(decimals) >= len(words) and any(map(_is_fraction, decimals))) or (
        len(rows) > 2 and 3 * repeating > 2 * len(rows)
    ):
        return source.error(None, _DECIMALS)
    return None


def _cut_short(source: Source, line: int | None) -> FileFormatError | None:
    for number, text in numbered_lines(source) if _ELLIPSIS.search(source.text) else ():
        if _ELLIPSIS.search(text) and (number == line or not re.search(r"[^\W\d]{3}", text)):
            return source.error(number, CUT_SHORT)
    return None


def second_guess(source: Source, read: Reader, readers: Mapping[str, Reader]) -> Iterator[Named]:
    """Yield what ``read`` finds. Its first complex is held against the other ``readers``."""
    lines = islice(numbered_lines(source.part(source.text[:_HEAD])), _SAMPLE)
    rows = [words for _, line in lines if (words := _WORD.findall(line))]
    if len(source.text) > _HEAD and 1 < len(rows) < _SAMPLE:
        del rows[-1]
    held: list[str] = []
    try:
        complexes = read(replace(source, held=held))
        first = next(complexes, None)
        if first is None:
            raise source.error(None, "the file holds no list of facets")
    except FileFormatError as error:
        sample = _Sample(source, rows, None)
        if cut := _cut_short(source, error.line):
            raise cut from None
        if readers and (cause := _better_reading(sample, None, readers)):
            raise source.error(None, cause) from None
        raise _true_cause(sample) or error from None
    sample = _Sample(source, rows, len(first[1]))
    if readers and (cause := _better_reading(sample, first[1], readers)):
        held[:] = [str(source.error(None, f"the text is read literally, but {cause}"))]
    elif cause := _odd_vertex(source, first[1]):
        held[:] = [str(source.error(None, cause))]
    for found in chain([first], complexes, [None]):
        while held:
            source.report(held.pop(0))
        if found is not None:
            yield found
