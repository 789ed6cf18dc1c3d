"""Random discrete Morse theory, and the homology and fundamental group that it gives."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._complexes.cells import Cells
from ._complexes.packed import PackedComplex, faces_of
from ._inputs.objects import pack
from ._kernels.watch import Watch
from ._runtime import limits
from ._runtime.options import check_integer, resolve_ncpus, resolve_seed
from ._runtime.progress import Bar
from ._runtime.types import ComplexLike, Face, IntArray
from ._topology.groups.fundamental_group import short_presentation
from ._topology.morse import pictures, stuck, tables
from ._topology.morse.boundary import exact_morse_matrix
from ._topology.morse.chains import DeltaChains, SimplicialChains
from ._topology.morse.generators import find_generators
from ._topology.morse.homology import Group, homology, sage_group
from ._topology.morse.matching import Matching, Vector, check_strategy, collapse, spectrum

__all__ = [
    "MorseMatching",
    "MorseSpectrum",
    "discrete_morse_spectrum",
    "morse_fundamental_group",
    "morse_homology",
    "random_discrete_morse",
]


class MorseMatching:
    r"""
    An acyclic matching on the faces of a complex, as returned by :func:`random_discrete_morse`.

    It is kept as arrays. Faces are written out, as tuples of vertices, only when asked for.
    The cells of a subdivided gluing of simplices have the names that certificates give them.

    EXAMPLES::

        sage: simplicial_complexes.RealProjectivePlane().random_discrete_morse()
        Morse matching with vector (1, 1, 1) on 31 faces
    """

    def __init__(self, packed: PackedComplex, matching: Matching) -> None:
        self._packed = packed
        self._matching = matching

    def __repr__(self) -> str:
        count = sum(self._matching.faces.f_vector)
        return f"Morse matching with vector {self.vector()} on {count:,} face{'s' * (count != 1)}"

    def vector(self) -> tuple[int, ...]:
        r"""
        Return the number of critical faces of each dimension, from 0 up.

        EXAMPLES::

            sage: simplicial_complexes.Torus().random_discrete_morse().vector()
            (1, 2, 1)
        """
        return tuple(self._matching.vector)

    def critical_faces(self, dimension: int | None = None) -> list[Face]:
        r"""
        Return the critical faces by rising dimension, or only those of one ``dimension``.

        EXAMPLES::

            sage: matching = simplicial_complexes.Torus().random_discrete_morse()
            sage: [len(face) - 1 for face in matching.critical_faces()]
            [0, 1, 1, 2]
            sage: matching.critical_faces(1)  # random
            [(2, 5), (0, 4)]
        """
        wanted = None if dimension is None else check_integer(dimension, "dimension")
        levels = [k for k in range(len(self.vector())) if wanted in (None, k)]
        return [face for k in levels for face in self._name(k, self._matching.critical(k))]

    def pairs(self) -> list[tuple[Face, Face]]:
        r"""
        Return the pairs of a free face and its coface, in the order of the collapse.

        EXAMPLES::

            sage: matching = SimplicialComplex([[1, 2]]).random_discrete_morse()
            sage: matching.pairs() in ([((1,), (1, 2))], [((2,), (1, 2))])
            True
        """
        counts = enumerate(self._matching.faces.f_vector)
        limits.require(sum(n * (120 + 12 * k) for k, n in counts), "the pairs as Python objects")
        pairs: list[tuple[Face, Face]] = []
        for k in range(len(self.vector()) - 1, 0, -1):
            steps = self._matching.steps[k]
            cofaces, free = steps[steps[:, 1] >= 0].T
            pairs += zip(self._name(k - 1, free), self._name(k, cofaces), strict=True)
        return pairs

    def chain_complex(self) -> Any:
        r"""
        Return the Morse complex over the integers, which has the homology of the complex.

        Its basis in degree ``k`` is ``critical_faces(k)``, each oriented by the order of its
        vertices.

        EXAMPLES::

            sage: K = simplicial_complexes.RealProjectivePlane()
            sage: C = K.random_discrete_morse().chain_complex()
            sage: abs(C.differential(2)[0, 0])
            2
            sage: C.homology()
            {0: Z, 1: C2, 2: 0}
        """
        from sage.homology.chain_complex import ChainComplex
        from sage.matrix.constructor import matrix
        from sage.rings.integer_ring import ZZ

        watch, differentials, below = Watch(), {}, 0
        for k, cells in enumerate(self.vector()):
            entries = exact_morse_matrix(self._matching, k, watch) if cells and below else {}
            transposed = {(face, cell): value for (cell, face), value in entries.items()}
            differentials[k] = matrix(ZZ, below, cells, transposed, sparse=True)
            below = cells
        return ChainComplex(differentials, base_ring=ZZ, degree=-1, check=False)

    def stuck_subcomplex(self, after: int = 0, *, packed: bool = False) -> Any:
        r"""
        Return what was left when the collapse got stuck: no face of the top dimension could go.

        INPUT:

        - ``after`` -- integer (default: 0); how many critical faces had been taken out by then.
          A closed manifold is stuck from the start, so ask for ``after=1``.
        - ``packed`` -- boolean (default: ``False``); whether to return a :class:`PackedComplex`

        OUTPUT: a ``SimplicialComplex``, which is one vertex if the collapse went through; for a
        gluing of simplices, a ``DeltaComplex``

        EXAMPLES:

        A Möbius strip collapses to a cycle::

            sage: K = simplicial_complexes.RealProjectivePlane()
            sage: matching = K.random_discrete_morse()
            sage: matching.stuck_subcomplex() == K
            True
            sage: matching.stuck_subcomplex(after=1).homology()
            {0: 0, 1: Z}
        """
        faces = self._matching.faces
        present = stuck.remaining(self._matching, check_integer(after, "after", 0))
        if isinstance(faces, Cells):
            gluing = stuck.as_delta_complex(faces, present)
            return PackedComplex(gluing) if packed else gluing
        left = stuck.as_packed(faces, present, self._packed._labels)
        return left if packed else left.simplicial_complex()

    def plot(self, *, labels: bool | None = None, **options: Any) -> Any:
        r"""
        Return the Hasse diagram, with an arrow on each pair and the critical faces in red.

        INPUT:

        - ``labels`` -- whether to write out the faces (default: if they fit)
        - ``options`` -- those of Sage's ``show``, such as ``figsize``

        At most 2,000 faces are drawn.

        EXAMPLES::

            sage: simplicial_complexes.RealProjectivePlane().random_discrete_morse().plot()
            Graphics object consisting of 46 graphics primitives
        """
        picture = pictures.hasse_diagram(self._matching, self._name, labels)
        return pictures.with_options(picture, **options)

    def _name(self, k: int, cells: IntArray) -> list[Face]:
        faces = self._matching.faces
        if isinstance(faces, Cells):
            return list(map(tuple, faces.name(k, cells)))
        return self._packed._name(faces.vertices(k, cells))


def random_discrete_morse(
    K: ComplexLike, *, strategy: str = "random-random", seed: int | None = None
) -> MorseMatching:
    r"""
    Return a random acyclic matching on the faces of ``K``.

    Free faces are collapsed, from the top dimension down. Where there is none, a face of the
    highest dimension is called *critical* and removed [BL2014]_. ``K`` is homotopy equivalent to
    a CW complex with one cell for each critical face [For1998]_.

    INPUT:

    - ``strategy`` -- how free and critical faces are chosen [JLLT2022]_:

      - ``"random-random"`` (the default) -- uniformly at random
      - ``"random-lex-first"``, ``"random-lex-last"`` -- the lexicographically first or last,
        after one random relabelling of the vertices

    - ``seed`` -- integer (default: from Sage's random state)

    OUTPUT: a :class:`MorseMatching`

    Cubes and polytopes are triangulated first, and a gluing of simplices is replaced by its
    barycentric subdivision.

    EXAMPLES::

        sage: K = simplicial_complexes.ComplexProjectivePlane()
        sage: K.random_discrete_morse(seed=1).vector()
        (1, 0, 1, 0, 1)

    The dunce hat is contractible, but has no free face::

        sage: simplicial_complexes.DunceHat().random_discrete_morse(strategy="random-lex-first")
        Morse matching with vector (1, 1, 1) on 49 faces
    """
    check_strategy(strategy)
    seed, watch = resolve_seed(seed), Watch()
    packed = pack(K, watch)
    return MorseMatching(packed, collapse(faces_of(packed, watch), strategy, seed, watch))


class MorseSpectrum(Mapping[Vector, int]):
    r"""
    A mapping from Morse vector to count, as returned by :func:`discrete_morse_spectrum`.

    The commonest vector comes first. It prints as a table, of at most 40 vectors.

    EXAMPLES::

        sage: spectrum = simplicial_complexes.Torus().discrete_morse_spectrum(50)
        sage: spectrum[1, 2, 1]
        50
        sage: dict(spectrum)
        {(1, 2, 1): 50}
    """

    def __init__(self, counts: Mapping[Vector, int]) -> None:
        self._counts = dict(sorted(counts.items(), key=lambda item: (-item[1], sum(item[0]), item)))

    def __getitem__(self, vector: Vector) -> int:
        return self._counts[vector]

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    def __repr__(self) -> str:
        return tables.as_text(self)

    def _repr_html_(self) -> str:
        return tables.as_html(self)

    def plot(self, **options: Any) -> Any:
        r"""
        Return a bar chart of the spectrum. The ``options`` are those of Sage's ``show``.

        EXAMPLES::

            sage: simplicial_complexes.Torus().discrete_morse_spectrum(50).plot()
            Graphics object consisting of 4 graphics primitives
        """
        return pictures.with_options(pictures.bar_chart(self), **options)


def discrete_morse_spectrum(
    K: ComplexLike,
    rounds: int,
    *,
    strategy: str = "random-random",
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> MorseSpectrum:
    r"""
    Return how often each Morse vector occurs in ``rounds`` rounds of :func:`random_discrete_morse`.

    The spectrum measures how complicated a triangulation is [BL2014]_.

    INPUT:

    - ``rounds`` -- non-negative integer
    - ``strategy`` -- as for :func:`random_discrete_morse`
    - ``seed`` -- integer (default: from Sage's random state); it fixes the result, whatever
      ``ncpus`` is
    - ``ncpus`` -- the number of threads (default: one for each core)
    - ``progress`` -- whether to show a progress bar (default: after two seconds, in a terminal
      or a notebook)

    OUTPUT: a :class:`MorseSpectrum`

    EXAMPLES:

    On the projective plane every round is optimal::

        sage: simplicial_complexes.RealProjectivePlane().discrete_morse_spectrum(1000)
        Morse vector  Count   Share
        ------------  -----  ------
        (1, 1, 1)     1,000  100.0%

    The group of the Poincaré sphere needs two generators, so no round has fewer critical edges::

        sage: K = simplicial_complexes.PoincareHomologyThreeSphere()
        sage: min(K.discrete_morse_spectrum(1000, strategy="random-lex-last"))
        (1, 2, 2, 1)
    """
    rounds = check_integer(rounds, "rounds", 0)
    check_strategy(strategy)
    seed, ncpus, watch = resolve_seed(seed), resolve_ncpus(ncpus), Watch()
    faces = faces_of(pack(K, watch), watch)
    with Bar(progress, total=rounds, description="Morse spectrum", unit=" rounds") as shown:
        counts = spectrum(faces, strategy, seed, rounds, watch, ncpus, shown.update)
    return MorseSpectrum(counts)


def morse_homology(
    K: ComplexLike,
    dim: int | Iterable[int] | None = None,
    *,
    base_ring: Any = None,
    reduced: bool = True,
    subcomplex: ComplexLike | None = None,
    cohomology: bool = False,
    generators: bool = False,
) -> Any:
    r"""
    Return the homology of ``K``, as ``K.homology()`` does, but from a Morse complex.

    One collapse leaves a chain complex on the critical faces alone, with the same homology
    [For1998]_. Its entries 1 or -1 are cancelled, and Sage's ``ChainComplex`` does the rest.
    The result is exact and does not depend on chance.

    Sage takes seconds to make a group of rank over 1,000. If ranks are all you need, use ``QQ``.

    INPUT:

    - ``dim`` -- a degree or a list of degrees (default: all from 0 to the dimension)
    - ``base_ring`` -- ``ZZ`` (the default) or a field
    - ``reduced`` -- boolean (default: ``True``); whether to return reduced homology
    - ``subcomplex`` -- a subcomplex (optional), for relative homology, which is never reduced
    - ``cohomology`` -- boolean (default: ``False``); whether to return cohomology
    - ``generators`` -- boolean (default: ``False``); whether to return, in place of each group,
      the list of its cyclic summands, each in a pair with a cycle or cocycle that generates it

    OUTPUT: a group or vector space if ``dim`` is an integer, and else a dictionary of them by
    degree. As in Sage, cycles and cocycles alike are elements of ``K.n_chains``. Unlike in Sage, a
    degree without generators always has the empty list, ``reduced=False`` also holds for ``dim=0``,
    and a generator of reduced homology in degree 0 is a difference of two vertices.

    EXAMPLES::

        sage: K = simplicial_complexes.RealProjectiveSpace(4)
        sage: K.morse_homology()
        {0: 0, 1: C2, 2: 0, 3: C2, 4: 0}
        sage: K.morse_homology(4, base_ring=GF(2))
        Vector space of dimension 1 over Finite Field of size 2
        sage: K.morse_homology([1, 2], cohomology=True)
        {1: 0, 2: C2}
        sage: simplicial_complexes.Torus().morse_homology(reduced=False)
        {0: Z, 1: Z x Z, 2: Z}

    A generator is a cycle in the simplices of ``K``::

        sage: [(group, loop)] = K.morse_homology(1, generators=True)
        sage: group, loop.is_cycle(), loop.is_boundary(), (2 * loop).is_boundary()
        (C2, True, False, True)

    No Sage complex has to be built::

        sage: from sage_spherecog import morse_homology
        sage: morse_homology([[1, 2], [2, 3], [1, 3], [4]])
        {0: Z, 1: Z}
        sage: morse_homology([[1, 2], [2, 3]], subcomplex=[[1], [3]], generators=True)
        {0: [], 1: [(Z, (1, 2) + (2, 3))]}
    """
    from sage.categories.fields import Fields
    from sage.rings.integer_ring import ZZ

    ring = ZZ if base_ring is None else base_ring
    if ring is not ZZ and ring not in Fields():
        raise ValueError(f"base_ring must be ZZ or a field, not {ring!r}")
    characteristic = None if ring is ZZ else int(ring.characteristic())
    listed = dim if isinstance(dim, Iterable) else [] if dim is None else [dim]
    asked = [check_integer(k, "dim") for k in listed]
    watch = Watch()
    chains = _chains(K, subcomplex, generators, watch)
    matching, reduced = chains.matching, reduced and subcomplex is None
    degrees = [k for k in range(len(matching.vector)) if dim is None or k in asked]

    found: dict[int, Any] = {}
    if generators:
        for k, summands in find_generators(
            matching, degrees, watch, characteristic, cohomology, reduced
        ):
            cyclic = [sage_group(Group.cyclic(order), ring) for order, _ in summands]
            cycles = chains.in_sage(k, ring, [chain for _, chain in summands]) if summands else []
            found[k] = list(zip(cyclic, cycles, strict=True))
    else:
        groups = homology(matching, degrees, watch, characteristic, cohomology=cohomology)
        if reduced and 0 in groups:
            groups[0] = Group(groups[0].rank - 1)
        found = {k: sage_group(group, ring) for k, group in groups.items()}
    if dim is not None:
        found = {k: found.get(k, [] if generators else sage_group(Group(0), ring)) for k in asked}
    return found if dim is None or isinstance(dim, Iterable) else found[asked[0]]


def _chains(
    K: ComplexLike, subcomplex: ComplexLike | None, generators: bool, watch: Watch
) -> SimplicialChains | DeltaChains:
    from sage.topology.delta_complex import DeltaComplex

    packed = pack(K, watch)
    if isinstance(K, DeltaComplex):
        return DeltaChains(K, subcomplex)
    if packed._gluing is not None and (generators or subcomplex is not None):
        raise ValueError(
            "Sage has no chains or subcomplexes for this gluing of simplices; "
            "PackedComplex(K).simplicial_complex() is a subdivision that has them"
        )
    return SimplicialChains(
        K, packed, None if subcomplex is None else pack(subcomplex, watch), watch
    )


def morse_fundamental_group(K: ComplexLike) -> Any:
    r"""
    Return the fundamental group of ``K``, as a finitely presented group.

    A discrete Morse matching gives a generator for each critical edge and a relator for each
    critical triangle. Tietze moves then shorten that presentation: first compiled ones, then
    those of GAP. If it stays long and every ridge lies in two facets, bistellar moves shrink the
    complex first. With one version of GAP, the same complex always gets the same presentation.

    A presentation that is not empty may still be one of the trivial group.

    INPUT:

    - ``K`` -- a connected complex

    OUTPUT: a finitely presented group. :class:`TooLargeError` is raised if the relators keep
    growing all the same.

    EXAMPLES::

        sage: import sage_spherecog
        sage: simplicial_complexes.RealProjectivePlane().morse_fundamental_group()
        Finitely presented group < x0 | x0^2 >
        sage: simplicial_complexes.K3Surface().morse_fundamental_group()
        Finitely presented group <  |  >
        sage: P = simplicial_complexes.PoincareHomologyThreeSphere()
        sage: G = P.morse_fundamental_group()
        sage: G.ngens(), G.cardinality()
        (2, 120)

    TESTS::

        sage: simplicial_complexes.Sphere(0).morse_fundamental_group()
        Traceback (most recent call last):
        ...
        ValueError: the fundamental group needs a connected complex, and this one has 2 components
    """
    from sage.groups.finitely_presented import FinitelyPresentedGroup
    from sage.groups.free_group import FreeGroup

    packed = pack(K)
    if packed.dimension() < 0:
        raise ValueError("the empty complex has no fundamental group")
    presentation = short_presentation(packed, Watch())
    free = FreeGroup([f"x{k}" for k in range(presentation.generators)])
    # Inverting a relator changes nothing, and positive powers read better.
    words = [w if sum(w) >= 0 else [-x for x in reversed(w)] for w in presentation.relators]
    return FinitelyPresentedGroup(free, tuple(map(free, words)))
