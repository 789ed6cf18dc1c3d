"""What GAP does with a presentation that the kernel has made small: Tietze moves, and cosets.

GAP cannot be polled and needs the main thread, so the search calls it in a sidecar.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ..._kernels.watch import Watch
from ..._runtime import sidecar
from ..._runtime.limits import require
from .presentation import Presentation, Word
from .tietze import LONGEST, simplify

Result = TypeVar("Result")

# GAP compares all pairs of relators, and can take seconds for this many letters.
_MOST_LETTERS = 2**14
_BYTES_PER_ENTRY = 32  # GAP's table has a machine word an entry, and is copied when it grows

_TIETZE = """
function(group, longest)
    local moved, letters;
    moved := PresentationFpGroup(group, 0);
    TzOptions(moved).lengthLimit := longest;
    TzInitGeneratorImages(moved);
    TzGoGo(moved);
    letters := GeneratorsOfPresentation(moved);
    if IsEmpty(letters) then
        return [0, [], List(GeneratorsOfGroup(group), letter -> [])];
    fi;
    return [
        Length(letters),
        List(RelatorsOfFpGroup(FpGroupPresentation(moved)), LetterRepAssocWord),
        List(TzImagesOldGens(moved), word -> LetterRepAssocWord(word, letters))
    ];
end
"""

# A perfect group that is cyclic is trivial, and the cosets of a cyclic subgroup are much easier to
# enumerate than those of the trivial one.
_COSETS = """
function(group, bound)
    local letters;
    letters := FreeGeneratorsOfFpGroup(group);
    if not IsEmpty(AbelianInvariants(group)) then
        return fail;
    fi;
    return First([1 .. Minimum(Length(letters), 2)], function(k)
        local table;
        table := CosetTableFromGensAndRels(
            letters, RelatorsOfFpGroup(group), [letters[k]] : max := bound, silent
        );
        return table <> fail and Length(table[1]) = 1;
    end);
end
"""


class Shortening(NamedTuple):
    """A shorter presentation, and a word in its generators for each generator of the longer."""

    presentation: Presentation
    images: list[Word]


def is_worth_shortening(presentation: Presentation) -> bool:
    """Tell whether there are relators, and few enough for GAP."""
    return 0 < presentation.size[1] <= _MOST_LETTERS


def shorten(presentation: Presentation) -> Shortening | None:
    """Return what GAP's Tietze transformations make of a presentation, if that is shorter."""
    longest = max(presentation.size[1], LONGEST)
    generators, relators, images = _run(_TIETZE, presentation, longest).sage()
    found = Presentation(int(generators), [[int(x) for x in word] for word in relators])
    # With no work for moves, this only reduces the relators cyclically and sorts them.
    shorter = simplify(found, 0, Watch()).presentation
    if shorter.size >= presentation.size:
        return None
    return Shortening(shorter, [[int(x) for x in word] for word in images])


def cyclic_generator(presentation: Presentation, cosets: int, watch: Watch) -> int | None:
    """Prove the group trivial with at most so many cosets: return a generator that generates it."""
    require(cosets * (presentation.generators + 1) * 2 * _BYTES_PER_ENTRY, "a table of cosets")
    return in_sidecar(_enumerate, presentation, cosets, watch=watch)


def in_sidecar(function: Callable[..., Result], *arguments: Any, watch: Watch) -> Result:
    """Call a function of this module. ``SidecarError`` is raised if GAP fails."""
    try:
        result: Result = sidecar.call(f"{__name__}:{function.__name__}", *arguments, watch=watch)
    except (ImportError, ValueError) as error:  # GAP is missing, or has run out of memory
        raise sidecar.SidecarError(str(error)) from None
    return result


def _enumerate(presentation: Presentation, cosets: int) -> int | None:
    position = _run(_COSETS, presentation, cosets)
    return int(position) if position.IsInt() else None


def _run(program: str, presentation: Presentation, limit: int) -> Any:
    from sage.libs.gap.libgap import libgap

    free = libgap.FreeGroup(presentation.generators)
    family = free.One().FamilyObj()
    group = free / [libgap.AssocWordByLetterRep(family, word) for word in presentation.relators]
    return libgap.function_factory(program)(group, limit)
