"""Nested brackets, as programs print lists, sets and matrices.

A call round a list or a number, such as ``frozenset({1, 2})`` or ``np.int64(3)``, stands for it.
"""

import json
import re
from collections.abc import Hashable
from functools import reduce
from typing import Any

from .errors import BadFaceError, Source, excerpt
from .patterns import regex
from .vertices import CUT_SHORT, ELLIPSES, MAX_DEPTH, TOO_DEEP, FaceList, Spellings, integer_faces

#: Mathematica's comments are bounded, so that many unclosed ones cannot take quadratic time.
LONGEST_COMMENT = 5000
BLOCK_COMMENT = rf"\(\*(?s:.{{0,{LONGEST_COMMENT}}}?)\*\)"
#: White space and comments. GAP and Mathematica break long lines with a backslash.
BLANK = rf"(?:\s|\\\n|(?:\#|%|//)[^\n]*+|{BLOCK_COMMENT})*+"
#: What stands before the bracket of a call. Julia adds types: ``Vector{Set{Int64}}[``.
CALL = r"[A-Za-z_][\w.]{0,50}+(?:\{[\w{}, ]{1,100}\})?(?=[(\[])"
#: Brackets that are closed, nested up to six deep.
BALANCED = reduce(
    lambda inner, _: rf"[\[{{(](?:[^\[\]{{}}()]++|{inner})*+[\]}})]", range(6), "(?!)"
)
#: A key of a dictionary, in Python or Macaulay2.
KEY = r"""(?:-?\w++|'[^'\n]*+'|"[^"\n]*+") *+(?::|=>)(?=[\s\[{(])"""
_TOKEN = regex(
    rf"{BLANK}(?:(?P<open>(?:{CALL})?[\[{{(])|(?P<close>[\]}})])|(?P<comma>[,;])"
    rf"|(?P<key>{KEY}|[a-z_]++ *+=(?=[\s\w\[{{('\"]))"
    r"""|(?P<quoted>"(?:[^"\\\n]|\\(?s:.))*+"|'[^'\n]*+')"""
    r"""|(?P<word>(?:\\\n|[^\s\[\]{}(),;"])++)|(?P<stray>.)|$)"""
)
_SCALAR = regex(r"(\w+\.)?((u?int|float|long|str)[\w]*|integer|zz|mpz|big)", re.IGNORECASE)
_CONTAINER = regex(r"c|any|u?int\d*|.*(set|list|tuple|simplex|vector|array).*", re.IGNORECASE)
_MATRIX = regex(r"(?:[-+\w.\s,;]|%[^\n]*+)*+\]")
_RANGE = regex(r"\[\s*(-?[0-9]{1,18})\s*(?:,\s*(-?[0-9]{1,18})\s*)?\.\.\s*(-?[0-9]{1,18})\s*\]")
_LONGEST_RANGE = 1000
_CLOSER = {"[": "]", "{": "}", "(": ")"}
_END_OF_INTEGER_LISTS = {
    "[": regex(r"\]\s*+\]|,\s*+\]|[^\[\]0-9,\s]"),
    "{": regex(r"\}\s*+\}|,\s*+\}|[^{}0-9,\s]"),
}
_TWO_OPENERS = regex(r"[\[{]\s*+[\[{]")
_PLAIN = r"""(?:[\w+-]++|"[^"\\\n]*+"|'[^'\\\n]*+')"""
_PLAIN_VERTEX = regex(_PLAIN)
_PLAIN_GROUP = regex(rf"\s*+{_PLAIN}(?:(?:\s*+,\s*+{_PLAIN})++|(?:\s++{_PLAIN})*+)\s*+(.)")


class Group(list[Any]):
    """What stands between two brackets: vertices and groups. ``start`` is its position."""

    __slots__ = ("bracket", "call", "commas", "keys", "start")

    def __init__(self, bracket: str, start: int, call: str = "") -> None:
        self.bracket, self.start, self.call = bracket, start, call
        self.commas = 0
        #: The key or the keyword before an item, by the item's index.
        self.keys: dict[int, str] | None = None


def parse_integer_lists(text: str, start: int) -> tuple[FaceList, int] | None:
    """Read a plain list of lists of integers at the speed of ``json``, or decline."""
    if not _TWO_OPENERS.match(text, start):
        return None
    end = _END_OF_INTEGER_LISTS[text[start]].search(text, start)
    if end is None or len(end[0]) == 1:
        return None
    span = text[start : end.end()].replace("{", "[").replace("}", "]")
    if b"[[" in span.encode().translate(None, b"0123456789, \t\n")[1:]:
        return None
    try:
        faces = integer_faces(json.loads(span))
    except ValueError:
        return None
    return None if faces is None else (faces, end.end())


def _range(match: re.Match[str]) -> range:
    """Expand GAP's ``[1 .. 4]`` or ``[1, 3 .. 7]``."""
    first, last = int(match[1]), int(match[3])
    step = int(match[2]) - first if match[2] else 1
    if not step or (last - first) % step or not 0 <= (last - first) // step < _LONGEST_RANGE:
        raise BadFaceError(f"the range {excerpt(match[0])} is not a face")
    return range(first, last + step, step)


