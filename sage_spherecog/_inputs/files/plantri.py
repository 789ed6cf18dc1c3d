"""plantri's triangulations, which list the neighbours of each vertex in their cyclic order."""

import re
import sys
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice

from ..._runtime.types import Face
from .decoding import File
from .errors import BadFaceError, Source, excerpt
from .patterns import regex
from .rows import numbered_lines
from .vertices import Named

PLANAR_CODE = re.compile(rb">>planar_code(?: (le|be))?<<")

_ASCII = regex(r"\s*+([0-9]{1,3}) ++([a-z]++(?:,[a-z]++)++)\s*+")


def _triangles(neighbours: Mapping[Hashable, Sequence[Hashable]]) -> list[Face]:
    """Each vertex and two consecutive neighbours are a triangle, which all three must name."""
    corners: Counter[frozenset[Hashable]] = Counter()
    for vertex, cycle in neighbours.items():
        if len({vertex, *cycle}) <= len(cycle):
            raise BadFaceError("has a loop or a multiple edge, so it is no simplicial complex")
        corners.update(frozenset((vertex, cycle[i - 1], cycle[i])) for i in range(len(cycle)))
    if set(corners.values()) != {3} or min(map(len, neighbours.values())) < 3:
        raise BadFaceError("has a face that is no triangle, and only triangulations are read")
    return list(map(tuple, corners))


def is_plantri_text(source: Source) -> bool:
    matches = (_ASCII.fullmatch(line) for _, line in islice(numbered_lines(source), 3))
    return any(match and int(match[1]) == match[2].count(",") + 1 for match in matches)


def read_plantri_text(source: Source) -> Iterator[Named]:
    started = False
    for number, line in numbered_lines(source):
        match = _ASCII.fullmatch(line)
        if not match and not started and not re.match(r"\s*[0-9]", line):
            continue  # a title
        started = True
        if not match or int(match[1]) != match[2].count(",") + 1:
            if re.fullmatch(r"[0-9]+ \D+ written to .*|\S*plantri .*", line):
                continue  # plantri's own remarks
            raise source.error(number, f"{excerpt(line)} is not a whole line of plantri -a")
        letters = map(chr, range(ord("a"), ord("a") + int(match[1])))
        try:
            yield None, _triangles(dict(zip(letters, match[2].split(","), strict=True)))
        except BadFaceError as error:
            raise source.error(number, f"this graph of plantri's {error}") from None


def read_planar_code(file: File) -> Iterator[Named]:
    """A graph is its order and lists ended by 0: in bytes, or after a 0 in pairs of bytes."""
    data, header = file.data, PLANAR_CODE.match(file.head)
    order = {b"le": "little", b"be": "big"}.get(header[1] if header else b"", sys.byteorder)
    position, number = header.end() if header else 0, 0
    while position < len(data):
        number += 1
        width = 1 if data[position] else 2
        position += width - 1
        numbers = _numbers(data, position, width, order)
        neighbours: dict[Hashable, list[Hashable]] = {}
        try:
            for vertex in range(1, next(numbers) + 1):
                file.clock.tick()
                neighbours[vertex] = cycle = []
                while neighbour := next(numbers):
                    cycle.append(neighbour)
            faces = _triangles(neighbours)
        except StopIteration:
            raise file.error(f"the planar code is cut short in graph {number}") from None
        except BadFaceError as error:
            raise file.error(f"graph {number} of the planar code {error}") from None
        position += width * (1 + len(neighbours) + sum(map(len, neighbours.values())))
        yield None, faces


def _numbers(data: bytes, start: int, width: int, order: str) -> Iterator[int]:
    for position in range(start, len(data) - width + 1, width):
        yield int.from_bytes(
            data[position : position + width], "big" if order == "big" else "little"
        )
