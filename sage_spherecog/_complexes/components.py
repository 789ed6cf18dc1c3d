"""The connected components of a graph."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.watch import Watch


def components(count: int, tails: NDArray[Any], heads: NDArray[Any], watch: Watch) -> NDArray[Any]:
    """Return for each of ``count`` nodes the least node that edges join it to."""
    least = np.arange(count)
    while (apart := least[tails] != least[heads]).any():
        watch.check()
        tails, heads = least[tails[apart]], least[heads[apart]]
        np.minimum.at(least, np.maximum(tails, heads), np.minimum(tails, heads))
        while ((further := least[least]) != least).any():
            least = further
    return least
