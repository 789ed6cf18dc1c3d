"""Files of bracketed lists: GAP, Mathematica, Python, the Manifold Page, rows in braces.

Below an optional title, such a file is a sequence of statements ``name := list``, of
bare lists of facets, or of bare facets, which together make one complex.
"""

import re
from collections.abc import Hashable, Iterator, Sequence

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
from .patterns import regex
from .plausibility import Fit, Run, fit, gather, typical_fit
from .vertices import FACET_KEYS, FaceList, Named, Spellings, face_of, quoted_twin

_NAME = (
    r"(?P<name>[^\s\[\]{}(),;:=\#%][^\n\[\]{}(),;:=]{0,200}+(?:\[[0-9]+\][ \t]*+)?)"
    r"(?::=|=|:)" + BLANK
)
_LEAD = rf"(?:{_NAME})?(?:(?:return|simplicialComplex)\s*+)?"
_TWO_OPENERS = rf"(?:{CALL})?[\[{{(]{BLANK}(?:\w++=)?(?:{CALL})?[\[{{(]"
#: What may stand before a list, up to its first bracket or the call round it.
OPENING = regex(rf"{_LEAD}(?=[\[{{(]|{_TWO_OPENERS})")
_SETTING = regex(rf"""{_NAME}(?:"[^"\n]*+"|[\w.+-]++)[ \t]*+(?=;|$)""", re.MULTILINE)
_FLAT = r"[\[{(][^\[\]{}()\n]*+[\]})]"
_TWO_FLAT = rf"{_FLAT}[ \t,]*+{_FLAT}"
_FIRST_STATEMENT = regex(
    rf"""^[ \t]*+(?!\(\*)(?:
        {_LEAD}(?:{_TWO_OPENERS}|\[\s*+\][ \t;]*+$|\{{\s*+{KEY}|\[\s*+[-+\w.,\ \t]++[;\n%])
        |{_NAME.replace("P<name>", ":")}{_TWO_FLAT}
        |[\[{{(](?:[^\[\]{{}}()\n]|{_FLAT})++[\[{{]\s*+[\[{{(]
        |(?:{_FLAT}[ \t,;]*+)++(?:[\#%].*)?$
        |[\[{{(][\s0-9,]*+(?:$|[\[\]{{}})])|[\[{{(][^\]}})\n]*+$
    )""",
    re.MULTILINE | re.VERBOSE,
)
_BETWEEN = regex(rf"(?:{BLANK}[,;])*+{BLANK}")
_COMMENT = regex(rf"(?:^|(?<=\s))(?:\#|%|//).*|{BLOCK_COMMENT}", re.MULTILINE)
_INTEGER_ROWS = regex(
    "|".join(
        rf"(?:{left} *+[0-9]++(?:(?: *+, *+[0-9]++)++|(?: ++[0-9]++)*+) *+{right}[\s,]*+)++"
        for left, right in ((r"\{", r"\}"), (r"\[", r"\]"))
    )
)
_SIDE_BY_SIDE = regex(_TWO_FLAT)
_OPEN_CALL = regex(rf"{CALL}\(\s*+")
_CLOSE_CALL = regex(r"\s*+\)")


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
    if not all(isinstance(face, Group) and _is_face(face) for face in faces):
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
    if not len(set(keys)) == len(keys) == len(group):
        raise source.error_at(
            group.start, "this dictionary lacks a key or a value, or repeats a key"
        )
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


def _as_record(item: object) -> tuple[str, Group] | None:
    """Return the name and the facets in ``("K", 20, [[1, 2], ...])``."""
    if not isinstance(item, Group) or _depth(item) != 3 or _depth(item[-1]) != 2:
        return None
    *others, faces = item
    names = [str(other) for other in others if not isinstance(other, Group)]
    is_record = names and faces.bracket != "(" and max(map(_depth, others)) < 2
    return (" ".join(names), faces) if is_record else None


