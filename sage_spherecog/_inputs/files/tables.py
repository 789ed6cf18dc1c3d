"""Tables that hold more than one facet a line: counts, several complexes, facets side by side."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from .errors import BadFaceError, Source, excerpt, option
from .lists import find_lists, read_lists
from .patterns import regex
from .plausibility import Fit, Run, fit, gather
from .rows import is_as_written, numbered_lines, read_rows
from .vertices import NUMBER, Named, Spellings, face_of

_NUMBERS = regex(r"""^[ \t"]*+[0-9][0-9 \t,;"]*+(?:[#%].*)?$""", re.MULTILINE)
_COUNT = regex(r"^[ \t]*+([0-9]{1,18})[ \t,;]*+(?:[#%].*)?$", re.MULTILINE)
_FILLED_LINE = regex(r"^[ \t]*+[^\s#%,;]", re.MULTILINE)
_TITLE = regex(r"[^\W\d_]{3}")
_EMPTY_ROWS = regex(r"\n(?:[ \t,;]*+\n)++")
_COMMENT_ROWS = regex(r"\n(?:[ \t]*+(?:#|%|//).*+\n)++")
_LABEL = regex(r"\s*+([^:=]*+)(?::=|=|:)")
_SHORT_WORD = regex(r"-?[0-9]++|[^\W\d]{1,2}+[0-9]*+")
_BETWEEN_FACETS = (";", r"\|", ",", r"\t", r"\s++")


def without_numeric_header(source: Source) -> Source:
    return source.part(_NUMBERS.sub("", source.text, count=1))


def read_numbered(source: Source) -> Iterator[Named]:
    text = re.sub(r"(?m)^([ \t]*+[0-9]++)[:)]", r"\1 ", source.text)
    return read_rows(source.part(text), columns=slice(1, None))


def _parts(source: Source, pattern: re.Pattern[str]) -> Iterator[tuple[Source, str]]:
    """Yield the text between the matches, each part with the match before it."""
    start, line, before = 0, 1, ""
    for match in pattern.finditer(source.text):
        yield source.part(source.text[start : match.start()], line), before
        line += source.text.count("\n", start, match.end())
        start, before = match.end(), match[0]
    yield source.part(source.text[start:], line), before


def read_blocks(source: Source) -> Iterator[Named]:
    """Read a complex from each paragraph, or else from each stretch between comments."""
    for pattern in (_EMPTY_ROWS, _COMMENT_ROWS):
        blocks = [part for part, _ in _parts(source, pattern) if _FILLED_LINE.search(part.text)]
        if blocks[1:]:
            break
    for block in blocks:
        if find_lists(block) is not None:
            yield from read_lists(block)
        elif len(_FILLED_LINE.findall(block.text)) > 1 or not _TITLE.search(block.text):
            yield from read_counted(block) if is_counted(block) else read_rows(block)


def _count(text: str) -> int:
    return int(re.split("[#%,;]", text)[0])


def is_counted(source: Source) -> bool:
    """Tell whether each list of rows stands below its length, as Qhull prints it."""
    head = [line for _, line in islice(numbered_lines(source), 5) if not _TITLE.search(line)]
    if len(head) < 2 or not _COUNT.fullmatch(head[0]) or _COUNT.fullmatch(head[1]):
        return False
    if is_as_written(source):
        return False
    counted = islice(_parts(source, _COUNT), 1, None)
    return all(len(_FILLED_LINE.findall(part.text)) == _count(count) for part, count in counted)


def read_counted(source: Source) -> Iterator[Named]:
    if not is_counted(source):
        raise source.error(None, "expected the number of facets, and below it that many rows")
    for part, count in islice(_parts(source, _COUNT), 1, None):
        [(_, faces)] = read_rows(part)
        if len(faces) > 1 and fit(source, faces) == Fit.NONE:
            raise part.error(
                1,
                f"{excerpt(count)} may be a face or count the {len(faces)} facets below it, which "
                "do not meet in ridges: if they are Qhull's polygons, run it with Qt; "
                f"else read it with {option('numeric-header')} or {option('rows')}",
            )
        yield None, faces


def _cut(line: str, between: str) -> tuple[str | None, list[list[str]]]:
    """Return the name at the start of a line, and the words of each of its facets."""
    label = _LABEL.match(line)
    cells = re.split(between, line[label.end() if label else 0 :].strip(" \t,;.|"))
    facets = [cell.replace(",", " ").split() for cell in cells]
    name = [label[1].strip()] if label else []
    if facets[1:] and all(map(NUMBER.fullmatch, chain.from_iterable(facets[1:]))):
        while facets[0] and not NUMBER.fullmatch(facets[0][0]):
            name.append(facets[0].pop(0))
        facets = facets if facets[0] or not name else facets[1:]
    return " ".join(name) or None, facets


def _first_run(source: Source) -> tuple[int, str] | None:
    """Return the first line if it holds several facets, and what separates them."""
    for number, line in islice(numbered_lines(source), 3):
        for between in _BETWEEN_FACETS if not re.search(r"""["'\[{(]""", line) else ():
            _, facets = _cut(line, between)
            words = list(chain.from_iterable(facets))
            if len(facets) < 2 or min(map(len, facets)) < 2 or len(set(words)) == len(words):
                continue
            distinct = all(len(set(facet)) == len(facet) for facet in facets[1:])
            labels = len({facet[0] for facet in facets}) == 1 and not NUMBER.fullmatch(words[0])
            pairs = max(map(len, facets)) == 2  # "v 1, v 2" are two vertices
            if distinct and not (labels and pairs) and all(map(_SHORT_WORD.fullmatch, words)):
                return number, between
        if not _TITLE.search(line):
            break
    return None


def has_runs(source: Source) -> bool:
    return _first_run(source) is not None


def read_runs(source: Source) -> Iterator[Named]:
    """Read lines such as ``1 2 3, 1 2 4`` or ``K: 1,2,3; 1,2,4``."""
    first, between = _first_run(source) or (1, ";")
    cut = [(n, *_cut(line, between)) for n, line in numbered_lines(source) if n >= first]
    # Numbers before the facets, on every line, are its name.
    numbered = len(cut) > 1 and all(
        len(facets) > 2 and len(facets[0]) > max(map(len, facets[1:])) for _, _, facets in cut
    )
    vertex, runs = Spellings().__getitem__, []
    for line, name, facets in cut:
        source.clock.tick(len(facets))
        if numbered:
            extra = len(facets[0]) - len(facets[1])
            name, facets[0] = name or " ".join(facets[0][:extra]), facets[0][extra:]
        try:
            if name and facets == [[]]:
                facets = []
            if any(
                len(facet) < 2 or not all(map(_SHORT_WORD.fullmatch, facet)) for facet in facets
            ):
                raise BadFaceError("this line does not list facets as the first one does")
            faces = [face_of(map(vertex, facet)) for facet in facets]
        except BadFaceError as error:
            raise source.error(line, str(error)) from None
        runs.append(Run(line, faces, name, name is not None))
    for name, found in gather(source, runs):
        if len(found[0]) == 2 and fit(source, found) < Fit.PSEUDOMANIFOLD:
            cause = "these pairs may be edges, or numbers with a comma or a space in them"
            raise source.error(first, f"{cause}: write one facet a line")
        yield name, found
