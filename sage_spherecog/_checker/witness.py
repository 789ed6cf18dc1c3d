"""Read the data of a proof, which may be damaged or forged."""

from collections.abc import Callable
from typing import Any, TypeAlias

#: The name of a cell. In a simplicial complex it is the ascending tuple of its vertices.
Cell: TypeAlias = tuple[int, ...]

#: One node of a proof: its ``"rule"`` and the witness, as JSON data.
Node: TypeAlias = dict[str, Any]

EMPTY: Cell = ()


class Refusal(Exception):
    """The proof is not accepted. Each ``{}`` in ``reason`` stands for one of the ``cells``."""

    def __init__(self, reason: str, *cells: Cell) -> None:
        super().__init__(reason, *cells)
        self.reason = reason
        self.cells = cells

    def explain(self, name: Callable[[Cell], str]) -> str:
        """Return the reason, with each cell written by ``name``."""
        return self.reason.format(*map(name, self.cells)) if self.cells else self.reason

    def __str__(self) -> str:
        return self.explain(str)


def require(condition: object, reason: str, *cells: Cell) -> None:
    if not condition:
        raise Refusal(reason, *cells)


def field(node: Any, key: str) -> Any:
    if not isinstance(node, dict) or key not in node:
        raise Refusal(f"the proof is malformed: {key!r} is missing")
    return node[key]


def as_integer(value: Any) -> int:
    if type(value) is not int:
        raise Refusal("the proof is malformed: an integer was expected")
    return value


def as_list(value: Any, length: int | None = None) -> list[Any]:
    if type(value) is not list:
        raise Refusal("the proof is malformed: a list was expected")
    if length is not None and len(value) != length:
        raise Refusal(f"the proof is malformed: a list of length {length} was expected")
    return value


def as_cell(value: Any) -> Cell:
    """Read the name of a cell. Whether there is such a cell is for the complex to say."""
    if type(value) is not list or not _INTEGERS.issuperset(map(type, value)):
        raise Refusal("the proof is malformed: a face must be a list of integers")
    return tuple(value)


_INTEGERS = frozenset([int])
