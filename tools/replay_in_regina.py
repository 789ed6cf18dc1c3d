"""Have Regina make the moves of proofs that two gluings of pentachora are PL homeomorphic.

    python -m tools.replay_in_regina LINKS.jsonl[.xz]

The file is one of ``spherecog classes --certificates``, with signatures as names. Regina reads both
signatures of a link, makes each move under its own conditions, and must end in one signature. Our
checker's gluing runs beside it, but only to say which of Regina's faces a move names.
"""

import json
import sys
from collections.abc import Iterable
from functools import cache
from itertools import chain, permutations, product
from typing import Any

import numpy as np
import regina

from sage_spherecog._checker.gluings import Subdivided
from sage_spherecog._complexes.signature import decode
from sage_spherecog._inputs.files import read_lines
from sage_spherecog._kernels.watch import Watch

#: For each of our simplices, Regina's simplex and the map from our corners to its corners.
Isomorphism = dict[int, tuple[Any, Any]]

ORDERS = [regina.Perm5(list(order)) for order in permutations(range(5))]


@cache
def _completed(image: tuple[int, ...]) -> Any:
    return regina.Perm5([9 - sum(image) if corner < 0 else corner for corner in image])


def _isomorphism(ours: Any, theirs: Any, guesses: Iterable[tuple[Any, Any]] = ()) -> Isomorphism:
    """Try the ``guesses`` for the image of our first simplex, and then all images."""
    across: list[list[tuple[int, int, Any]]] = [[] for _ in range(len(ours))]
    for simplex, other, image in ours.joins():
        facet, there = image.index(-1), _completed(image)
        across[simplex].append((facet, other, there.inverse()))
        across[other].append((there[facet], simplex, there))

    def extended(first: tuple[Any, Any]) -> Isomorphism | None:
        found, queue = {0: first}, [0]
        for simplex in queue:
            image, corners = found[simplex]
            for facet, other, back in across[simplex]:
                side = corners[facet]
                forced = image.adjacentSimplex(side), image.adjacentGluing(side) * corners * back
                if other not in found:
                    queue.append(other)
                if found.setdefault(other, forced) != forced:
                    return None
        return found

    for first in chain(guesses, product(theirs.simplices(), ORDERS)):
        if (found := extended(first)) is not None and len(found) == theirs.size():
            return found
    raise ValueError("Regina's move has led to another gluing")


def _face(simplex: Any, corners: list[int]) -> Any:
    if len(corners) == 5:
        return simplex
    order = regina.Perm5(corners + sorted({*range(5)} - {*corners}))
    dimension = len(corners) - 1
    return simplex.face(dimension, getattr(regina, f"Face4_{dimension}").faceNumber(order))


def replay(signature: str, legs: list[dict[str, Any]]) -> str:
    """Return the signature at which Regina arrives."""
    theirs = regina.Triangulation4.fromIsoSig(signature)
    if not (theirs.isValid() and theirs.isClosed()):
        raise ValueError(f"Regina finds that {signature} is no closed manifold")
    ours: Any = Subdivided(decode(signature, 4), Watch()).unsubdivided()
    for leg in legs:
        images, names = _isomorphism(ours, theirs), list(range(len(ours)))
        next_name = len(names)
        for code in leg["moves"]:
            name, mask = divmod(~code if code < 0 else code, 64)
            is_flip, is_flattening = code >= 0 and mask < 32, mask >= 32
            simplex, order = images[names.index(name)]
            face = _face(simplex, [order[i] for i in range(5) if mask >> i & 1 != is_flattening])
            star = [simplex] if face is simplex else [e.simplex() for e in face.embeddings()]
            gone = {each.index() for each in star}
            kept = [i for i in range(len(names)) if images[i][0].index() not in gone]
            guesses, names = [images[i] for i in kept[:1]], [names[i] for i in kept]
            move = "pachner" if is_flip else "move20" if is_flattening else "collapseEdge"
            if not getattr(theirs, move)(face):
                raise ValueError(f"Regina refuses the move {code}")
            if is_flip:
                names += range(next_name, next_name := next_name + mask.bit_count())
            ours.play(np.array([code]), True)
            images = _isomorphism(ours, theirs, guesses)
        ours = ours.renumbered(*leg["first"])
    return str(theirs.isoSig())


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for link in map(json.loads, filter(None, read_lines(sys.argv[1]))):
        proof, names = link["certificate"]["proof"], (link["first"], link["second"])
        if proof["rule"] != "isomorphic":
            sys.exit(f"the link from {names[0]} to {names[1]} is not made of moves alone")
        ways = [part["proof"]["legs"] if part["proof"] else [] for part in proof["parts"]]
        ends = set(map(replay, names, ways))
        if len(ends) > 1:
            sys.exit(f"Regina ends in two gluings: {', '.join(ends)}")
        print(f"{names[0]} and {names[1]} both lead to {ends.pop()}", flush=True)


if __name__ == "__main__":
    main()
