"""A simply connected homology sphere.

A closed combinatorial manifold of that kind is a PL sphere. That is Perelman's theorem in dimension
3 and Smale's from dimension 5 on (in 5 itself with Kervaire and Milnor). In dimension 4 it is open.

If one element generates the fundamental group, the group is abelian. It then equals the first
homology, which is zero.
"""

from .._runtime import limits, sidecar
from .complexes import Complex
from .morse import replay
from .morse_homology import require_homology_of_sphere
from .presentations import Presentation, Word
from .witness import Node, NotChecked, as_integer, as_list, field, require

# Another version of GAP may need more cosets than the one that found the proof.
_SLACK = 4
_FEWEST_COSETS, _MOST_COSETS = 100, 2**24  # with a tiny bound, GAP ends in an error
_BYTES_PER_COSET_AND_LETTER = 32
# GAP may let the relators grow to this many letters, as it might in the search.
_LONGEST = 2000

_SIMPLIFY = """
function(group, longest)
    local presentation;
    presentation := PresentationFpGroup(group, 0);
    TzOptions(presentation).lengthLimit := longest;
    TzGoGo(presentation);
    return FpGroupPresentation(presentation);
end
"""
_ENUMERATE = """
{group, k, bound} -> CosetTableFromGensAndRels(
    FreeGeneratorsOfFpGroup(group), RelatorsOfFpGroup(group), [FreeGeneratorsOfFpGroup(group)[k]]
    : max := bound, silent
)
"""


def asks_gap(node: Node) -> bool:
    """Tell whether ``check_trivial_group`` could accept this node on GAP's word."""
    return bool(node.get("cosets"))


def check_trivial_group(K: Complex, node: Node) -> None:
    """The Tietze moves leave no generator, or GAP finds that the one named generates the group."""
    group = _after_moves(K, node)
    generator, cosets = as_integer(field(node, "generator")), as_integer(field(node, "cosets"))
    if group.generators:
        require(generator in group.generators, "the generator named is not one of those left")
        require(cosets > 0, "the bound on the cosets is out of range")
        _require_cyclic(K, group, [sorted(group.generators).index(generator) + 1], cosets, False)


def check_trivial_group_by_gap(K: Complex, node: Node) -> None:
    """GAP's own Tietze moves follow, and leave no generator, or one of the first two generates."""
    _require_cyclic(K, _after_moves(K, node), [1, 2], as_integer(field(node, "cosets")), True)


def _after_moves(K: Complex, node: Node) -> Presentation:
    require(K.dimension == 3 or K.dimension > 4, "a trivial group proves nothing in this dimension")
    levels = replay(K, field(node, "steps"))
    require_homology_of_sphere(K, levels)
    group = Presentation(K, levels)
    for move in as_list(field(node, "tietze")):
        group.apply(move)
    return group


def _require_cyclic(
    K: Complex, group: Presentation, candidates: list[int], cosets: int, simplify: bool
) -> None:
    require(0 <= cosets <= _MOST_COSETS, "the bound on the cosets is out of range")
    left = sorted(group.generators)
    number = {sign * old: sign * new for new, old in enumerate(left, 1) for sign in (1, -1)}
    relators = [[number[x] for x in word] for word in sorted(group.relators, key=len) if word]
    room = limits.memory_limit() // (_BYTES_PER_COSET_AND_LETTER * 2 * (len(left) + 1))
    bound = max(_FEWEST_COSETS, min(_SLACK * cosets, room))
    job = (len(left), relators, candidates, bound, simplify)
    try:
        index = sidecar.call(f"{__name__}:{_index_by_gap.__name__}", *job, watch=K.watch)
    except (sidecar.SidecarError, ImportError, ValueError) as error:
        raise NotChecked(f"GAP could not be asked: {error}") from None
    if index is None:
        cause = "the memory limit allows" if room < _SLACK * cosets else "the proof allows"
        raise NotChecked(f"GAP does not finish within the {bound:,} cosets that {cause}")
    require(index == 1, "GAP does not find the fundamental group to be trivial")


def _index_by_gap(
    rank: int, relators: list[Word], candidates: list[int], bound: int, simplify: bool
) -> int | None:
    """Return the index of the subgroup of the first candidate for which ``bound`` suffices."""
    from sage.libs.gap.libgap import libgap

    free = libgap.FreeGroup(rank)
    group = free / [libgap.AssocWordByLetterRep(free.One().FamilyObj(), w) for w in relators]
    if simplify and relators:
        group = libgap.function_factory(_SIMPLIFY)(group, max(_LONGEST, sum(map(len, relators))))
    rank = len(group.GeneratorsOfGroup())
    if not rank:
        return 1
    for generator in candidates:
        table = libgap.function_factory(_ENUMERATE)(group, min(generator, rank), bound)
        if table.IsList():
            return len(table[0])
    return None
