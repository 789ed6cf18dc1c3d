"""Prove a group trivial by GAP's coset enumeration, in a sidecar."""

from ..._kernels.watch import Watch
from ..._runtime import sidecar
from ..._runtime.limits import require
from .presentation import Presentation, Word

_BYTES_PER_ENTRY = 32  # GAP's table has a machine word an entry, and is copied when it grows

# A perfect group that is cyclic is trivial, and the cosets of a cyclic subgroup are much easier to
# enumerate than those of the trivial one.
_SEARCH = """
function(rank, words, bound)
    local free, letters, relators;
    free := FreeGroup(rank);
    letters := GeneratorsOfGroup(free);
    relators := List(words, word -> AssocWordByLetterRep(FamilyObj(letters[1]), word));
    if not IsEmpty(AbelianInvariants(free / relators)) then
        return fail;
    fi;
    return PositionProperty(letters{[1 .. Minimum(rank, 2)]}, function(letter)
        local table;
        table := CosetTableFromGensAndRels(letters, relators, [letter] : max := bound, silent);
        return table <> fail and Length(table[1]) = 1;
    end);
end
"""


def cyclic_generator(presentation: Presentation, cosets: int, watch: Watch) -> int | None:
    """Prove the group trivial with at most so many cosets: return a generator that generates it."""
    require(cosets * (presentation.generators + 1) * 2 * _BYTES_PER_ENTRY, "a table of cosets")
    found: int | None = sidecar.call(
        f"{__name__}:_enumerate",
        presentation.generators,
        presentation.relators,
        cosets,
        watch=watch,
    )
    return found


def _enumerate(generators: int, relators: list[Word], cosets: int) -> int | None:
    try:
        from sage.libs.gap.libgap import libgap

        position = libgap.function_factory(_SEARCH)(generators, relators, cosets)
    except (ImportError, ValueError) as error:  # GAP is missing, or has run out of memory
        raise sidecar.SidecarError(str(error)) from None
    return int(position) if position.IsInt() else None
