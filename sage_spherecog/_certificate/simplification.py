"""The certificate of a simplification, which can also list its moves and draw them."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from .._complexes.labels import new_labels
from .._complexes.packed import PackedComplex, faces_of
from .._kernels.watch import Watch
from .._runtime.types import Proof
from .._topology.moves.picture import f_vector_lines
from .._topology.moves.position import Position, blocks_of, way_to
from .certificate import Certificate

_SAMPLES = 200
# Counting the faces of all the samples should take no more than a few seconds.
_ENTRIES_IN_ALL_SAMPLES = 10_000_000


class Simplification(Certificate):
    """A certificate that a complex is PL homeomorphic to a smaller one.

    Stored and read again, it is a plain ``Certificate``.
    """

    _packed: PackedComplex
    _start: Position
    _end: Position

    @classmethod
    def _record(
        cls,
        packed: PackedComplex,
        start: Position,
        end: Position,
        links: Sequence[Proof] | Callable[[], Sequence[Proof]],
        assumed: bool,
    ) -> "Simplification":
        self = cls._new(
            claim="simplification",
            answer=True,
            dimension=packed.dimension(),
            vertices=packed._labels,
            proof=way_to(packed, end),
            links=links,
            assumed=assumed,
        )
        assert isinstance(self, Simplification)
        self._packed, self._start, self._end = packed, start, end
        return self

    def moves(self) -> list[tuple[Any, ...]]:
        r"""
        Return the moves that lead to the smaller complex, in order.

        A move is ``("flip", A, B)``, the :func:`bistellar_move` at the face ``A`` that inserts the
        face ``B``, or ``("contract", kept, dropped)``, an :func:`edge_contraction`.

        EXAMPLES::

            sage: K = simplicial_complexes.Sphere(2).bistellar_move([0, 1, 2], new_vertex='v')
            sage: small, how = K.bistellar_simplification(contractions=False, certificate=True)
            sage: [(kind, len(A), B) for kind, A, B in how.moves()]
            [('flip', 1, (0, 1, 2))]
        """
        label = self._labels().__getitem__
        return [
            (kind, tuple(map(label, first)), tuple(map(label, second)))
            if kind == "flip"
            else (kind, label(first), label(second))
            for kind, first, second in self._end.moves().tolist()
        ]

    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of the f-vector along the :meth:`moves`, on a logarithmic scale.

        Heating that led nowhere is not among the moves. The options are those of Sage's ``show``.

        EXAMPLES::

            sage: K = simplicial_complexes.Torus().barycentric_subdivision()
            sage: K.bistellar_simplification(certificate=True)[1].plot()
            Graphics object consisting of ... graphics primitives
        """
        return f_vector_lines(*self._f_vectors(), **options)

    def _labels(self) -> list[Hashable]:
        """Return the label for each name. The one after the input's belongs to no vertex."""
        old = self._packed._labels
        highest = max((int(journal[:, 1:].max()) for journal in self._end.journals), default=0)
        return [*old, None, *new_labels(old, max(0, highest - len(old)))]

    def _result(self) -> PackedComplex:
        blocks = blocks_of(self._packed, self._end.named_facets())
        return PackedComplex._from_rows(blocks, self._labels())

    def _f_vectors(self) -> tuple[list[int], list[tuple[int, ...]]]:
        """Return some numbers of moves, from none to all, and the f-vector after each."""
        watch = Watch()
        samples = max(20, min(_SAMPLES, _ENTRIES_IN_ALL_SAMPLES // (1 + self._start.facets.size)))
        stops = (
            np.unique(np.linspace(0, self._end.length, samples + 1).round()).astype(int).tolist()
        )
        names = range(len(self._labels()))
        return stops, [
            faces_of(PackedComplex._from_rows(blocks_of(self._packed, rows), names), watch).f_vector
            for rows in self._start.retrace(self._end, stops, watch)
        ]
