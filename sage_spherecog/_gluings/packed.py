"""A gluing of simplices as a ``PackedComplex``."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .. import _limits
from .._kernels.watch import Watch
from .._packed import PackedComplex
from .._sage import SimplicialComplex
from .._types import Face, IntArray
from .cells import subdivide
from .gluing import Gluing


class PackedGluing(PackedComplex):
    """It stands for its first barycentric subdivision, which is built only when it is needed."""

    _gluing: Gluing

    def __init__(self, faces: Any) -> None:
        """Leave it as ``PackedComplex.__new__`` has made it."""

    @property
    def _blocks(self) -> list[IntArray]:  # type: ignore[override]
        raise TypeError(
            "this needs a simplicial complex, and a gluing of simplices is not one; "
            "PackedComplex(K).simplicial_complex() subdivides it into one"
        )

    @property
    def _labels(self) -> Sequence[Hashable]:  # type: ignore[override]
        cells = subdivide(self._gluing, Watch())
        count = cells.f_vector[0] if cells.f_vector else 0
        return list(map(tuple, cells.name(0, np.arange(count)))) if count else []

    def __repr__(self) -> str:
        sizes = self._gluing.sizes
        count = sizes.count(self.dimension() + 1)
        noun = "simplex" if count == 1 else "simplices"
        return f"Packed gluing of dimension {self.dimension()} with {count} {noun}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PackedComplex):
            return NotImplemented
        return self._gluing == other._gluing

    def __hash__(self) -> int:
        return hash(self._gluing)

    def __reduce__(self) -> tuple[Any, ...]:
        return PackedComplex._from_gluing, (self._gluing,)

    def dimension(self) -> int:
        """Return the dimension of the largest simplex."""
        return self._gluing.dimension

    def simplicial_complex(self) -> SimplicialComplex:
        """Return the second barycentric subdivision, whose vertices are the cells of the first."""
        cells = subdivide(self._gluing, Watch())
        first = np.cumsum([0, *cells.f_vector])
        labels: list[Face] = []
        blocks = []
        for k, count in enumerate(cells.f_vector):
            labels += map(tuple, cells.name(k, np.arange(count)))
            is_maximal = cells.coface_counts(k) == 0 if k < cells.dimension else np.ones(count)
            last = np.flatnonzero(is_maximal).astype(np.int32)
            flags = (first[k] + last)[:, np.newaxis]
            for level in range(k, 0, -1):
                _limits.require(2 * (level + 1) * flags.nbytes, "the second subdivision")
                last = cells.boundary[level][last].ravel()
                flags = np.column_stack([flags.repeat(level + 1, axis=0), first[level - 1] + last])
            blocks.append(flags)
        return PackedComplex._from_rows(blocks, labels).simplicial_complex()
