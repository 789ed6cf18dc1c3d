"""The XML of polymake 2 and 3, and of simpcomp."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, XMLParser

from .errors import BadFaceError, Source, excerpt
from .lists import parse_lists
from .patterns import regex
from .polymake import NO_INCIDENCES, boundary, relabel
from .vertices import FaceList, Named, Spellings, face_of

DECLARATIONS = "the XML declares a document type or entities, which are never expanded"

_ROOT = regex(r"(?:\s|<\?[^>]*+>|<!--(?s:.*?)-->)*+<(!?[A-Za-z][\w:]*+)[\s/>]")
_CHARACTERS_AT_ONCE = 2**18


def root_of(source: Source) -> str | None:
    """Return the name of the outermost element, if this is XML."""
    match = _ROOT.match(source.text)
    return match and match[1]


def parse_xml(source: Source) -> Element:
    if "<!DOCTYPE" in source.text or "<!ENTITY" in source.text:
        raise source.error(None, DECLARATIONS)
    parser, text = XMLParser(), source.text.lstrip()
    try:
        for start in range(0, len(text), _CHARACTERS_AT_ONCE):
            source.clock.tick(start // 100)
            parser.feed(text[start : start + _CHARACTERS_AT_ONCE])
        root: Element = parser.close()
    except ParseError as error:
        raise source.error(None, f"the XML is damaged or cut short: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _rows(source: Source, matrix: Element) -> FaceList:
    vertex = Spellings().__getitem__
    if not len(matrix) or any(row.tag != "v" or len(row) for row in matrix):
        raise source.error(None, "expected a list of facets in polymake's XML")
    faces = []
    for number, row in enumerate(matrix, 1):
        source.clock.tick()
        try:
            faces.append(face_of(map(vertex, (row.text or "").split())))
        except BadFaceError as error:
            raise source.error(None, f"in facet {number}, {error}") from None
    return faces


def _polymake_object(source: Source, element: Element) -> Named:
    properties = {part.get("name"): part for part in element.findall("property")}
    is_polytope = re.search("Polytope|Cone", element.get("type", ""))
    keys = ("VERTICES_IN_FACETS", *(() if is_polytope else ("FACETS", "INPUT_FACES")))
    key = next((key for key in keys if len(properties.get(key, ()))), None)
    if key is None:
        other = f"this is a {excerpt(element.get('type', ''))} without FACETS"
        raise source.error(None, NO_INCIDENCES if is_polytope else other)
    faces = _rows(source, properties[key][0])

    def words(name: str) -> list[str]:
        part = properties.get(name, Element(name))
        return part.get("value", " ".join(part.itertext())).split()

    if key == "VERTICES_IN_FACETS":
        bounded = words("BOUNDED") not in (["false"], ["0"]) and not words("FAR_FACE")
        faces = boundary(source, faces, bounded)
    labels = words("VERTEX_LABELS") or (words("VERTEX_INDICES") if key == "FACETS" else [])
    return element.get("name"), relabel(faces, labels)


def _polymake(source: Source, root: Element) -> Iterator[Named]:
    if root.tag == "object":
        yield _polymake_object(source, root)
    elif objects := root.findall("object") or root.findall("m/object"):
        yield from (_polymake_object(source, element) for element in objects)
    elif re.search("Set<|IncidenceMatrix", root.get("type", "")):
        for matrix in root.findall("m/m") or root.findall("m"):
            yield None, _rows(source, matrix)
    else:
        raise source.error(None, f"this is a {excerpt(root.get('type', ''))}, not a complex")


def _simpcomp(source: Source, root: Element) -> Iterator[Named]:
    facets = root.findtext("SCFacetsEx") or root.findtext("Facets") or ""
    name = root.findtext("SCName") or root.findtext("Name")
    labels = root.findtext("SCVertices") or root.findtext("VertexLabels") or ""
    for _, faces in parse_lists(source.part(facets)):
        yield name, relabel(faces, re.findall(r'[^\s,\[\]"]+', labels), first=1)


def read_xml(source: Source) -> Iterator[Named]:
    root = parse_xml(source)
    if root.get("type") == "SCSimplicialComplex":
        return _simpcomp(source, root)
    if root.tag in ("object", "data") and root.get("type"):
        return _polymake(source, root)
    cause = f"this is XML with the root {excerpt(root.tag)}"
    raise source.error(1, f"{cause}: only that of polymake, simpcomp, Regina and VTU is read")
