"""Generators of homology and cohomology: Sage finds them in the small complex of a reduction."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._kernels.watch import Watch
from .matching import Matching
from .reduction import Chain, Reduction
from .smith import call_sage, dense, prime_ring


def find_generators(
    matching: Matching,
    degrees: Collection[int],
    watch: Watch,
    characteristic: int | None,
    cohomology: bool,
    reduced: bool,
) -> Iterator[tuple[int, list[tuple[int, Chain]]]]:
    """Yield each degree with its cyclic summands, torsion first: an order or 0, and a generator."""
    if not degrees:
        return
    reduction = Reduction(matching, min(degrees), max(degrees), watch)
    for k in degrees:
        summands = list(_summands(reduction, k, characteristic, cohomology, watch))
        if k == 0 and reduced:
            # There is a vertex, or the function 1, for each component.
            (_, first), *others = summands
            base = {} if cohomology else dict.fromkeys(first, -1)
            summands = [(0, base | chain) for _, chain in others]
        yield k, summands


def _summands(
    reduction: Reduction, k: int, characteristic: int | None, cohomology: bool, watch: Watch
) -> Iterator[tuple[int, Chain]]:
    above, below = reduction.boundary(k + 1), reduction.boundary(k)
    involved = np.union1d(above[:, 1], below[:, 0])
    small: list[tuple[int, Chain]] = []
    if len(involved):
        arriving = dense(above, np.unique(above[:, 0]), involved).T
        leaving = dense(below, involved, np.unique(below[:, 1])).T
        pair = (leaving.T, arriving.T) if cohomology else (arriving, leaving)
        size = arriving.size + leaving.size
        for order, vector in call_sage(_by_sage, *pair, characteristic, size=size, watch=watch):
            terms = zip(involved.tolist(), vector, strict=True)
            small.append((order, {cell: value for cell, value in terms if value}))
    # A cell that no boundary mentions is a summand by itself.
    small += [(0, {cell: 1}) for cell in np.setdiff1d(reduction.basis(k), involved).tolist()]
    lift = reduction.cocycle if cohomology else reduction.cycle
    for order, chain in small:
        yield order, lift(k, chain, characteristic or 0)


def _by_sage(
    arriving: NDArray[Any], leaving: NDArray[Any], characteristic: int | None
) -> list[tuple[int, list[int]]]:
    """Return integer generators of the kernel of ``leaving`` modulo the image of ``arriving``."""
    from sage.homology.chain_complex import ChainComplex
    from sage.matrix.constructor import matrix

    ring = prime_ring(characteristic)
    into, out = (matrix(ring, *part.shape, part.ravel().tolist()) for part in (arriving, leaving))
    if characteristic is None:
        summands = ChainComplex({1: into, 0: out}, ring, degree=-1).homology(0, generators=True)
        # Without PARI, Sage's orders can be negative.
        return [(abs(int(H.invariants()[0])), list(map(int, z.vector(0)))) for H, z in summands]
    # Over a field, the chain complexes of Sage 9.5 also give boundaries as generators.
    quotient = out.right_kernel().quotient(into.column_space())
    cycles = map(quotient.lift, quotient.basis())
    return [(0, list(map(int, z if characteristic else z * z.denominator()))) for z in cycles]
