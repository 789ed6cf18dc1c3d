"""A facet as one word: ``135``, the bit mask ``42``, or the row ``010101``.

Such words are also labels, so these formats are read only when they are named. Words may stand in
a column, in a table or in brackets, after a name, and below their number.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain

from ..._runtime.types import Face
from .errors import Source, excerpt
from .patterns import regex
from .plausibility import Run, gather
from .rows import numbered_lines
from .vertices import CUT_SHORT, ELLIPSES, Named

_STRETCH = regex(r"(?P<list>[\[{(][^\[\]{}()]*+[\]})])|[^\[\]{}()\n]++")
_WORD = regex(r"""(?:[^\s,;&|$"'\[\]{}()\\.]|\.(?=[\w.])|(?<=\.)\.)++""")
_MASK = regex(r"[0-9]{1,1000}|0b[01]+|0x[0-9a-fA-F]+")
_BIT = regex(r"[01](?:\.0*(?:e\+00)?)?|True|False")


def _compact(word: str) -> Face | None:
    if word.isalnum() and len(set(word)) == len(word):
        return tuple(int(letter) if letter in "0123456789" else letter for letter in word)
    return None


def _ones(bits: str) -> Face | None:
    return tuple(index for index, bit in enumerate(bits) if bit == "1") or None


def _bitmask(word: str) -> Face | None:
    if not _MASK.fullmatch(word):
        return None
    return _ones(bin(int(word, 10 if word.isdigit() else 0))[:1:-1])


def _incidence(word: str) -> Face | None:
    return None if word.strip("01") else _ones(word)


@dataclass
class _Stretch:
    """The words of a line or of a list, and the name before them."""

    line: int
    words: list[str]
    name: str | None
    starts: bool


def _stretches(source: Source) -> Iterator[_Stretch]:
    lines = dict(numbered_lines(source))
    text = "\n".join(lines.get(number, "") for number in range(1, max(lines, default=0) + 1))
    if any(text.count(left) != text.count(right) for left, right in ("[]", "{}", "()")):
        raise source.error(None, "a bracket is never closed: the file may be cut short")
    line, position = 1, 0
    for match in _STRETCH.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        label, *_, rest = ["", *re.split(r":=|=|:", match[0])][-2:]
        words = _WORD.findall(rest)
        source.clock.tick(len(words))
        if words and not match["list"] and text.startswith(tuple("[{("), match.end()):
            label, words = " ".join(words), []
        if label := label.strip(" \t,;"):
            yield _Stretch(line, words, label, True)
        elif words:
            yield _Stretch(line, words, None, bool(match["list"] and words[1:]))


@dataclass(frozen=True)
class Code:
    decode: Callable[[str], Face | None]
    #: A measure in which the words of one complex agree.
    size: Callable[[str], int]
    expected: str

    def spells(self, words: list[str]) -> bool:
        """Tell whether most of these words are facets of one or two positive dimensions."""
        sizes = Counter(len(self.decode(word) or ()) for word in words)
        usual = sum(count for size, count in sizes.most_common(2) if size > 1)
        return 5 * usual >= 4 * len(words) > 0

    def _take_names(self, stretches: list[_Stretch]) -> None:
        """Take for a name what is unlike the facets after it."""
        later = [word for part in stretches for word in part.words[1:]]
        every = list(chain.from_iterable(part.words for part in stretches))
        usual = Counter(map(self.size, later or every)).most_common(1)[0][0]
        plain = [p.words[bool(later) :] for p in stretches if all(map(self.decode, p.words[1:]))]
        letters = set().union(*(w for words in plain for w in words if self.size(w) == usual))
        bare = [part for part in stretches if part.words and not part.starts]
        numbered = len(bare) > 1 and all(
            part.words[2:] and self.size(part.words[0]) not in map(self.size, part.words[1:])
            for part in bare
        )
        for part in bare:
            count = int(numbered)
            for word in part.words[count:]:
                own = set(filter(str.isalpha, word))
                if not own or (self.decode(word) and not own.isdisjoint(letters)):
                    break
                count += 1
            if count:
                part.name, part.starts = " ".join(part.words[:count]), True
                del part.words[:count]

    def _take_counts(self, stretches: list[_Stretch]) -> None:
        below, size = 0, 0
        for part in reversed(stretches):
            counts = below and str(below) in part.words and not part.words[3:]
            if counts and size not in map(self.size, part.words):
                part.words, part.starts = [], True
            if part.words:
                below, size = below + len(part.words), self.size(part.words[0])
            if part.starts:
                below = 0

    def read(self, source: Source) -> Iterator[Named]:
        stretches = list(_stretches(source))
        if self is INCIDENCE:
            _join_bits(stretches)
        if not any(part.words for part in stretches):
            return
        self._take_names(stretches)
        self._take_counts(stretches)
        runs: list[Run] = []
        for part in stretches:
            source.clock.tick(len(part.words))
            faces = [self._face(source, part.line, word) for word in part.words]
            if runs and not runs[-1].faces:  # a name or a count on a line of its own
                part.name, part.starts = part.name or runs.pop().name, True
            runs.append(Run(part.line, faces, part.name, part.starts))
        if self is INCIDENCE:
            _refuse_ragged(source, stretches)
        yield from gather(source, runs)

    def _face(self, source: Source, line: int, word: str) -> Face:
        if face := self.decode(word):
            return face
        cause = CUT_SHORT if word in ELLIPSES else f"{excerpt(word)} is not {self.expected}"
        raise source.error(line, cause)


def _join_bits(stretches: list[_Stretch]) -> None:
    """Write the row ``0 1 1`` as ``011``."""
    for part in stretches:
        if part.words[1:] and all(map(_BIT.fullmatch, part.words)):
            part.words = ["".join("1" if word[0] in "1T" else "0" for word in part.words)]
            part.starts = part.name is not None


def _refuse_ragged(source: Source, stretches: list[_Stretch]) -> None:
    line, width = -1, 0
    for part in stretches:
        if part.words and (part.starts or part.line > line + 1 or not width):
            width = len(part.words[0])
        if any(len(word) != width for word in part.words):
            cause = "this row is not as long as the one above it: leading zeros may be lost"
            raise source.error(part.line, f"{cause}, or a count may be wrong")
        line, width = part.line, width if part.words else 0


COMPACT = Code(_compact, len, "a facet of distinct digits or letters")
BITMASKS = Code(_bitmask, lambda word: len(_bitmask(word) or ()), "a positive integer")
INCIDENCE = Code(_incidence, len, "a row of zeros and ones, with a one in it")
