"""The steps, their order and their names. Options, help and messages are made from this table."""

from collections.abc import Iterable
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from ...features import regina_feature
from .bistellar import Bistellar
from .collapse import Collapses, Cover, Exhaustive, FirstCollapse
from .elementary import Elementary
from .few_vertices import Complement, FaceCount
from .fundamental_group import FundamentalGroup
from .homology import Acyclicity, Homology
from .morse import Morse
from .pachner import FreshStarts, Pachner, ShortWalk, Shrinking
from .regina import Regina
from .shelling import Shelling
from .step import Step


class Stage(Enum):
    """When a step has its turn."""

    #: Once, before all others, and whatever the effort.
    OPENING = auto()
    ROUNDS = auto()
    #: When the others have had their budget, as its own cost has no bound.
    LAST_RESORT = auto()


class Row(NamedTuple):
    """A step's place in the schedule."""

    #: The name by which ``algorithm`` selects it.
    name: str
    step: type[Step]
    stage: Stage = Stage.ROUNDS
    #: Its part of each round's budget.
    share: float = 1
    #: Whether it makes the smaller complexes on which the other steps work.
    shrinks: bool = False


SPHERE_STEPS = [
    Row("bistellar", Shrinking, Stage.OPENING, shrinks=True),
    Row("elementary", Elementary, Stage.OPENING),
    Row("bistellar", ShortWalk, Stage.OPENING),
    Row("shelling", Shelling, share=1 / 8),
    Row("homology", FaceCount),
    Row("homology", Homology),
    Row("morse", Complement),
    Row("morse", Morse, share=1 / 4),
    Row("bistellar", Bistellar, shrinks=True),
    Row("bistellar", Pachner),
    Row("bistellar", FreshStarts, shrinks=True),
    Row("fundamental_group", FundamentalGroup, share=1 / 2),
    Row("fundamental_group", FundamentalGroup, Stage.LAST_RESORT),
    Row("regina", Regina, Stage.LAST_RESORT),
]

COLLAPSE_STEPS = [
    Row("morse", FirstCollapse, Stage.OPENING),
    Row("morse", Collapses, share=1 / 2),
    Row("homology", Acyclicity),
    Row("fundamental_group", Cover, share=1 / 2),
    Row("exhaustive", Exhaustive, share=1 / 2),
]

ALGORITHMS = tuple(dict.fromkeys(r.name for r in SPHERE_STEPS if r.stage is not Stage.OPENING))


@cache
def sphere_steps(algorithms: tuple[str, ...]) -> list[Row]:
    """Return the rows that may run. The elementary checks always do."""
    return [row for row in SPHERE_STEPS if row.name in algorithms or row.step is Elementary]


def check_algorithm(algorithm: str | Iterable[str] | None) -> tuple[str, ...]:
    """Return the names of the steps that may run."""
    if algorithm is None:
        return ALGORITHMS
    if not isinstance(algorithm, Iterable):
        raise TypeError(f"algorithm must be a name or a list of names, not {algorithm!r}")
    names = [algorithm] if isinstance(algorithm, str) else list(algorithm)
    for name in names:
        if not isinstance(name, str) or name not in ALGORITHMS:
            raise ValueError(f"unknown algorithm {name!r}; choose among {', '.join(ALGORITHMS)}")
    if "regina" in names and set(names) != set(ALGORITHMS):
        regina_feature.require()
    return tuple(name for name in ALGORITHMS if name in names)
