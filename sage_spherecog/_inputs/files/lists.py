"""Files of bracketed lists: GAP, Mathematica, Python, the Manifold Page, rows in braces.

Below an optional title, such a file is a sequence of statements ``name := list``, of
bare lists of facets, or of bare facets, which together make one complex.
"""

import re
from collections.abc import Hashable, Iterator
from itertools import groupby

from ..._runtime.types import Face
from .errors import BadFaceError, Source, excerpt
from .groups import (
    BLANK,
    BLOCK_COMMENT,
    CALL,
    KEY,
    LONGEST_COMMENT,
    Group,
    parse_group,
    parse_integer_lists,
)
from .plausibility import Fit, fit, typical_fit
from .vertices import FACET_KEYS, FaceList, Named, Spellings, face_of, quoted_twin

_NAME = (
    r"(?P<name>[^\s\[\]{}(),;:=\#%][^\n\[\]{}(),;:=]{0,200}+(?:\[[0-9]+\][ \t]*+)?)"
    r"(?::=|=|:)" + BLANK
)
_LEAD = rf"(?:{_NAME})?(?:(?:return|simplicialComplex)\s*+)?"
_TWO_OPENERS = rf"(?:{CALL})?[\[{{(]{BLANK}(?:\w++=)?(?:{CALL})?[\[{{(]"
#: What may stand before a list, up to its first bracket or the call round it.
OPENING = re.compile(rf"{_LEAD}(?=[\[{{(]|{_TWO_OPENERS})")
_SETTING = re.compile(rf"""{_NAME}(?:"[^"\n]*+"|[\w.+-]++)[ \t]*+(?=;|$)""", re.MULTILINE)
_FLAT = r"[\[{(][^\[\]{}()\n]*+[\]})]"
_FIRST_STATEMENT = re.compile(
    rf"""^[ \t]*+(?!\(\*)(?:
        {_LEAD}(?:{_TWO_OPENERS}|\[\s*+\][ \t;]*+$|\{{\s*+{KEY}|\[\s*+[-+\w.,\ \t]++[;\n%])
        |(?:{_FLAT}[ \t,;]*+)++(?:[\#%].*)?$
        |[\[{{(][\s0-9,]*+(?:$|[\[\]{{}})])|[\[{{(][^\]}})\n]*+$
    )""",
    re.MULTILINE | re.VERBOSE,
)
_BETWEEN = re.compile(rf"(?:{BLANK}[,;])*+{BLANK}")
_COMMENT = re.compile(rf"(?:^|(?<=\s))(?:\#|%|//).*|{BLOCK_COMMENT}", re.MULTILINE)
_INTEGER_ROWS = re.compile(
    "|".join(
        rf"(?:{left} *+[0-9]++(?:(?: *+, *+[0-9]++)++|(?: ++[0-9]++)*+) *+{right}[\s,]*+)++"
        for left, right in ((r"\{", r"\}"), (r"\[", r"\]"))
    )
)
_OPEN_CALL = re.compile(rf"{CALL}\(\s*+")
_CLOSE_CALL = re.compile(r"\s*+\)")


def find_lists(source: Source) -> int | None:
    """Return where the first list starts, or ``None`` if this is no file of lists."""
    text = source.text
    if not any(bracket in text for bracket in "[{("):
        return None
    clear = 0  # no comment is open here
    for match in _FIRST_STATEMENT.finditer(text):
        start = match.start()
        while clear <= start:
            comment = _COMMENT.search(text, clear, start + LONGEST_COMMENT + 4)
            if comment is None or comment.start() >= start:
                return start
            clear = comment.end()
    return None


def check_title(source: Source, end: int) -> None:
    """Refuse to take for a title what may be facets, or the rest of a damaged list."""
    title = _COMMENT.sub(lambda match: "\n" * match[0].count("\n"), source.text[:end])
    for number, line in enumerate(title.split("\n"), 1):
        unbalanced = any(line.count(left) != line.count(right) for left, right in ("[]", "{}"))
        numbers = re.fullmatch(r"[\s,;]*[0-9]+[\s,;]+[0-9][0-9\s,;]*", line)
        lists = re.search(r"[\[{]\s*[\[{]|[\]}][\s,]*[\[{]|^\s*[\[{(]\s*[0-9]+[\s,]+[0-9]", line)
        if unbalanced or numbers or lists:
            cause = f"{excerpt(line)} is neither a title nor the start of a list of facets"
            raise source.error(number, f"{cause}: mend it, or start the line with #")


