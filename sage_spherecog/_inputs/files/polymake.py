"""What polymake's formats share, and the text that its oldest versions saved."""

import re
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from .errors import BadFaceError, Source
from .lists import parse_lists
from .plausibility import Fit, fit
from .vertices import FaceList, Named, Spellings

NO_INCIDENCES = (
    "this polytope has no VERTICES_IN_FACETS: compute them and save it again, "
    "or save its boundary_complex"
)

_FACETS = re.compile(r"^(?:FACETS|INPUT_FACES|VERTICES_IN_FACETS)[ \t]*+\n\s*+(?=\{)", re.MULTILINE)
_SECTION = re.compile(r"^[A-Z][A-Z0-9_.]++[ \t]*+$", re.MULTILINE)
_LABELS = re.compile(r"^VERTEX_LABELS[ \t]*+\n(.*)", re.MULTILINE)


def relabel(faces: FaceList, labels: Sequence[object], first: int = 0) -> FaceList:
    """Replace the vertices from ``first`` on by ``labels``, if those name each one differently."""
    spellings = Spellings()
    try:
        names: dict[Hashable, Hashable] = dict(
            enumerate((spellings[str(x)] for x in labels), first)
        )
    except BadFaceError:
        return faces
    rows = faces.tolist() if isinstance(faces, np.ndarray) else faces
    if len(set(names.values())) < len(names) or set().union(*rows) != names.keys():
        return faces
    return [tuple(map(names.__getitem__, row)) for row in rows]


def boundary(source: Source, facets: FaceList, bounded: bool) -> FaceList:
    """Return the facets of a polytope, having made sure that they are simplices."""
    if not bounded:
        raise source.error(None, "the polyhedron is unbounded, so its boundary is no complex")
    # A facet is a simplex if, without any one of its vertices, it is still a face.
    if fit(source, facets) != Fit.CLOSED and [len(facet) for facet in facets] != [1, 1]:
        cause = "the polytope is not simplicial: pass it to Sage's Polyhedron"
        raise source.error(None, f"{cause}, or save a triangulation of its boundary")
    return facets


def is_polymake_text(source: Source) -> bool:
    text = source.text
    return ("FACETS" in text or "INPUT_FACES" in text) and bool(_FACETS.search(text))


def read_polymake_text(source: Source) -> Iterator[Named]:
    """Read the section of the facets. The other sections are properties of them."""
    text = source.text
    sections = sorted(_FACETS.finditer(text), key=lambda match: match[0][0])
    if not sections:
        raise source.error(None, "the file has no section FACETS")
    if len(sections) > 1 and sections[0][0][0] == sections[1][0][0]:
        raise source.error_at(sections[1].start(), "a second object starts here: split the file")
    start = sections[0].end()
    following = _SECTION.search(text, start)
    labels = _LABELS.search(text)
    section = source.part(text[: following.start()] if following else text)
    for name, faces in parse_lists(section, start):
        if sections[0][0].startswith("VERTICES"):
            faces = boundary(source, faces, not re.search(r"^BOUNDED\s+(0|false)", text, re.M))
        yield name, relabel(faces, labels[1].split()) if labels else faces
