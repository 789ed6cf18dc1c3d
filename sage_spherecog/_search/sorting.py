"""Sort complexes into classes of one PL type.

Each complex leaves *marks*: a recogniser's True, the type of a surface, and the shapes that moves
lead to. Where two leave the same mark, their classes become one. Invariants tell which classes may
still meet, and only those are given work. The course depends on the seed alone.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import product
from operator import attrgetter
from typing import Any, NamedTuple

from .._complexes.signature import Numbering, encode
from .._kernels.watch import Watch
from .._runtime.options import derive
from .._runtime.progress import Bar
from .._runtime.threads import spread
from .._topology.gluings.meeting import Place, Region, Stroll
from .._topology.gluings.tables import Table, size_of
from .._topology.isomorphism import Shape
from .._topology.moves.annealing import Annealing
from .._topology.moves.position import Position, blocks_of, start_of
from .specimen import Part, Specimen

#: The work after which a search that has neither merged nor shrunk anything gives up.
_PATIENCE, _PATIENCE_PER_COMPLEX = 2**28, 2**24
_JOBS_AT_A_TIME, _DESCENTS_AT_A_TIME = 32, 4
#: The trials of a stroll double from turn to turn, between these.
_FIRST_TRIALS, _MOST_TRIALS = 8000, 128_000
#: So many turns come before the invariants that cost more than they do.
_OPENING_TURNS = 2
#: Beyond this, only places that are smaller than before are remembered.
_MOST_PLACES = 1_000_000
_MOST_SHAPES = 20_000


class Comparison(NamedTuple):
    """The makings of a certificate about the specimens ``first`` and ``second``."""

    first: int
    second: int
    answer: bool
    rule: str
    parts: Sequence[Part]
    witness: dict[str, Any]


class _Met(NamedTuple):
    """A simplicial complex that moves have reached from the specimen ``origin``."""

    origin: int
    position: Position
    shape: Shape


@dataclass(eq=False, slots=True)
class _Class:
    #: The first member is the one that is asked for invariants.
    members: list[int]
    profile: dict[str, Hashable]
    region: Region | None = None
    #: A simplicial member, and the search for small complexes from it.
    annealed: tuple[int, Annealing] | None = None
    #: The work that strolls have had, less twice that of annealing.
    lead: int = 0
    #: The work that strolls have had, less that of fresh descents.
    credit: int = 0


class Sorter:
    """Two classes become one only if ``accept`` returns True for the proof."""

    def __init__(
        self,
        specimens: Sequence[Specimen],
        accept: Callable[[Comparison], bool],
        effort: float,
        seed: int,
        watch: Watch,
        ncpus: int,
        bar: Bar,
    ) -> None:
        self._specimens, self._accept, self._effort, self._seed = specimens, accept, effort, seed
        self._watch, self._ncpus, self._bar = watch, ncpus, bar
        self._class_of = [_Class([i], {"dimension": s.dimension}) for i, s in enumerate(specimens)]
        self._classes = dict.fromkeys(self._class_of)
        self._marks: dict[Hashable, tuple[int, Any]] = {}
        self._places: dict[Table, Place] = {}
        self._shapes: dict[Hashable, list[_Met]] = defaultdict(list)
        self._turns = self._strolls = self._descents = self._idle_work = 0

    def run(self) -> None:
        """Go on until the classes are known to differ, or the patience is at an end."""
        self._ask_all("shape", self._mark_own_shape)
        self._ask_all("simplicial homology", partial(self._find_homology, of_gluings=False))
        self._ask_all("manifold", self._find_manifold)
        self._shrink_all()
        for _ in range(_OPENING_TURNS if self._effort else 0):
            self._take_turn([each for each in self._open() if each.region])
        self._ask_all("homology", partial(self._find_homology, of_gluings=True))
        self._ask_all("sphere or ball", self._recognise)
        patience = self._effort * (_PATIENCE + _PATIENCE_PER_COMPLEX * len(self._specimens))
        while self._idle_work < patience and self._take_turn(self._open()):
            pass

    def difference(self, first: int, second: int) -> Comparison | None:
        """Return the proof that two specimens are of different types, if an invariant shows it."""
        theirs = self._specimens[second].invariants
        for name, own in self._specimens[first].invariants.items():
            if name in theirs and own.value != theirs[name].value:
                witness = {} if own.steps is None else {"steps": [own.steps, theirs[name].steps]}
                parts = own.part, theirs[name].part
                return Comparison(first, second, False, own.rule, parts, witness)
        return None

    def _open(self) -> list[_Class]:
        """Return the classes that agree with another in all the invariants known for both."""
        kinds = defaultdict(list)
        for each in self._classes:
            kinds[frozenset(each.profile)].append(each)
        found = set[_Class]()
        for (names, ours), (other_names, theirs) in product(kinds.items(), repeat=2):
            shared = sorted(names & other_names)
            seen = Counter(tuple(map(each.profile.get, shared)) for each in theirs)
            alone = names == other_names
            found.update(c for c in ours if seen[tuple(map(c.profile.get, shared))] > alone)
        return [each for each in self._classes if each in found]

    def _ask_all(self, what: str, ask: Callable[[int, Specimen], None]) -> None:
        for each in self._open():
            if each in self._classes:
                self._watch.check()
                self._show(what)
                number = each.members[0]
                specimen = self._specimens[number]
                with suppress(MemoryError):
                    ask(number, specimen)
                values = {name: known.value for name, known in specimen.invariants.items()}
                self._class_of[number].profile.update(values)

    def _show(self, what: str) -> None:
        self._bar.update(status=f"{len(self._classes):,} classes; {what}")

    def _find_homology(self, number: int, specimen: Specimen, of_gluings: bool) -> None:
        is_due = of_gluings or specimen.packed._gluing is None
        if is_due and specimen.dimension >= 0 and "homology" not in specimen.invariants:
            specimen.find_homology()

    def _find_manifold(self, number: int, specimen: Specimen) -> None:
        specimen.find_answer("manifold", 1)
        if not specimen.is_known("manifold"):
            specimen.find_answer("manifold_with_boundary", 1)
        specimen.find_pieces()
        if specimen.dimension <= 2 and (known := specimen.invariants.get("pieces")):
            self._mark_part(number, (specimen.dimension, known.value), "pieces", known.part)

    def _recognise(self, number: int, specimen: Specimen) -> None:
        claim = "ball" if specimen.is_known("manifold") is False else "sphere"
        specimen.find_answer(claim, min(1, self._effort))
        if specimen.is_known(claim):
            part = specimen.invariants[claim].part
            self._mark_part(number, (specimen.dimension, claim), "both", part)

    def _mark_part(self, number: int, mark: Hashable, rule: str, part: Part) -> None:
        other, theirs = self._marks.setdefault(mark, (number, part))
        self._merge(other, number, rule, (theirs, part))

    def _mark_own_shape(self, number: int, specimen: Specimen) -> None:
        gluing = specimen.packed._gluing
        if specimen.dimension < 1:
            return
        if gluing is None:
            self._mark_position(number, start_of(specimen.packed))
            return
        mark: tuple[Hashable, Numbering | None] = gluing, None
        if len(set(gluing.sizes)) == 1:
            with suppress(ValueError):
                text, numbering = encode(gluing, self._watch)
                mark = (text, gluing.dimension), numbering
        other, theirs = self._marks.setdefault(mark[0], (number, mark[1]))
        if other != number:
            images = mark[1] and _simplex_map(theirs, mark[1])
            self._merge(other, number, "isomorphic", (Part(), Part()), map=images)

    def _mark_position(self, number: int, position: Position) -> None:
        specimen = self._specimens[number]
        shape = Shape(blocks_of(specimen.packed, position.named_facets()), self._watch)
        alike, own = self._shapes[shape.fingerprint], _Met(number, position, shape)
        is_new = all(self._class_of[met.origin] is not self._class_of[number] for met in alike)
        for met in alike:
            if self._class_of[met.origin] is not self._class_of[number]:
                self._compare_shapes(*sorted([met, own], key=attrgetter("origin")))
        if is_new and (len(self._shapes) < _MOST_SHAPES or not position.length):
            alike.append(own)

    def _compare_shapes(self, first: _Met, second: _Met) -> None:
        if (pairs := first.shape.isomorphism(second.shape)) is not None:
            parts = (
                self._specimens[met.origin].annealed_to(met.position) for met in (first, second)
            )
            self._merge(first.origin, second.origin, "isomorphic", parts, map=pairs)

    def _mark_place(self, place: Place) -> None:
        own = self._class_of[place.origin]
        if (known := self._places.get(place.table)) is not None:
            first, second = sorted([known, place], key=attrgetter("origin"))
            parts = map(self._way_to, (first, second))
            self._merge(first.origin, second.origin, "isomorphic", parts, map=None)
            return
        own.region = own.region or Region({size_of(place.table): []})
        is_smaller = size_of(place.table) < own.region.least_size
        self._idle_work *= not is_smaller
        if is_smaller or len(self._places) < _MOST_PLACES or isinstance(place.way, list):
            self._places[place.table] = place
            own.region.add(place)

    def _way_to(self, place: Place) -> Part:
        return self._specimens[place.origin].reaching(place.table, place.legs(self._watch))

    def _merge(
        self, first: int, second: int, rule: str, parts: Iterable[Part], **witness: Any
    ) -> None:
        """The two ``parts`` are asked for only if the classes are still apart."""
        kept, gone = self._class_of[first], self._class_of[second]
        if kept is gone or not self._accept(
            Comparison(first, second, True, rule, [*parts], witness)
        ):
            return
        if len(gone.members) > len(kept.members):
            kept, gone = gone, kept
        for member in gone.members:
            self._class_of[member] = kept
        del self._classes[gone]
        kept.members += gone.members
        kept.profile.update(gone.profile)
        kept.annealed = kept.annealed or gone.annealed
        if kept.region and gone.region:
            kept.region.absorb(gone.region)
        kept.region = kept.region or gone.region
        self._idle_work = 0

    def _shrink_all(self) -> None:
        numbers = [each.members[0] for each in self._open()]
        for batch in _batches(numbers):
            self._show("shrinking")
            for root in spread(self._root, batch, self._ncpus, self._watch):
                if root is not None:
                    self._mark_place(root)

    def _root(self, number: int) -> Place | None:
        specimen = self._specimens[number]
        with suppress(MemoryError):
            specimen.shrink(self._effort)
        return specimen.small and Place.root(number, *specimen.small, self._watch)

    def _take_turn(self, classes: list[_Class]) -> bool:
        """Give each class some work, and say whether any could take it."""
        trials = min(_FIRST_TRIALS << min(self._turns, 16), _MOST_TRIALS)
        self._turns += 1
        annealed = [each for each in classes if self._is_due_for_annealing(each)]
        for batch in _batches(annealed):
            self._anneal([each for each in batch if each in self._classes])
        walkers = [each for each in classes if each.region]
        for batch in _batches(walkers * max(1, _JOBS_AT_A_TIME // 2 // max(1, len(walkers)))):
            strolls = [self._plan(each, trials) for each in batch if each in self._classes]
            take = partial(Stroll.take, watch=self._watch)
            for places in spread(take, strolls, self._ncpus, self._watch):
                for place in places:
                    self._mark_place(place)
            self._show("walking")
        self._descend_afresh([each for each in walkers if each in self._classes])
        return bool(annealed or walkers)

    def _descend_afresh(self, classes: list[_Class]) -> None:
        """A large member has many ways down, and one may end in a trap that no stroll enters."""
        for each in classes:
            large = [number for number in each.members if self._specimens[number].large]
            while large and each.credit > 0 and each in self._classes:
                self._show("descending")
                seeds = [
                    derive(self._seed, 1, self._descents + i) for i in range(_DESCENTS_AT_A_TIME)
                ]
                self._descents += len(seeds)
                jobs = [(large[seed % len(large)], seed) for seed in seeds]
                for place, work in spread(self._fresh_root, jobs, self._ncpus, self._watch):
                    each.credit -= work
                    self._idle_work += work
                    # Its way is long, so it is kept only if it is of use at once.
                    if place and (place.table in self._places or self._is_smallest(place)):
                        self._mark_place(place)

    def _fresh_root(self, job: tuple[int, int]) -> tuple[Place | None, int]:
        number, seed = job
        specimen = self._specimens[number]
        assert specimen.large is not None
        try:
            end, work = specimen.descend(specimen.large, seed)
        except MemoryError:
            return None, _PATIENCE
        return Place.root(number, *end, self._watch), work

    def _is_smallest(self, place: Place) -> bool:
        region = self._class_of[place.origin].region
        return region is None or size_of(place.table) < region.least_size

    def _plan(self, each: _Class, trials: int) -> Stroll:
        assert each.region is not None
        self._strolls += 1
        stroll = each.region.plan(derive(self._seed, self._strolls), trials, self._watch)
        each.lead += stroll.work
        each.credit += stroll.work
        self._idle_work += stroll.work
        return stroll

    def _is_due_for_annealing(self, each: _Class) -> bool:
        if each.annealed is None:
            for number in each.members:
                specimen = self._specimens[number]
                if specimen.packed._gluing is None and specimen.dimension > 0:
                    closed = bool(specimen.is_known("manifold"))
                    start, watch = start_of(specimen.packed), self._watch
                    each.annealed = (
                        number,
                        Annealing(start, specimen.seed, watch, contractions=closed),
                    )
                    break
        is_alive = each.annealed is not None and not each.annealed[1].is_finished()
        return is_alive and (each.region is None or each.lead >= 0)

    def _anneal(self, classes: list[_Class]) -> None:
        searches = [(each, *each.annealed) for each in classes if each.annealed]
        before = [(annealing.work, annealing.best) for _, _, annealing in searches]
        spread(Annealing.take_turn, [search[2] for search in searches], self._ncpus, self._watch)
        for (each, number, annealing), (work, best) in zip(searches, before, strict=True):
            each.lead -= 2 * (annealing.work - work)
            self._idle_work += annealing.work - work
            if annealing.best is not best:
                self._idle_work = 0
                self._mark_position(number, annealing.best)
            if annealing.latest is not annealing.best:
                self._mark_position(number, annealing.latest)
        self._show("annealing")


def _batches(jobs: list[Any]) -> Iterable[list[Any]]:
    return (jobs[i : i + _JOBS_AT_A_TIME] for i in range(0, len(jobs), _JOBS_AT_A_TIME))


def _simplex_map(first: Numbering, second: Numbering) -> list[list[Any]]:
    """Return the image of each simplex and of its corners, given two numberings that agree."""
    return [
        [other, [theirs[ours.index(corner)] for corner in range(len(ours))]]
        for (_, ours), (other, theirs) in sorted(zip(first, second, strict=True))
    ]
