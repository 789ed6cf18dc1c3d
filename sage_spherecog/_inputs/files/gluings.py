"""Gluings of simplices: Regina's and SnapPea's files, and lists of isomorphism signatures."""

import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from ..._complexes.gluing import Gluing, facet_join
from ..._runtime import sidecar
from ...features import regina_feature
from . import regina_job
from .errors import Source, excerpt, require_extra
from .markup import parse_xml, root_of
from .vertices import NamedGluing

_SNAPPEA = re.compile(
    r"\s*+% [Tt]riangulation\n(?:.*\n){1,3}?\s*+(?:\w+_solution|not_attempted|\d+\n\s*\t)"
)
_CUSP = re.compile(r"^\s*+(?:torus|Klein) ++(\S++) ++(\S++)", re.MULTILINE)
_SIMPLICES = ("simplex", "triangle", "tet", "pent")
_LISTS = ("tri", "simplices", "triangles", "tetrahedra", "pentachora")
_SIZES = ("size", "ntriangles", "ntet", "npent")
_SIGNATURE_LINE = re.compile(r"""[\s,;"']*+([^\s,;:"'#]*+)[\s,;:"']*+(.*)""")


def split_signature(line: str) -> tuple[str, str]:
    """Return the signature on a line, if any, and its name: what follows it, or itself."""
    match = _SIGNATURE_LINE.match(line)
    assert match is not None
    if not re.fullmatch(r"[\w+.-]*", match[1]):
        return (line.strip(),) * 2  # an error, which shows the whole line
    # Regina's names may hold a #, as in "L(3,1) : #1" and "RP3 # RP3".
    name = "" if match[2].startswith("#") else match[2].strip(" \t,;\"'")
    return match[1], name or match[1]


def _ask_regina(source: Source, what: str, snappea: bool) -> list[regina_job.Table]:
    require_extra(regina_feature, source.path, what)
    with TemporaryDirectory() as folder:
        path = Path(folder, "triangulation")
        path.write_text(source.text.lstrip(), "utf-8")
        try:
            target, watch = f"{regina_job.__name__}:read", source.clock.watch
            return sidecar.call(target, str(path), snappea, watch=watch, standalone=True)  # type: ignore[no-any-return]
        except sidecar.SidecarDied:
            return []


def _gluing(table: regina_job.Table) -> NamedGluing:
    label, dimension, simplices = table
    joins = [
        facet_join(number, facet, *glued)
        for number, simplex in enumerate(simplices)
        for facet, glued in enumerate(simplex)
        if glued and (number, facet) < (glued[0], glued[1][facet])
    ]
    return label or None, Gluing((dimension + 1,) * len(simplices), tuple(joins))


def is_regina(source: Source) -> bool:
    return root_of(source) in ("regina", "reginadata")


def read_regina(source: Source) -> Iterator[NamedGluing]:
    """Regina passes over what is damaged, so its result is held against the file's own counts."""
    root, partners = parse_xml(source), []
    for hidden in root.findall(".//anon"):
        hidden.clear()
    for element in root.iter():
        simplices = [part for part in element if part.tag in _SIMPLICES]
        claims = [element.attrib[key] for key in _SIZES if key in element.attrib]
        if element.tag in _LISTS and claims and claims[0] != str(len(simplices)):
            cause = f"a triangulation claims {excerpt(claims[0])} simplices"
            raise source.error(None, f"{cause}, but has {len(simplices)}")
        partners += [(simplex.text or "").split()[::2] for simplex in simplices]
        if element.tag == "snappea":
            cause = "this Regina file holds a SnapPea triangulation, which may have Dehn fillings"
            raise source.error(None, f"{cause}: convert it to Regina's own")
    found = _ask_regina(source, "a Regina file", snappea=False)
    read = (simplex for _, _, simplices_read in found for simplex in simplices_read)
    if partners != [[str(glued[0] if glued else -1) for glued in simplex] for simplex in read]:
        raise source.error(None, "the gluings in this Regina file are damaged")
    if not found:
        raise source.error(None, "this Regina file holds no triangulation")
    yield from map(_gluing, found)


def is_snappea(source: Source) -> bool:
    return bool(_SNAPPEA.match(source.text))


def read_snappea(source: Source) -> Iterator[NamedGluing]:
    for cusp in _CUSP.finditer(source.text):
        if (cusp[1] + cusp[2]).strip("-+0."):
            cause = "this SnapPea file has a Dehn filling, which its tetrahedra do not show"
            raise source.error_at(cusp.start(1), f"{cause}: save its filled_triangulation()")
    count = re.search(r"^\s*+([0-9]++)[ \t]*+$", source.text, re.MULTILINE)
    permutations = re.findall(r"^[ \t]*+[0-3]{4}(?:[ \t]++[0-3]{4}){3}[ \t]*+$", source.text, re.M)
    tables = []
    if count and permutations and count[1] == str(len(permutations)):
        tables = _ask_regina(source, "a SnapPea file", snappea=True)
    if not tables:
        raise source.error(
            None,
            "this table of gluings starts like a SnapPea file, but is cut short or not of "
            "dimension 3: save it from Regina as .rga, or give its isomorphism signature",
        )
    yield _gluing(tables[0])
