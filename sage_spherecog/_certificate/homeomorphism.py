"""The certificate of whether two complexes are PL homeomorphic. It holds one about each."""

from collections.abc import Sequence
from typing import Any

from .._checker import homeomorphism
from .._checker.witness import Refusal, as_list, field, require
from .._kernels.watch import Watch
from .._runtime.types import ComplexLike
from . import outline, stored, wording
from .certificate import Certificate

_ORDINALS = "first", "second"
_REASONS = {
    "dimensions": "their dimensions differ",
    "homologies": "their homology groups differ",
    "isomorphic": "moves lead from them to isomorphic complexes",
}
_PIECES = "their components {} in Euler characteristic, orientability and number of boundaries"


class Homeomorphism(Certificate):
    """A certificate about two complexes, which ``verify(K, L)`` checks."""

    _own_claim = "homeomorphism"

    def _parts(self) -> Sequence[Certificate]:
        # The search hands over the certificates themselves.
        if hasattr(parts := field(self._proof, "parts"), "certificates"):
            return list(parts.certificates)
        try:
            read = [Certificate.from_json(stored.dumps(part)) for part in as_list(parts, 2)]
        except (ValueError, RecursionError) as cause:
            raise Refusal(f"a part of the proof cannot be read: {cause}") from None
        require(all(part.claim != self._claim for part in read), "a part is about two complexes")
        return read

    def _follow_proof(
        self, K: ComplexLike, L: ComplexLike, watch: Watch, assume_manifold: bool, ncpus: int | None
    ) -> None:
        require(L is not None, "the certificate is about two complexes, and one was given")
        sides = []
        for ordinal, part, given in zip(_ORDINALS, self._parts(), (K, L), strict=True):
            try:
                if part._answer is not None:
                    part._check(given, watch, assume_manifold, ncpus=ncpus)
                complex_ = part._for_checker(given, watch)
            except Refusal as refusal:
                raise Refusal(f"for the {ordinal} complex, {refusal}") from None
            sides.append(homeomorphism.Side(complex_, part.claim, part._answer, part._proof))
        is_stated = sides[0].complex.dimension == self._dimension
        require(is_stated, "the first complex does not have the stated dimension")
        homeomorphism.check(bool(self._answer), self._proof or {}, *sides)

    @property
    def trusts(self) -> list[str]:
        """What the proofs about the two complexes lean on beyond the checker."""
        try:
            return sorted({name for part in self._parts() for name in part.trusts})
        except Refusal:
            return []

    def report(self) -> dict[str, Any]:
        """Return what limited the search, and under ``"next"`` what to try, after ``Unknown``."""
        if self._answer is not None:
            return {}
        timed_out = bool((self._report or {}).get("timed_out"))
        advice = "a longer timeout" if timed_out else "more effort"
        return {**(self._report or {}), "next": [advice, "another seed"]}

    def _uses_assumption(self) -> bool:
        return False

    def _repr_(self) -> str:
        if self._answer is None:
            advice = ", or ".join(self.report()["next"])
            return (
                "Unknown whether these are PL homeomorphic: no invariant was seen to differ, "
                f"and no moves were found from one to the other\n  Try {advice}."
            )
        verdict = "PL homeomorphic" if self._answer else "Not PL homeomorphic"
        try:
            return f"{verdict}: {self._reason()}"
        except (LookupError, StopIteration, Refusal):
            return f"{verdict}, says a damaged certificate"

    def _reason(self) -> str:
        rule, parts = next(outline.nodes(self._proof))["rule"], self._parts()
        what = wording.statement(parts[0].claim, parts[0]._dimension)
        if rule == "both":
            return f"each is {what}"
        if rule == "just_one":
            return f"only the {_ORDINALS[not parts[0]._answer]} is {what}"
        if rule == "pieces":
            return _PIECES.format("agree" if self._answer else "differ")
        if rule == "isomorphic" and all(part._answer is None for part in parts):
            return "they are isomorphic"
        return _REASONS[rule]
