"""The cells of a user's complex by number: those of a subcomplex in, chains in Sage's form out."""

from functools import cached_property
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._complexes.faces import Faces
from ..._complexes.packed import PackedComplex, faces_of
from ..._kernels.watch import Watch
from ..._runtime import limits
from ..._runtime.sage import Simplex, SimplicialComplex
from ..._runtime.types import IntArray
from .homology import good_matching
from .matching import Matching
from .reduction import Chain

_BYTES_PER_SIMPLEX, _BYTES_PER_VERTEX = 600, 80


class SimplicialChains:
    """A simplicial complex, or whatever else was packed as one, modulo a subcomplex."""

    def __init__(
        self, K: Any, packed: PackedComplex, subcomplex: PackedComplex | None, watch: Watch
    ) -> None:
        self._given, self._packed, self._watch = K, packed, watch
        self._faces = faces_of(packed, watch)
        spared = None if subcomplex is None else self._flags(subcomplex)
        self.matching = good_matching(self._faces, watch, spared)

    def in_sage(self, k: int, ring: Any, chains: list[Chain]) -> list[Any]:
        """Return k-chains as elements of ``K.n_chains(k, ring)``."""
        count = self._faces.f_vector[k]
        limits.require(count * (_BYTES_PER_SIMPLEX + k * _BYTES_PER_VERTEX), "Sage's chains")
        rows = self._faces.vertices(k, np.arange(count))
        simplices, signs = self._orient(rows, self._complex)
        parent = self._parent(k, ring, rows, simplices)
        # Equal complexes share their chains, though they may order their vertices differently.
        if parent.cell_complex()._vertex_to_index != self._complex._vertex_to_index:
            simplices, signs = self._orient(rows, parent.cell_complex())
        terms = ([(simplices[c], ring(signs[c] * n)) for c, n in chain.items()] for chain in chains)
        return [parent.sum_of_terms(each, distinct=True) for each in terms]

    @cached_property
    def _complex(self) -> SimplicialComplex:
        """An immutable Sage complex, since it becomes part of the chains' parent."""
        if not isinstance(K := self._given, SimplicialComplex):
            K = self._packed.simplicial_complex()
        elif K.is_mutable():
            K = SimplicialComplex(K)
        K.set_immutable()
        return K

    def _orient(self, rows: IntArray, K: SimplicialComplex) -> tuple[list[Simplex], list[int]]:
        """Return the simplices with their vertices in the order of ``K``, and the signs of that."""
        places = np.array([K._vertex_to_index[label] for label in self._packed._labels])[rows]
        signs = np.ones(len(rows), np.int8)
        for i, j in combinations(range(rows.shape[1]), 2):
            signs[places[:, i] > places[:, j]] *= -1
        ordered = np.take_along_axis(rows, places.argsort(axis=1), axis=1)
        return list(map(Simplex, self._packed._name(ordered))), signs.tolist()

    def _parent(self, k: int, ring: Any, rows: IntArray, simplices: list[Simplex]) -> Any:
        """Return ``K.n_chains``. Sage would list and sort all faces, which takes far longer."""
        from sage.homology.chains import Chains

        labels: Any = self._packed._labels
        try:
            sorts_as_we_do = all(a < b for a, b in pairwise(labels))
        except TypeError:
            sorts_as_we_do = False
        if not sorts_as_we_do:
            return self._complex.n_chains(k, base_ring=ring)
        order = np.lexsort(rows.T[::-1]).tolist()
        return Chains(self._complex, k, tuple(map(simplices.__getitem__, order)), ring)

    def _flags(self, subcomplex: PackedComplex) -> NDArray[np.uint8]:
        """Flag the cells of ``subcomplex``, among all cells from the vertices up."""
        if subcomplex._gluing is not None:
            raise ValueError("the subcomplex of a simplicial complex must be simplicial")
        faces = self._faces
        number = {label: i for i, label in enumerate(self._packed._labels)}
        renamed = np.array([number.get(label, -1) for label in subcomplex._labels], np.int32)
        flags = [np.zeros(count, np.uint8) for count in faces.f_vector]
        for block in subcomplex._blocks:
            k, missing = block.shape[1] - 1, block
            if k <= faces.dimension:
                wanted = _as_keys(np.sort(renamed[block], axis=1))
                cells = _as_keys(faces.vertices(k, np.arange(faces.f_vector[k])))
                flags[k][np.isin(cells, wanted)] = 1
                missing = block[~np.isin(wanted, cells[flags[k] > 0])]
            if len(missing):
                (face,) = subcomplex._name(missing[:1])
                raise ValueError(f"the subcomplex has the face {face}, which the complex lacks")
            self._watch.check()
        for k in range(faces.dimension, 0, -1):
            flags[k - 1][faces.boundary[k][flags[k] > 0]] = 1
        return np.concatenate([np.empty(0, np.uint8), *flags])


class DeltaChains:
    """A Sage ``DeltaComplex`` modulo a subcomplex. Its own cells are the user's simplices.

    A cell may have a face twice, which rules out collapses, so all is left to the pivots.
    """

    def __init__(self, K: Any, subcomplex: Any) -> None:
        if subcomplex is not None and not isinstance(subcomplex, type(K)):
            raise ValueError("the subcomplex of a DeltaComplex must come from its `subcomplex`")
        self._complex = K
        cells, outside = K.cells(), K.cells(subcomplex)
        tables, steps = [], []
        for k in range(K.dimension() + 1):
            tables.append(np.array(cells[k], np.int32).reshape(len(cells[k]), k + 1 if k else 0))
            critical = [(i, -1) for i, cell in enumerate(outside[k]) if cell is not None]
            steps.append(np.array(critical, np.int32).reshape(-1, 2))
        vector = tuple(map(len, steps))
        self.matching = Matching(Faces(tables), vector, steps, subcomplex is not None)

    def in_sage(self, k: int, ring: Any, chains: list[Chain]) -> list[Any]:
        """Return k-chains as elements of ``K.n_chains(k, ring)``."""
        parent, cells = self._complex.n_chains(k, base_ring=ring), self._complex.n_cells(k)
        terms = ([((c, cells[c]), ring(n)) for c, n in chain.items()] for chain in chains)
        return [parent.sum_of_terms(each, distinct=True) for each in terms]


def _as_keys(rows: IntArray) -> NDArray[np.void]:
    return np.ascontiguousarray(rows).view(f"V{rows.itemsize * rows.shape[1]}").ravel()