def _complexes(source: Source, name: str | None, value: Group | FaceList) -> Iterator[Named]:
    if not isinstance(value, Group):
        yield name, value
    elif value.keys:
        yield from _from_dictionary(source, name, value)
    elif record := _as_record(value):
        yield record[0], _faces(source, record[1])
    elif value and all(records := list(map(_as_record, value))):
        yield from ((label, _faces(source, faces)) for label, faces in filter(None, records))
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


def _from_rows(source: Source, rows: list[tuple[str | None, Group]]) -> Iterator[Named]:
    """Read bare groups as facets, which lines may gather; or as vertices, if lines share tuples."""
    runs: list[Run] = []
    line, position = 1, 0
    for name, row in rows:
        line, position = line + source.text.count("\n", position, row.start), row.start
        if name or not runs or runs[-1].line < line:
            runs.append(Run(line, [], name, name is not None))
        runs[-1].faces.append(tuple(map(_vertex, row)))
    faces = [face for run in runs for face in run.faces]
    if (
        1 < len(runs) < len(rows)
        and all(row.bracket == "(" for _, row in rows)
        and len(set(faces)) < len(faces)
        and not (
            all(map(_is_face, faces)) and typical_fit(source, [r.faces for r in runs]) == Fit.CLOSED
        )
    ):
        for run in runs:
            if not _is_face(run.faces):
                raise source.error(run.line, "a vertex occurs twice in one face")
        yield None, [tuple(run.faces) for run in runs]
        return
    faces = [_face(source, row) for _, row in rows]
    # The lines of one complex seldom close up, and they repeat no facet.
    may_be_many = len(runs) < len(rows) and (
        any(run.starts for run in runs)
        or len(set(faces)) < len(faces)
        or typical_fit(source, [run.faces for run in runs]) == Fit.CLOSED
    )
    yield from gather(source, runs) if may_be_many else [(None, faces)]


def _is_face(vertices: Sequence[Hashable]) -> bool:
    return len(set(vertices)) == len(vertices)


def _integer_rows(text: str, start: int) -> tuple[list[Face], int] | None:
    """Read bare facets of integers up to the end of the text quickly, or decline."""
    if not _INTEGER_ROWS.fullmatch(text, start) or re.search(r"\b0[0-9]|[0-9]{19}", text):
        return None
    if (
        re.search(r"[\]}][ \t,]*+[\[{]", text) and "\n" in text[start:].strip()
    ):  # lines may be complexes
        return None
    rows = text[start:].translate(str.maketrans("{[,}", "   ]")).split("]")[:-1]
    faces: list[Face] = [tuple(map(int, row.split())) for row in rows]
    return (faces, len(text)) if all(map(_is_face, faces)) else None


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
    rows: list[tuple[str | None, Group]] = []
    has_complexes = False
    for name, value in _statements(source, start):
        flat = isinstance(value, Group) and len(value) > 0 and _is_flat(value) and not value.keys
        if isinstance(value, Group) and name is None and (flat or (rows and not value)):
            rows.append((None, value))
        elif isinstance(value, Group) and flat and _SIDE_BY_SIDE.match(source.text, value.start):
            rows.append((name, value))
        elif isinstance(value, Group) and flat:
            line = source.line_at(value.start)
            source.warn(line, f"{excerpt(str(name))} is no list of facets, and is skipped")
        else:
            has_complexes = True
            if not rows:
                yield from _complexes(source, name, value)
        if rows and has_complexes:
            cause = "this face stands outside any list of facets: a bracket may be missing"
            raise source.error_at(rows[0][1].start, cause)
    if rows:
        yield from _from_rows(source, rows)


def read_lists(source: Source) -> Iterator[Named]:
    if re.fullmatch(r"\s*+\{\s*+\}\s*+", source.text):
        raise source.error(1, "the file holds no facets; the empty complex is written []")
    start = find_lists(source) or 0
    check_title(source, start)
    return parse_lists(source, start)
