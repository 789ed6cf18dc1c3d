"""Sort many complexes into classes of one PL type."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from .._certificate import Certificate
from .._comparison import Comparer
from .._complexes.components import components
from .._complexes.packed import PackedComplex
from .._inputs.files.decoding import PathLike
from .._inputs.objects import pack
from .._kernels.watch import OutOfTime, Watch
from .inputs import Signature
from .reading import Item
from .run import check_dimension, items_of

Classes: TypeAlias = list[list[str]]
Certificates: TypeAlias = dict[tuple[str, str], Certificate]


def pl_classes(
    items: Iterable[Any] | PathLike,
    *,
    dimension: int | None = None,
    certificate: bool = False,
    check: bool = True,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Classes | tuple[Classes, Certificates]:
    r"""
    Return the names of the items as a list of lists, those in each list being PL homeomorphic.

    That is proved, as by :func:`is_pl_homeomorphic`. Two lists may still be of one type. The
    largest list comes first, and each is in the order of the items. After Ctrl-C or a timeout, the
    classes found so far are returned.

    INPUT:

    - ``items``, ``dimension`` -- as in :func:`recognize_all`, except that a bad item is an error,
      and so is a name that two different items have

    - ``certificate`` -- (default: ``False``) whether to return also a dictionary from pairs of
      names to certificates. These pairs are the edges of a tree on each list.

    - ``effort`` -- (default: 1) scales the work after which a search that has neither joined nor
      shrunk anything gives up. With ``oo`` it goes on until the lists are known to differ.

    - ``timeout`` -- (default: none) the seconds for the whole call

    - ``check``, ``seed``, ``ncpus``, ``progress`` -- as in :func:`is_pl_sphere`

    EXAMPLES::

        sage: from sage_spherecog import pl_classes
        sage: items = {"Barnette": simplicial_complexes.BarnetteSphere(),
        ....:          "torus": simplicial_complexes.Torus(),
        ....:          "simplex": simplicial_complexes.Sphere(3)}
        sage: classes, proofs = pl_classes(items, certificate=True)
        sage: classes
        [['Barnette', 'simplex'], ['torus']]
        sage: [why.verify(items[a], items[b]) for (a, b), why in proofs.items()]
        [True]

    Two gluings of the 3-sphere, and the lens space `L(4, 1)`::

        sage: pl_classes(["bkaajj", "bkaagj", "cPcbbbaaa"], dimension=3)
        [['bkaagj', 'cPcbbbaaa'], ['bkaajj']]
    """
    comparer, dimension = Comparer(check, effort, timeout, seed, ncpus), check_dimension(dimension)
    complexes = _packed(items_of(items, dimension))
    with suppress(OutOfTime, KeyboardInterrupt):
        comparer.sort(list(complexes.values()), progress)
    names, proved = list(complexes), comparer.proved
    tails, heads = np.array(list(proved), np.intp).reshape(-1, 2).T
    firsts = components(len(names), tails, heads, Watch()).tolist()
    classes: dict[int, list[str]] = {}
    for name, least in zip(names, firsts, strict=True):
        classes.setdefault(least, []).append(name)
    lists = sorted(classes.values(), key=len, reverse=True)
    proofs = {(names[first], names[second]): why for (first, second), why in proved.items()}
    return (lists, proofs) if certificate else lists


def _packed(items: Iterable[Item]) -> dict[str, PackedComplex]:
    """An item that is given twice counts once."""
    complexes: dict[str, PackedComplex] = {}
    for name, K in items:
        if isinstance(K, Exception):
            raise K
        try:
            packed = K.packed() if isinstance(K, Signature) else pack(K)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"the item {name!r:.80}: {error}") from None
        if complexes.setdefault(name, packed) != packed:
            raise ValueError(f"two different items are called {name!r:.80}")
    return complexes
