"""The way from several complexes to their classes: options, search, certificates and check."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ._certificate import Certificate
from ._checker.witness import NotChecked
from ._complexes.packed import PackedComplex
from ._driver import check_found
from ._kernels.watch import Watch
from ._runtime.options import check_effort, check_timeout, derive, resolve_ncpus, resolve_seed
from ._runtime.progress import Bar
from ._search.sorting import Comparison, Sorter
from ._search.specimen import Specimen


@dataclass(eq=False)
class _Parts:
    """Two certificates that have not been through their stored form."""

    certificates: Sequence[Certificate]

    def tolist(self) -> list[Any]:
        return [json.loads(part.to_json()) for part in self.certificates]


class Comparer:
    """One call of a user. What it has proved stays good if it is cut short."""

    def __init__(
        self, check: bool, effort: float, timeout: float | None, seed: int | None, ncpus: int | None
    ) -> None:
        self._check, self._effort = check, check_effort(effort)
        self.watch = Watch(check_timeout(timeout))
        self._seed, self._ncpus = resolve_seed(seed), resolve_ncpus(ncpus)
        self._complexes: Sequence[PackedComplex] = ()
        #: For pairs of positions, a certificate. Those with the answer True form a forest.
        self.proved: dict[tuple[int, int], Certificate] = {}

    def sort(self, complexes: Sequence[PackedComplex], progress: bool | None) -> Sorter:
        """Search for proofs that some of the complexes are PL homeomorphic."""
        self._complexes, watch, ncpus = complexes, self.watch, self._ncpus
        seeds = (derive(self._seed, 0, i) for i in range(len(complexes)))
        specimens = [Specimen(*pair, watch, ncpus) for pair in zip(complexes, seeds, strict=True)]
        with Bar(progress, description="Comparing", unit="step") as bar:
            sorter = Sorter(specimens, self.accept, self._effort, self._seed, watch, ncpus, bar)
            sorter.run()
        return sorter

    def accept(self, found: Comparison) -> bool:
        """Keep the certificate of ``found``, unless time or memory do not suffice to check it."""
        K, L = self._complexes[found.first], self._complexes[found.second]
        parts = [
            Certificate._new(
                dimension=packed.dimension(),
                vertices=None if packed._gluing else packed._labels,
                **part._asdict(),
            )
            for packed, part in zip((K, L), found.parts, strict=True)
        ]
        why = Certificate._new(
            claim="homeomorphism",
            answer=found.answer,
            dimension=K.dimension(),
            vertices=None,
            proof={"rule": found.rule, "parts": _Parts(parts), **found.witness},
        )
        try:
            if self._check:
                check_found(why, K, self.watch, False, self._seed, self._ncpus, L)
        except NotChecked:
            self.watch.check()
            return False
        self.proved[found.first, found.second] = why
        return True