def _vertex(kind: str, token: str, spellings: Spellings) -> Hashable:
    token = token.replace("\\\n", "")
    if kind == "word":
        if token in (*ELLIPSES, "⋮"):
            raise BadFaceError(CUT_SHORT)
        if ".." in token or token[0] == "'" or token[-1] in ":=":
            raise BadFaceError(f"{excerpt(token)} is not a vertex; put it in quotes if it is one")
        return spellings[token]
    if kind == "stray":
        raise BadFaceError("a quotation mark is never closed")
    if token[0] == "'" or "\\" not in token:
        return token[1:-1]
    try:
        return str(json.loads(token, strict=False))
    except ValueError:
        raise BadFaceError(f"the string {excerpt(token)} has an unknown escape") from None


def _add(group: Group, item: object) -> None:
    """Append ``item``. A group is separated by commas throughout, or not at all."""
    if 0 < group.commas != len(group):
        raise BadFaceError("a comma is missing")
    group.append(item)


def _value_of_call(call: Group, text: str) -> Any:
    """Return the list or the vertex that a call stands for. ``text`` is the whole call."""
    keys, call.keys = call.keys or {}, None
    call[:] = [item for index, item in enumerate(call) if index not in keys] or call[:1]
    groups = [item for item in call if isinstance(item, Group)]
    if len(groups) == 1 and (call.bracket == "(" or groups[0].bracket == "{"):
        return groups[0]
    if len(call) == 1 and call.bracket == "(" and _SCALAR.fullmatch(call.call):
        return call[0]
    # v[1] and w[1] are two vertices.
    return call if groups or _CONTAINER.fullmatch(call.call) else "".join(text.split())


def _matrix(text: str, start: int, spellings: Spellings) -> list[Group]:
    """Return the rows of MATLAB's or Julia's ``[1 2 3; 1 2 4]``, which may be lines as well."""
    text = re.sub(r"%.*|\.\.\.[ \t]*\n(?=\s*\w)", "", text)
    rows = []
    for line in re.split(r";|(?<=[^,\s])[ \t]*\n(?!\s*,)", text):
        if re.search(r"^\s*,|,\s*,", line):
            raise BadFaceError("an entry is missing")
        if words := line.replace(",", " ").split():
            rows.append(Group("[", start))
            rows[-1].extend(_vertex("word", word, spellings) for word in words)
    if len(set(map(len, rows))) > 1:
        raise BadFaceError("the rows of this matrix differ in length")
    return rows


def _open(stack: list[Group], token: str, text: str, position: int, spellings: Spellings) -> int:
    """Start the group whose bracket ends at ``position``. Read it whole if that is quick."""
    if len(stack) > MAX_DEPTH:
        raise BadFaceError(TOO_DEEP)
    inner = Group(token[-1], position - len(token), token[:-1])
    _add(stack[-1], inner)
    matrix = _MATRIX.match(text, position) if inner.bracket == "[" else None
    # NumPy breaks a long row into lines, but only inside other brackets.
    if matrix and (";" in matrix[0] or (len(stack) == 1 and "\n" in matrix[0])):
        rows = _matrix(matrix[0][:-1], position, spellings)
        if len(rows) > 1:
            inner.extend(rows)
            return matrix.end()
    plain = None if inner.call else _PLAIN_GROUP.match(text, position)
    if plain and plain[1] == _CLOSER[token]:  # most facets: all their tokens at once
        words = _PLAIN_VERTEX.findall(text, position, plain.end())
        inner.extend([w[1:-1] if w[0] in "\"'" else spellings[w] for w in words])
        return plain.end()
    if numbers := _RANGE.match(text, position - 1):
        inner.extend(_range(numbers))
        return numbers.end()
    stack.append(inner)
    return position


def parse_group(source: Source, start: int, spellings: Spellings) -> tuple[Group, int]:
    """Parse the group that opens at ``start``, and return it with its end."""
    text, position = source.text, start
    stack = [Group("", start)]

    def place(group: Group) -> str:
        return f"the {group.bracket} of line {source.lines_above + source.line_at(group.start)}"

    while len(stack) > 1 or not stack[0]:
        source.clock.tick()
        match = _TOKEN.match(text, position)
        assert match is not None
        kind, group = match.lastgroup, stack[-1]
        if kind is None:
            cause = f"this {group.bracket} is never closed: the file may be cut short"
            raise source.error_at(group.start, cause)
        token, position = match[kind], match.end()
        try:
            if kind == "open":
                position = _open(stack, token, text, position, spellings)
            elif kind == "close":
                if token != _CLOSER[group.bracket]:
                    raise BadFaceError(f"{token} closes {place(group)}")
                if stack.pop().call:
                    stack[-1][-1] = _value_of_call(group, text[group.start : position])
            elif kind == "comma":
                group.commas += 1
                if group.commas != len(group):
                    missing = "an entry" if group.commas > len(group) else "a comma"
                    raise BadFaceError(f"{missing} is missing")
                # MATLAB's cells may be separated by semicolons. Elsewhere one ends a statement.
                if token == ";" and isinstance(group[-1], Group) and group.bracket != "{":
                    raise BadFaceError(f"{place(group)} is not closed at ;")
            elif kind == "key":
                if not (group.call if token[-1] == "=" else group.bracket == "{"):
                    raise BadFaceError(f"{place(group)} is not closed at {excerpt(token)}")
                group.keys = group.keys or {}
                group.keys[len(group)] = token.rstrip(":=> ").strip("'\"")
            else:
                _add(group, _vertex(kind, token, spellings))
        except BadFaceError as error:
            raise source.error_at(match.start(kind), str(error)) from None
    if not isinstance(stack[0][0], Group):
        raise source.error_at(start, f"expected a list, not {excerpt(text[start:position])}")
    return stack[0][0], position
