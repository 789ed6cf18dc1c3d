"""The strategies of the Morse kernel, against their definitions."""

from collections import Counter
from itertools import combinations, permutations

import pytest

from sage_spherecog import PackedComplex
from sage_spherecog._complexes.packed import faces_of
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.morse.matching import collapse

FACETS = [*combinations(range(4), 3), (0, 1, 4), (2, 4)]


def by_definition(label, pick):
    """Collapse FACETS, always picking the first or last face under the relabelling."""
    left = {face for facet in FACETS for k in (1, 2, 3) for face in combinations(facet, k)}
    steps = []

    def key(face):
        return sorted(label[v] for v in face)

    for size in (3, 2):
        while cells := [face for face in left if len(face) == size]:
            cofaces = {}
            for cell in cells:
                for face in combinations(cell, size - 1):
                    cofaces.setdefault(face, []).append(cell)
            free = [face for face, above in cofaces.items() if len(above) == 1]
            face = pick(free, key=key, default=None)
            steps.append((face, *cofaces[face]) if face else (pick(cells, key=key),))
            left -= set(steps[-1])
    return (*steps, tuple(left))


def played(strategy, rounds):
    faces = faces_of(PackedComplex(FACETS), Watch())

    def name(k, cells):
        return list(map(tuple, faces.vertices(k, cells).tolist()))

    for number in range(rounds):
        yield tuple(map(tuple, collapse(faces, strategy, 0, Watch(), number).named_steps(name)))


@pytest.mark.parametrize(
    ("strategy", "pick"), [("random-lex-first", min), ("random-lex-last", max)]
)
def test_lexicographic_strategies(strategy, pick):
    expected = {by_definition(label, pick) for label in permutations(range(5))}
    assert set(played(strategy, 1500)) == expected


def test_random_strategy_is_uniform():
    """After the flap has gone, each of four triangles is critical with probability 1/4."""
    counts = Counter(steps[1] for steps in played("random-random", 2000))
    assert len(counts) == 4
    # Five standard deviations.
    assert all(abs(count - 500) < 97 for count in counts.values())