def _is_flat(group: Group) -> bool:
    return Group not in map(type, group)


def _depth(item: object) -> int:
    if not isinstance(item, Group):
        return 0
    return 1 if _is_flat(item) else 1 + max(map(_depth, item))


def _vertex(item: Hashable) -> Hashable:
    return tuple(map(_vertex, item)) if isinstance(item, Group) else item


def _face(source: Source, group: Group) -> Face:
    source.clock.tick()
    try:
        return face_of(group if _is_flat(group) else map(_vertex, group))
    except BadFaceError as error:
        raise source.error_at(group.start, str(error)) from None


def _faces(source: Source, group: Group) -> list[Face]:
    for index, item in enumerate(group):
        if not isinstance(item, Group):
            near = next((g for g in group[index::-1] if isinstance(g, Group)), group)
            cause = f"{excerpt(str(item))} stands among the facets without brackets of its own"
            raise source.error_at(near.start, cause)
        if item.keys:
            raise source.error_at(item.start, "a dictionary stands among the facets")
        if _is_flat(item):
            continue
        # Tuples are vertices, but a list among plain vertices is a lost bracket.
        lists = [isinstance(vertex, Group) and vertex.bracket != "(" for vertex in item]
        if any(lists) and not all(isinstance(vertex, Group) for vertex in item):
            cause = "a facet holds both vertices and lists: a bracket is missing or misplaced"
            raise source.error_at(item.start, cause)
    faces = [_face(source, item) for item in group]
    if twin := quoted_twin(faces):
        raise source.error_at(group.start, twin)
    return faces


def _is_list_of_complexes(source: Source, group: Group) -> bool:
    """Tell a list of complexes from one complex whose vertices are lists or tuples."""
    if any(_depth(item) > 2 for item in group) and all(_depth(item) >= 2 for item in group):
        return all(item.bracket == "{" != group.bracket for item in group)  # Sage's facets()
    if not all(_depth(item) == 2 for item in group):
        return False
    faces = [face for item in group for face in item]
    if not all(isinstance(face, Group) and len(set(face)) == len(face) for face in faces):
        return False
    if "(" not in {part.bracket for part in (*group, *faces)}:
        return True
    # Python prints facets as tuples, and vertices too.
    if len(group) == 1 and group[0].bracket != "{":
        return False
    many = typical_fit(source, [list(map(tuple, item)) for item in group])
    return many == Fit.CLOSED or many > fit(source, [tuple(map(tuple, item)) for item in group])


def _from_dictionary(source: Source, name: str | None, group: Group) -> Iterator[Named]:
    """Read faces by their dimension, as in Sage's ``faces()``; a record; or named complexes."""
    keys = list((group.keys or {}).values())
    if len(set(keys)) < len(group):
        raise source.error_at(group.start, "a key of this dictionary is missing or repeated")
    entries = dict(zip(keys, group, strict=True))
    if key := next((key for key in FACET_KEYS if isinstance(entries.get(key), Group)), None):
        yield str(entries["name"]) if "name" in entries else name, _faces(source, entries[key])
        return
    if not all(_depth(value) > 1 for value in group):
        cause = "this dictionary holds no lists of facets: if its values are the facets, list them"
        raise source.error_at(group.start, cause)
    if any(value.keys for value in group):
        for key, value in entries.items():
            yield from _complexes(source, key, value)
        return
    levels = {key: _faces(source, value) for key, value in entries.items()}
    if all(str(len(face) - 1) == key for key, faces in levels.items() for face in faces):
        yield name, [face for faces in levels.values() for face in faces if face]
    else:
        yield from levels.items()


