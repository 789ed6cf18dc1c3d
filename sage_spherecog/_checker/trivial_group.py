"""A simply connected homology sphere."""

from .._runtime import sidecar
from .complexes import Complex
from .morse import replay
from .morse_homology import require_homology_of_sphere
from .presentations import Presentation, Word
from .witness import Node, Refusal, as_integer, as_list, field, require

# Another version of GAP may need more cosets than the one that found the proof.
_SLACK = 4
_MOST_COSETS = 2**24


def check_trivial_group(K: Complex, node: Node) -> None:
    """``K``, a closed combinatorial manifold, is a PL sphere.

    That is Perelman's theorem in dimension 3 and Smale's from dimension 5 on (in 5 itself with
    Kervaire and Milnor 1963). In dimension 4 it is open.

    The Tietze moves leave no generator, or else GAP finds that the one named generates the group.
    Then the group is abelian, so it equals the first homology, which is zero.
    """
    require(K.dimension == 3 or K.dimension > 4, "a trivial group proves nothing in this dimension")
    steps = replay(K, field(node, "steps"))
    require_homology_of_sphere(K, steps)
    group = Presentation(K, steps)
    for move in as_list(field(node, "tietze")):
        group.apply(move)
    generator, cosets = as_integer(field(node, "generator")), as_integer(field(node, "cosets"))
    if not group.generators:
        return
    require(generator in group.generators, "the generator named is not one of those left")
    require(0 < cosets <= _MOST_COSETS, "the bound on the cosets is out of range")
    left = sorted(group.generators)
    number = {sign * old: sign * new for new, old in enumerate(left, 1) for sign in (1, -1)}
    relators = [[number[x] for x in word] for word in sorted(group.relators, key=len) if word]
    try:
        index = sidecar.call(
            f"{__name__}:_index_by_gap", len(left), relators, number[generator], _SLACK * cosets
        )
    except Exception as error:
        raise Refusal(f"GAP could not be asked: {error}") from None
    require(index == 1, "GAP does not find the fundamental group to be trivial")


def _index_by_gap(rank: int, relators: list[Word], generator: int, bound: int) -> int | None:
    """Return the index of a cyclic subgroup, if ``bound`` cosets suffice to find it."""
    from sage.libs.gap.libgap import libgap

    letters = libgap.FreeGroup(rank).GeneratorsOfGroup()
    words = [libgap.AssocWordByLetterRep(libgap.FamilyObj(letters[0]), word) for word in relators]
    enumerate_cosets = libgap.function_factory(
        "{letters, words, subgroup, bound} ->"
        " CosetTableFromGensAndRels(letters, words, subgroup : max := bound, silent)"
    )
    table = enumerate_cosets(letters, words, [letters[generator - 1]], bound)
    return len(table[0]) if table.IsList() else None
