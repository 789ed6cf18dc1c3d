"""One round of random discrete Morse theory, in the user's vertices."""

from typing import Any

from .. import _limits
from .._gluings.cells import Cells
from .._inputs import pack
from .._kernels.watch import Watch
from .._options import check_integer, resolve_seed
from .._packed import PackedComplex
from .._types import ComplexLike, Face, IntArray
from . import pictures, stuck
from .boundary import exact_morse_matrix
from .faces import faces_of
from .matching import Matching, check_strategy, collapse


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
        _limits.require(sum(n * (120 + 12 * k) for k, n in counts), "the pairs as Python objects")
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