def _complexes(source: Source, name: str | None, value: Group | FaceList) -> Iterator[Named]:
    if not isinstance(value, Group):
        yield name, value
    elif value.keys:
        yield from _from_dictionary(source, name, value)
    elif value and (
        all(isinstance(item, Group) and item.keys for item in value)
        or _is_list_of_complexes(source, value)
    ):
        for number, item in enumerate(value, 1):
            label = name and f"{name}[{number}]"
            yield from (
                _complexes(source, label, item) if item.keys else [(label, _faces(source, item))]
            )
    else:
        yield name, _faces(source, value)


def _from_rows(source: Source, rows: list[Group]) -> list[Face]:
    """Read bare groups as facets; or as vertices, if lines share tuples."""
    if all(row.bracket == "(" for row in rows) and len(set(map(tuple, rows))) < len(rows):
        lines = [
            list(line)
            for _, line in groupby(rows, lambda row: source.text.rfind("\n", 0, row.start))
        ]
        if 1 < len(lines) < len(rows):
            rows = [Group("", line[0].start) for line in lines]
            for row, line in zip(rows, lines, strict=True):
                row.extend(line)
    return [_face(source, row) for row in rows]


def _integer_rows(text: str, start: int) -> tuple[list[Face], int] | None:
    """Read bare facets of integers up to the end of the text quickly, or decline."""
    if not _INTEGER_ROWS.fullmatch(text, start) or re.search(r"\b0[0-9]|[0-9]{19}", text):
        return None
    rows = text[start:].translate(str.maketrans("{[,}", "   ]")).split("]")[:-1]
    faces: list[Face] = [tuple(map(int, row.split())) for row in rows]
    return (faces, len(text)) if all(len(set(face)) == len(face) for face in faces) else None


def _statements(source: Source, position: int) -> Iterator[tuple[str | None, Group | FaceList]]:
    text, spellings = source.text, Spellings()
    quick: tuple[FaceList, int] | None = _integer_rows(text, position)
    if quick:
        yield None, quick[0]
        return
    while (position := _skip(text, position)) < len(text):
        opening = OPENING.match(text, position)
        if opening is None:
            if not (setting := _SETTING.match(text, position)):
                rest = excerpt(text[position : position + 100].split("\n")[0])
                raise source.error_at(position, f"expected a list in brackets, not {rest}")
            position = setting.end()
            continue
        name, start = opening["name"] and opening["name"].strip(), opening.end()
        if name:
            spellings = Spellings()
        value, position = _value(source, start, spellings)
        yield name, value


def _value(source: Source, start: int, spellings: Spellings) -> tuple[Group | FaceList, int]:
    call = _OPEN_CALL.match(source.text, start)
    if quick := parse_integer_lists(source.text, call.end() if call else start):
        source.clock.tick(len(quick[0]))
        if not call:
            return quick
        if closing := _CLOSE_CALL.match(source.text, quick[1]):
            return quick[0], closing.end()
    return parse_group(source, start, spellings)


def _skip(text: str, position: int) -> int:
    match = _BETWEEN.match(text, position)
    assert match is not None
    return match.end()


def parse_lists(source: Source, start: int = 0) -> Iterator[Named]:
    """Yield the complexes from ``start`` on, with their names if they have any."""
    rows: list[Group] = []
    has_complexes = False
    for name, value in _statements(source, start):
        flat = isinstance(value, Group) and len(value) > 0 and _is_flat(value) and not value.keys
        if isinstance(value, Group) and name is None and (flat or (rows and not value)):
            rows.append(value)
        elif isinstance(value, Group) and flat:
            line = source.line_at(value.start)
            source.warn(line, f"{excerpt(str(name))} is no list of facets, and is skipped")
        else:
            has_complexes = True
            if not rows:
                yield from _complexes(source, name, value)
        if rows and has_complexes:
            cause = "this face stands outside any list of facets: a bracket may be missing"
            raise source.error_at(rows[0].start, cause)
    if rows:
        yield None, _from_rows(source, rows)


def read_lists(source: Source) -> Iterator[Named]:
    if re.fullmatch(r"\s*+\{\s*+\}\s*+", source.text):
        raise source.error(1, "the file holds no facets; the empty complex is written []")
    start = find_lists(source) or 0
    check_title(source, start)
    return parse_lists(source, start)
