"""polymake's objects: as JSON, and as the text that older versions saved."""

import re
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from .errors import BadFaceError, Source
from .lists import Named, parse_lists
from .vertices import FaceList, Spellings

_FACETS = re.compile(r"^(?:FACETS|INPUT_FACES)[ \t]*+\n\s*+(?=\{)", re.MULTILINE)
_SECTION = re.compile(r"^[A-Z][A-Z0-9_.]++[ \t]*+$", re.MULTILINE)
_LABELS = re.compile(r"^VERTEX_LABELS[ \t]*+\n(.*)", re.MULTILINE)


def relabel(faces: FaceList, labels: Sequence[object]) -> FaceList:
    """Replace the vertices 0, 1, ... by ``labels``, if those name each one differently."""
    spellings = Spellings()
    try:
        names: dict[Hashable, Hashable] = dict(enumerate(spellings[str(x)] for x in labels))
    except BadFaceError:
        return faces
    rows = faces.tolist() if isinstance(faces, np.ndarray) else faces
    if len(set(names.values())) < len(names) or set().union(*rows) != names.keys():
        return faces
    return [tuple(map(names.__getitem__, row)) for row in rows]


def is_polymake_text(source: Source) -> bool:
    text = source.text
    return ("FACETS" in text or "INPUT_FACES" in text) and bool(_FACETS.search(text))


def parse_polymake_text(source: Source) -> Iterator[Named]:
    """Read the section of the facets. The other sections are properties of them."""
    text = source.text
    sections = sorted(_FACETS.finditer(text), key=lambda match: match[0][0])
    if len(sections) > 1 and sections[0][0][0] == sections[1][0][0]:
        raise source.error_at(sections[1].start(), "a second object starts here: split the file")
    start = sections[0].end()
    following = _SECTION.search(text, start)
    labels = _LABELS.search(text)
    section = Source(source.path, text[: following.start()] if following else text)
    for name, faces in parse_lists(section, start):
        yield name, relabel(faces, labels[1].split()) if labels else faces
