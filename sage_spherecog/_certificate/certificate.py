"""The proof that comes with an answer."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from .._checker.claims import check
from .._checker.complexes import Complex
from .._checker.forms import CLAIMS
from .._checker.gluings import Subdivided
from .._checker.simplicial import ImproperFace, Simplicial
from .._checker.witness import Node, NotChecked, Refusal, require
from .._complexes.gluing import Gluing
from .._complexes.packed import PackedComplex
from .._inputs.objects import describe
from .._kernels.watch import OutOfTime, Watch
from .._runtime.limits import without_cycle_collection
from .._runtime.options import check_timeout, resolve_ncpus
from .._runtime.sage import SageObject, Unknown
from .._runtime.types import Answer, ComplexLike
from . import outline, report, stored, vertices, wording


class Certificate(SageObject):  # type: ignore[misc]
    r"""
    The proof of an answer, or with ``Unknown`` the report of what was learnt.

    It comes from a function called with ``certificate=True``, or from :meth:`from_json`.
    It prints as a sentence, and :meth:`verify` checks it without any of the code that found it.

    EXAMPLES::

        sage: K = simplicial_complexes.Torus()
        sage: answer, why = K.is_pl_sphere(certificate=True)
        sage: why
        Not a PL 2-sphere: it has Euler characteristic 0
        sage: why.verify(K)
        True
        sage: loads(dumps(why)).verify(K)
        True
    """

    #: Set in a subclass that stands for all the certificates of one claim.
    _own_claim: str | None = None
    _claim: str
    _answer: bool | None
    _dimension: int | None
    _vertices: Sequence[Hashable] | None
    _proof: Node | None
    _links: Sequence[Node] | Callable[[], Sequence[Node]]
    _assumed: bool
    _report: dict[str, Any] | None

    def __init__(self) -> None:
        raise TypeError(
            "a certificate comes from a function called with certificate=True, "
            "or from Certificate.from_json"
        )

    @classmethod
    def _new(
        cls,
        *,
        claim: str,
        answer: bool | None,
        dimension: int | None,
        vertices: Sequence[Hashable] | None,
        proof: Node | None = None,
        links: Sequence[Node] | Callable[[], Sequence[Node]] = (),
        assumed: bool = False,
        report: dict[str, Any] | None = None,
    ) -> Certificate:
        """Wrap a proof, whose values may be arrays or functions that give the value when asked.

        The proof's vertices are positions in ``vertices``, which is ``None`` for a gluing.
        The dimension is ``None`` if the search ended before it had read the complex.
        """
        own = (each for each in Certificate.__subclasses__() if each._own_claim == claim)
        kind = next(own, Certificate if cls._own_claim else cls)
        self: Certificate = kind.__new__(kind)
        self._claim = claim
        self._answer = answer
        self._dimension = dimension
        self._vertices = vertices
        self._proof = proof
        self._links = links
        self._assumed = assumed
        self._report = report
        return self

    @property
    def answer(self) -> Answer:
        r"""
        ``True``, ``False`` or Sage's ``Unknown``.

        EXAMPLES::

            sage: simplicial_complexes.Sphere(4).is_pl_sphere(certificate=True)[1].answer
            True
        """
        return Unknown if self._answer is None else self._answer

    @property
    def claim(self) -> str:
        r"""
        The question that :attr:`answer` answers.

        It is ``"sphere"``, ``"ball"``, ``"manifold"``, ``"manifold_with_boundary"``,
        ``"collapsible"``, ``"simplification"`` or ``"homeomorphism"``.

        EXAMPLES::

            sage: _, why = simplicial_complexes.Torus().is_combinatorial_manifold(certificate=True)
            sage: why.claim, why.answer
            ('manifold', True)
        """
        return self._claim

    @property
    def method(self) -> str:
        r"""
        The step that settled the question.

        This is the name of an ``algorithm``, and ``"bistellar"`` whenever moves came first;
        or ``"elementary"``, ``"low_dimension"``, ``"links"`` or ``"exhaustive"``.
        With ``Unknown`` it is ``"none"``.

        EXAMPLES::

            sage: K = simplicial_complexes.BarnetteSphere()
            sage: K.is_pl_sphere(certificate=True, algorithm="morse")[1].method
            'morse'
        """
        return outline.method(self._claim, self._dimension, self._proof)

    @property
    def trusts(self) -> list[str]:
        r"""
        What the proof leans on beyond the checker: ``"GAP"``, ``"Regina"``, ``"assume_manifold"``.

        The list is worked out from the whole proof, those of the links included.

        EXAMPLES::

            sage: K = simplicial_complexes.Sphere(4)
            sage: K.is_pl_sphere(certificate=True)[1].trusts
            []
            sage: _, why = K.is_pl_sphere(certificate=True, algorithm="morse", assume_manifold=True)
            sage: why.trusts
            ['assume_manifold']
        """
        programs = outline.programs(self._proof, self._link_table())
        return programs + ["assume_manifold"] * self._uses_assumption()

    def verify(
        self,
        K: ComplexLike,
        L: ComplexLike = None,
        *,
        claim: str | None = None,
        timeout: float | None = None,
        assume_manifold: bool = False,
    ) -> bool:
        r"""
        Return whether this certificate proves its :attr:`answer` to its :attr:`claim` for ``K``.

        That is ``False`` if the proof is refused, and also if it could not be checked, for want
        of time, memory or a program. :meth:`refusal` says which. ``Unknown`` has no proof.

        INPUT:

        - ``K`` -- the complex, in any form that :func:`is_pl_sphere` takes
        - ``L`` -- the second complex, for a certificate that compares two
        - ``claim`` -- (default: any) refuse a certificate with another :attr:`claim`
        - ``timeout`` -- (default: none) the number of seconds after which the check is given up
        - ``assume_manifold`` -- whether to grant that ``K`` is a combinatorial manifold;
          a proof that :attr:`trusts` this is refused otherwise

        EXAMPLES::

            sage: K = simplicial_complexes.BarnetteSphere()
            sage: answer, why = K.is_pl_sphere(certificate=True)
            sage: why.verify(K)
            True
            sage: why.verify(simplicial_complexes.BrucknerGrunbaumSphere())
            False

        A proof that the torus is a manifold is a true proof, but not of a sphere::

            sage: T = simplicial_complexes.Torus()
            sage: answer, why = T.is_combinatorial_manifold(certificate=True)
            sage: why.verify(T), why.verify(T, claim="sphere")
            (True, False)
        """
        refusal = self.refusal(K, L, claim=claim, timeout=timeout, assume_manifold=assume_manifold)
        return refusal is None

    def refusal(
        self,
        K: ComplexLike,
        L: ComplexLike = None,
        *,
        claim: str | None = None,
        timeout: float | None = None,
        assume_manifold: bool = False,
    ) -> str | None:
        r"""
        Return why :meth:`verify`, with the same arguments, is ``False``; or ``None`` if it is not.

        If the proof may be right, the text starts with ``"it could not be checked"``.

        EXAMPLES::

            sage: K = simplicial_complexes.BarnetteSphere()
            sage: answer, why = K.is_pl_sphere(certificate=True, algorithm="shelling")
            sage: why.refusal(K) is None
            True
            sage: why.refusal(simplicial_complexes.BrucknerGrunbaumSphere())
            'the shelling does not list every facet exactly once'
            sage: why.refusal(K, timeout=0)
            'it could not be checked: the time ran out'
        """
        if assume_manifold not in (True, False):
            raise TypeError(f"assume_manifold must be True or False, not {assume_manifold!r}")
        if claim is not None and claim not in list(CLAIMS):
            raise ValueError(f"unknown claim {claim!r}; choose among {', '.join(CLAIMS)}")
        try:
            with without_cycle_collection():
                self._check(K, Watch(check_timeout(timeout)), assume_manifold, L, claim)
        except Refusal as refusal:
            return str(refusal)
        except NotChecked as cause:
            return f"it could not be checked: {cause}"
        return None

    def _check(
        self,
        K: ComplexLike,
        watch: Watch,
        assume_manifold: bool,
        L: ComplexLike = None,
        claim: str | None = None,
        ncpus: int | None = None,
    ) -> None:
        """Return if the proof is accepted. Else raise a ``Refusal``, or ``NotChecked``."""
        try:
            if claim not in (None, self._claim):
                raise Refusal(f"the certificate has the claim {self._claim!r}, not {claim!r}")
            if self._answer is None:
                raise Refusal("the answer is Unknown, so there is no proof")
            self._follow_proof(K, L, watch, assume_manifold, ncpus)
        except Refusal as refusal:
            raise Refusal(refusal.explain(self._names().face)) from None
        except OutOfTime:
            raise NotChecked("the time ran out") from None
        except MemoryError as error:
            raise NotChecked(str(error) or "the memory ran out") from None
        except RecursionError:
            raise NotChecked("the certificate is nested too deeply") from None

    def _follow_proof(
        self, K: ComplexLike, L: ComplexLike, watch: Watch, assume_manifold: bool, ncpus: int | None
    ) -> None:
        assumed = self._uses_assumption()
        require(
            assume_manifold or not assumed,
            "the proof assumes a combinatorial manifold; assume_manifold=True grants that",
        )
        require(L is None, "the certificate is about one complex, and two were given")
        complex_ = self._for_checker(K, watch)
        if complex_.dimension != self._dimension:
            raise Refusal(
                f"the certificate is for a complex of dimension {self._dimension}, "
                f"and this one has dimension {complex_.dimension}"
            )
        links, ncpus = self._link_table(), resolve_ncpus(ncpus)
        check(complex_, self._claim, bool(self._answer), self._proof, links, assumed, ncpus)

    def report(self) -> dict[str, Any]:
        r"""
        Return what was learnt on the way to ``Unknown``, and ``{}`` for any other answer.

        OUTPUT: a dictionary with what to try under ``"next"``, and with those of these that
        are known:

        - ``"open_link"`` -- the ``"face"`` whose link is undecided, and the ``"report"`` on it
        - ``"manifold"``, ``"homology_sphere"``, ``"simply_connected"``,
          ``"homeomorphic_to_sphere"`` -- ``True`` if that was shown
        - ``"morse_vector"`` -- the best one found
        - ``"smallest_f_vector"``, ``"smallest_facets"`` -- the smallest complex that moves reached
        - ``"presentation"`` -- of the fundamental group: the number of ``"generators"``, and the
          ``"relators"`` as lists in which ``-i`` is the inverse of generator ``i``
        - ``"skipped"``, ``"timed_out"``, ``"algorithms"``, ``"effort"`` -- what limited the search

        EXAMPLES::

            sage: K = simplicial_complexes.BarnetteSphere()
            sage: answer, why = K.is_pl_sphere(certificate=True, algorithm="homology")
            sage: answer
            Unknown
            sage: why.report()["next"][0]
            'algorithm=None, which allows every step'
        """
        if self._answer is not None:
            return {}
        try:
            return report.as_data(self._report or {}, self._claim, self._dimension, self._names())
        except (AttributeError, LookupError, TypeError, RecursionError):
            raise ValueError("the certificate is damaged: its report cannot be read") from None

    def to_json(self) -> str:
        r"""
        Return the certificate as JSON text. Equal certificates give the same text.

        Vertices that are integers, strings, tuples, sets or simplices are kept. Any other
        vertex is stored as it prints, and :meth:`verify` recognises it by that.

        EXAMPLES::

            sage: answer, why = SimplicialComplex([["a"], ["b"]]).is_pl_sphere(certificate=True)
            sage: import json
            sage: json.loads(why.to_json())["vertices"]
            ['a', 'b']
        """
        labels = None if self._vertices is None else vertices.encode_all(self._vertices)
        return self._write(labels)

    @classmethod
    def from_json(cls, text: str | bytes) -> Certificate:
        r"""
        Read what :meth:`to_json` wrote. Nothing is executed, and nothing is believed yet.

        Text that is no certificate, or one of a newer format, is a ``ValueError``.

        EXAMPLES::

            sage: from sage_spherecog import Certificate
            sage: K = simplicial_complexes.BarnetteSphere()
            sage: text = K.is_pl_sphere(certificate=True)[1].to_json()
            sage: Certificate.from_json(text).verify(K)
            True
            sage: Certificate.from_json("[]")
            Traceback (most recent call last):
            ...
            ValueError: this is not a certificate: its "format" is not "sage-spherecog certificate"
        """
        fields = stored.read(text)
        if fields["vertices"] is not None:
            try:
                fields["vertices"] = list(map(vertices.decode, fields["vertices"]))
            except (ValueError, RecursionError) as cause:
                raise ValueError(f"the certificate is damaged: {cause}") from None
        return cls._new(**fields)

    def _repr_(self) -> str:
        claim, dimension, names = self._claim, self._dimension, self._names()
        if self._answer is None or self._proof is None or dimension is None:
            return report.in_words(self._report or {}, claim, dimension, names)
        assumed = self._uses_assumption()
        return wording.sentence(claim, self._answer, dimension, self._proof, names, assumed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        return self._write(self._encoded_vertices()) == other._write(other._encoded_vertices())

    def __hash__(self) -> int:
        return hash((self._claim, self._answer, self._dimension, self.method))

    def _state(self) -> tuple[str, list[Hashable] | None]:
        labels = self._vertices
        if labels is not None:
            labels = labels.tolist() if hasattr(labels, "tolist") else list(labels)
        return self._write(None), labels

    @classmethod
    def _from_state(cls, text: str, labels: list[Hashable] | None) -> Certificate:
        """Undo ``_state``. Pickles of every release pass these two arguments."""
        return cls._new(**{**stored.read(text), "vertices": labels})

    def _encoded_vertices(self) -> list[Any] | None:
        return None if self._vertices is None else list(map(vertices.encode, self._vertices))

    def _write(self, labels: list[Any] | None) -> str:
        return stored.write(
            {
                "claim": self._claim,
                "answer": self._answer,
                "dimension": self._dimension,
                "vertices": labels,
                "proof": self._proof,
                "links": list(stored.listed_links(self._link_table())),
                "assumed": self._uses_assumption(),
                "report": self._report and report.storable(self._report),
            }
        )

    def _link_table(self) -> Sequence[Node]:
        if callable(self._links):
            self._links = self._links()
        return self._links

    def _uses_assumption(self) -> bool:
        if not self._assumed or self._answer is None:
            return False
        return outline.needs_manifold(self._claim, self._answer, self._proof, self._link_table())

    def _names(self) -> wording.Names:
        return wording.Names(self._vertices, self._claim)

    def _for_checker(self, K: ComplexLike, watch: Watch) -> Complex:
        """Build the checker's own complex. Of the search's packing, nothing is believed."""
        given = (K._gluing or K) if isinstance(K, PackedComplex) else describe(K, watch)
        if isinstance(given, Gluing):
            require(self._vertices is None, "the certificate is not for a gluing, and this is one")
            return Subdivided(given, watch)
        if self._vertices is None:
            raise Refusal("the certificate is for a gluing, and this is a simplicial complex")
        if isinstance(given, PackedComplex):
            blocks = vertices.renumbered(given, self._vertices)
        else:
            blocks = vertices.numbered(given, self._vertices)
        try:
            return Simplicial.generated_by(blocks, watch)
        except ImproperFace as error:
            face = tuple(self._vertices[vertex] for vertex in error.cells[0])
            raise ValueError(f"the facet {face!r} has a vertex twice") from None
