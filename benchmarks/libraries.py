"""What is written by hand, beside the libraries that could replace it.

The inputs are the homology spheres of ``homology_spheres.tsv``. Both sides of a row do the same
complete search or the same reduction, and their results are compared.
"""

import csv
import math
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from sage_spherecog import PackedComplex
from sage_spherecog._complexes.packed import faces_of
from sage_spherecog._kernels.low_index import transitive_action
from sage_spherecog._kernels.psl_quotients import projective_action
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.groups.fields import ORDERS, field_tables
from sage_spherecog._topology.groups.fundamental_group import short_presentation
from sage_spherecog._topology.groups.presentation import Presentation
from sage_spherecog._topology.morse.boundary import Sparse, level_matrix
from sage_spherecog._topology.morse.homology import good_matching
from sage_spherecog._topology.morse.smith import smith_form

from .measuring import duration, isolated, print_table, timed

# Each search is the largest that finds nothing and takes us at most so many reads of a table.
READS = 2 * 10**7
PEER_SECONDS = 1


class Task(NamedTuple):
    """Our call on one input, and those of the peers, which must all return the same."""

    ours: Callable[[], Any]
    peers: dict[str, Callable[[], Any]]


def _in_gap(group: Presentation) -> Any:
    from sage.libs.gap.libgap import libgap

    free = libgap.FreeGroup(group.generators)
    return free / [libgap.AssocWordByLetterRep(free.One().FamilyObj(), w) for w in group.relators]


def _last_in_vain(values: Any, search: Callable[[int], tuple[Any, ...]]) -> int | None:
    last = None
    for value in values:
        action, left, *_ = search(value)
        if action is not None or left <= 0:
            break
        last = value
    return last


def _low_index(group: Presentation) -> Task | None:
    from low_index import permutation_reps

    def search(index: int) -> tuple[Any, int]:
        return transitive_action(group.generators, group.relators, index, READS, Watch())

    def by_package(longest: int) -> bool:
        short = [word for word in group.relators if len(word) <= longest]
        long = group.relators[len(short) :]
        return len(permutation_reps(group.generators, short, long, index, num_threads=1)) > 1

    if (index := _last_in_vain(range(2, 24), search)) is None:
        return None
    in_gap = _in_gap(group)
    peers = {
        "`low-index`, all relators short": partial(by_package, group.size[1]),
        "`low-index`, split as ours": partial(by_package, (index + 2) * group.generators),
        "GAP, `LowIndexSubgroupsFpGroup`": lambda: len(in_gap.LowIndexSubgroupsFpGroup(index)) > 1,
    }
    return Task(lambda: search(index)[0] is not None, peers)


def _projective(group: Presentation) -> Task | None:
    from sage.libs.gap.libgap import libgap

    def search(q: int) -> tuple[Any, int, int]:
        tables = field_tables(q)
        return projective_action(group.generators, group.relators, *tables, 0, READS, Watch())

    if (q := _last_in_vain(ORDERS, search)) is None:
        return None
    quotients = partial(_in_gap(group).GQuotients, libgap.PSL(2, q))
    peers = {"GAP, `GQuotients`": lambda: len(quotients()) > 0}
    return Task(lambda: search(q)[0] is not None, peers)


def _elimination(matrix: Sparse) -> Task:
    from sage.homology.chain_complex import ChainComplex
    from sage.matrix.constructor import matrix as sage_matrix
    from sage.rings.integer_ring import ZZ

    entries = {(column, row): value for row, column, value in matrix.entries.tolist()}
    chains = ChainComplex({1: sage_matrix(ZZ, matrix.width, matrix.height, entries)}, degree=-1)

    def by_sage(algorithm: str) -> int:
        return len(chains.homology(0, algorithm=algorithm).invariants())

    def ours() -> int:
        rank, torsion = smith_form(matrix, None, math.inf, Watch())
        return matrix.width - rank + len(torsion)

    peers = {f"Sage, `ChainComplex` with {a}": partial(by_sage, a) for a in ("pari", "dhsw")}
    return Task(ours, peers)


def _rows(name: str, tasks: list[Task], limit: float) -> Iterator[list[str]]:
    ours = [min(timed(task.ours, time.process_time) for _ in range(3)) for task in tasks]
    for peer in tasks[0].peers:
        tasks[0].peers[peer]()  # the library loads itself once
        ratios, total, cut_short = [], 0.0, False
        for task, (own, expected) in zip(tasks, ours, strict=True):
            outcome = isolated(partial(timed, task.peers[peer], time.process_time), limit)
            # A peer that passes the limit counts as having taken just that long.
            seconds, result = outcome or (limit, expected)
            assert result == expected, f"{peer} disagrees"
            ratios.append(seconds / own)
            total, cut_short = total + seconds, cut_short or outcome is None
        over = "over " * cut_short
        yield [
            name,
            peer,
            str(len(tasks)),
            duration(sum(own for own, _ in ours)),
            over + duration(total),
            f"{over}{statistics.geometric_mean(ratios):,.1f}×",
            f"{min(ratios):,.1f}×",
        ]


def run(limit: float) -> None:
    """Print the table. It needs the package ``low-index``."""
    with Path(__file__).with_name("homology_spheres.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    spheres = [PackedComplex.from_signature(row["signature"], 3) for row in rows]
    groups = [short_presentation(K, Watch()) for K in spheres]
    matchings = [good_matching(faces_of(K, Watch()), Watch()) for K in spheres]
    tasks = {
        "Subgroups of low index": list(filter(None, map(_low_index, groups))),
        "Maps onto PSL(2, q)": list(filter(None, map(_projective, groups))),
        "Cancelling units": [_elimination(level_matrix(matching, 2)) for matching in matchings],
    }
    print_table(
        "Our kernels beside libraries, on homology spheres",
        ["Ours", "Peer", "Inputs", "Our time", "Its time", "Mean ratio", "Least"],
        (row for item in tasks.items() for row in _rows(*item, min(limit, PEER_SECONDS))),
    )
