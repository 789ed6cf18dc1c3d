"""Search for a non-trivial action of a finitely presented group on finitely many points."""

import collections

from ..._kernels.low_index import transitive_action
from ..._kernels.psl_quotients import projective_action
from ..._kernels.watch import Watch
from ..._runtime.limits import require
from .fields import ORDERS, field_tables
from .presentation import Presentation, Word

#: A permutation for each generator.
Action = list[list[int]]

_READS_PER_WORK = 8
_FIRST_ALLOWANCE = 2**17
_COST_OF_A_CALL = 2**13
_INDICES = [*range(2, 24), 32, 48, 64, 128, 254]
_MOST_GENERATORS_FOR_PSL = 32


class QuotientSearch:
    """Two searches that share the work: subgroups of rising index, and PSL(2, q) for rising q.

    What has been ruled out is a fact about the group, so a later ``run`` may be given a better
    presentation of it, and carries on from there.
    """

    def __init__(self) -> None:
        self._methods: list[_ByIndex | _ByField] = [_ByIndex(), _ByField()]

    def run(self, group: Presentation, work: int, watch: Watch) -> Action | None:
        """Return an action in which some generator moves a point, if one is found."""
        reads = work * _READS_PER_WORK
        while reads > 0 and (methods := [m for m in self._methods if m.applies_to(group)]):
            method = min(methods, key=lambda m: m.spent / m.SHARE)
            # Part of an unfinished search is lost, so the allowance must grow geometrically.
            allowance = min(reads, _FIRST_ALLOWANCE + 2 * method.spent)
            action, left = method.advance(group, allowance, watch)
            if action is not None:
                return action
            method.spent += allowance - left + _COST_OF_A_CALL
            reads -= allowance - left + _COST_OF_A_CALL
        return None


class _ByIndex:
    """Subgroups of low index. They reach any quotient, above all the alternating groups."""

    SHARE = 1

    def __init__(self) -> None:
        self.spent = 0
        self._bounds = collections.deque(_INDICES)

    def applies_to(self, group: Presentation) -> bool:
        return bool(self._bounds and group.generators)

    def advance(self, group: Presentation, reads: int, watch: Watch) -> tuple[Action | None, int]:
        bound = self._bounds[0]
        action, left = transitive_action(group.generators, group.relators, bound, reads, watch)
        if action is None and left > 0:
            self._bounds.popleft()
        return action, left


class _ByField:
    """Quotients PSL(2, q), of which a hyperbolic or Brieskorn homology sphere has many."""

    SHARE = 2

    def __init__(self) -> None:
        self.spent = 0
        self._orders = collections.deque(ORDERS)
        self._group = Presentation(0, [])
        self._places: dict[int, int] = {}
        self._relators: list[Word] = []
        self._bookmark = 0

    def applies_to(self, group: Presentation) -> bool:
        return bool(self._orders) and 0 < group.generators <= _MOST_GENERATORS_FOR_PSL

    def advance(self, group: Presentation, reads: int, watch: Watch) -> tuple[Action | None, int]:
        if group is not self._group:
            self._adopt(group)
        q = self._orders[0]
        if group.generators > 2:
            require(2 * q**4, f"the elements of PSL(2, {q})")
        action, left, self._bookmark = projective_action(
            group.generators, self._relators, *field_tables(q), self._bookmark, reads, watch
        )
        if action is not None:
            return [action[self._places[k + 1] - 1] for k in range(group.generators)], left
        if left > 0:
            self._orders.popleft()
            self._bookmark = 0
        return None, left

    def _adopt(self, group: Presentation) -> None:
        self._group, self._bookmark = group, 0
        order = enumerate(_closing_order(group), 1)
        self._places = {sign * old: sign * new for new, old in order for sign in (1, -1)}
        self._relators = [[self._places[x] for x in word] for word in group.relators]


def _closing_order(group: Presentation) -> list[int]:
    """Order the generators so that relators can be tested early, and rare letters vary fastest."""
    order: list[int] = []
    waiting = [collections.Counter(map(abs, word)) for word in group.relators]
    while waiting:
        nearest = min(waiting, key=lambda counts: len(counts.keys() - order))
        order += [generator for generator, _ in nearest.most_common() if generator not in order]
        waiting = [counts for counts in waiting if counts.keys() - order]
    return order + [k for k in range(1, group.generators + 1) if k not in order]
