"""Nested brackets, as GAP, Mathematica, polymake and Python print lists and sets."""

import json
import re
from collections.abc import Hashable
from typing import Any

from .errors import BadFaceError, Source, excerpt
from .vertices import MAX_DEPTH, TOO_DEEP, FaceList, Spellings, integer_faces

#: Mathematica's comments are bounded, so that many unclosed ones cannot take quadratic time.
LONGEST_COMMENT = 5000
BLOCK_COMMENT = rf"\(\*(?s:.{{0,{LONGEST_COMMENT}}}?)\*\)"
#: White space and comments. GAP and Mathematica break long lines with a backslash.
BLANK = rf"(?:\s|\\\n|(?:\#|%|//)[^\n]*+|{BLOCK_COMMENT})*+"
_TOKEN = re.compile(
    BLANK
    + r"""(?:(?P<open>[\[{(])|(?P<close>[\]})])|(?P<comma>[,;])
        |(?P<quoted>"(?:[^"\\\n]|\\(?s:.))*+"|'[^'\n]*+')
        |(?P<word>(?:\\\n|[^\s\[\]{}(),;"])++)|(?P<stray>.)|$)""",
    re.VERBOSE,
)
_RANGE = re.compile(
    r"\[\s*(-?[0-9]{1,18})\s*(?:,\s*(-?[0-9]{1,18})\s*)?\.\.\s*(-?[0-9]{1,18})\s*\]"
)
_LONGEST_RANGE = 1000
_CLOSER = {"[": "]", "{": "}", "(": ")"}
_END_OF_INTEGER_LISTS = {
    "[": re.compile(r"\]\s*+\]|,\s*+\]|[^\[\]0-9,\s]"),
    "{": re.compile(r"\}\s*+\}|,\s*+\}|[^{}0-9,\s]"),
}
_TWO_OPENERS = re.compile(r"[\[{]\s*+[\[{]")
_PLAIN = r"""(?:[\w+-]++|"[^"\\\n]*+"|'[^'\\\n]*+')"""
_PLAIN_VERTEX = re.compile(_PLAIN)
_PLAIN_GROUP = re.compile(rf"\s*+{_PLAIN}(?:(?:\s*+,\s*+{_PLAIN})++|(?:\s++{_PLAIN})*+)\s*+(.)")


class Group(list[Any]):
    """What stands between two brackets: vertices and groups. ``start`` is its position."""

    __slots__ = ("bracket", "commas", "start")

    def __init__(self, bracket: str, start: int) -> None:
        self.bracket, self.start = bracket, start
        self.commas = 0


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


def parse_group(source: Source, start: int, spellings: Spellings) -> tuple[Group, int]:
    """Parse the group that opens at ``start``, and return it with its end."""
    text, position = source.text, start
    stack = [Group("", start)]
    while len(stack) > 1 or not stack[0]:
        match = _TOKEN.match(text, position)
        assert match is not None
        kind, group = match.lastgroup, stack[-1]
        if kind is None:
            cause = f"this {group.bracket} is never closed: the file may be cut short"
            raise source.error_at(group.start, cause)
        token, position = match[kind], match.end()
        try:
            if kind == "open":
                if len(stack) > MAX_DEPTH:
                    raise BadFaceError(TOO_DEEP)
                inner = Group(token, position - 1)
                _add(group, inner)
                plain = _PLAIN_GROUP.match(text, position)
                if plain and plain[1] == _CLOSER[token]:  # most facets: all their tokens at once
                    words = _PLAIN_VERTEX.findall(text, position, plain.end())
                    inner.extend([w[1:-1] if w[0] in "\"'" else spellings[w] for w in words])
                    position = plain.end()
                elif numbers := _RANGE.match(text, position - 1):
                    inner.extend(_range(numbers))
                    position = numbers.end()
                else:
                    stack.append(inner)
            elif kind == "close":
                if token != _CLOSER[group.bracket]:
                    line = source.line_at(group.start)
                    raise BadFaceError(f"{token} closes the {group.bracket} of line {line}")
                stack.pop()
            elif kind == "comma":
                group.commas += 1
                if group.commas != len(group):
                    missing = "an entry" if group.commas > len(group) else "a comma"
                    raise BadFaceError(f"{missing} is missing")
                if token == ";" and isinstance(group[-1], Group):
                    line = source.line_at(group.start)
                    raise BadFaceError(f"the {group.bracket} of line {line} is not closed at ;")
            else:
                _add(group, _vertex(kind, token, spellings))
        except BadFaceError as error:
            raise source.error_at(match.start(kind), str(error)) from None
    return stack[0][0], position
