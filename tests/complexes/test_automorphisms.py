"""What ``symmetry=`` accepts, and how it says what is wrong."""

import json

import handmade as h
import pytest
from sage.combinat.permutation import Permutation
from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.rings.integer_ring import ZZ
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import PackedComplex, is_combinatorial_manifold, is_pl_sphere

# The 4-sphere on the letters a, ..., f.
LETTERS = [["abcdef"[v] for v in facet] for facet in h.simplex_boundary(4)]
NUMBERS = [[v + 1 for v in facet] for facet in h.simplex_boundary(4)]


def proved_links(K, symmetry):
    answer, why = is_combinatorial_manifold(K, symmetry=symmetry, certificate=True)
    assert answer is True
    return sum("face" in entry for entry in json.loads(why.to_json())["links"])


@pytest.mark.parametrize(
    ("K", "symmetry", "orbits"),
    [
        (LETTERS, lambda: None, 6),
        (LETTERS, list, 6),
        (LETTERS, lambda: [{}, {"a": "a"}], 6),
        (LETTERS, lambda: [{"a": "b", "b": "a"}, {"b": "c", "c": "b"}], 4),
        (LETTERS, lambda: {"a": "f", "f": "a"}, 5),
        (LETTERS, lambda: PermutationGroup([[("a", "b", "c"), ("e", "f")]]), 3),
        (NUMBERS, lambda: PermutationGroup([[(1, 2, 3, 4, 5, 6)]]), 1),
        (NUMBERS, lambda: PermutationGroup([[(1, 2)], [(3, 4)]]).gens(), 4),
        (NUMBERS, lambda: [Permutation([2, 3, 1])], 4),
    ],
)
def test_one_link_for_each_orbit(K, symmetry, orbits):
    assert proved_links(K, symmetry()) == orbits


def test_the_group_that_sage_finds():
    K = catalogue.ComplexProjectivePlane()
    assert proved_links(K, K.automorphism_group()) == 1


def test_a_sphere_by_morse_theory():
    turn = dict(zip("abcdef", "bcdefa", strict=True))
    answer, why = is_pl_sphere(LETTERS, symmetry=[turn], algorithm="morse", certificate=True)
    assert answer is True
    assert len(json.loads(why.to_json())["links"]) == 2


@pytest.mark.parametrize(
    ("symmetry", "error", "message"),
    [
        ([{0: 1, 1: 0}], ValueError, r"maps \[1, 2\] to \[0, 2\], but only the first is a facet"),
        ([{0: 2, 2: 0}], ValueError, "no automorphism"),
        ([{0: 1}], ValueError, "not a permutation: two vertices go to 1"),
        ([{4: 5, 5: 4}], ValueError, "moves 5, which is not a vertex"),
        ([{0: [1]}], TypeError, "not a vertex"),
        ([[1, 2, 3, 4, 0]], TypeError, "holds an object of type list"),
        ("all", TypeError, "a list of dictionaries"),
        (True, TypeError, "a list of dictionaries"),
        (ZZ, TypeError, "a permutation group"),
    ],
)
@pytest.mark.parametrize("question", [is_pl_sphere, is_combinatorial_manifold])
def test_errors(question, symmetry, error, message):
    with pytest.raises(error, match=message):
        question(h.polygon(5), symmetry=symmetry)


def test_a_gluing_has_no_vertices_to_permute():
    with pytest.raises(ValueError, match="gluing"):
        is_pl_sphere(PackedComplex.from_signature("bkaagj", 3), symmetry=[{0: 1, 1: 0}])
