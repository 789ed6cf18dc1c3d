"""Meshes. Their cells are faces, and their points count only as vertices of cells.

meshio reads most formats. OBJ and OFF are read here, since it drops the lines of the one, takes
its negative indices for vertices, and knows only bare triangles in the other.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._runtime import limits, sidecar
from ..._runtime.types import Face
from ...features import mesh_feature
from . import mesh_job
from .decoding import File, as_utf8
from .errors import Source, excerpt, require_extra
from .markup import DECLARATIONS
from .patterns import regex
from .vertices import FaceList, Named, has_repeats

#: meshio's name of a type of cell, and a row of points for each cell.
Cells = list[tuple[str, Any]]

#: A curved simplex lists its corners first.
_CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "tetra": 4}
_OBJ = regex(r"^[ \t]*+v(?:[ \t]++[-+.0-9eE]++){2}", re.MULTILINE)
_OBJ_CELL = regex(r"^[ \t]*+[fl][ \t]++-?[0-9]", re.MULTILINE)
_OFF = regex(r"(?:\s|#.*+)*+(?:ST)?C?N?4?OFF(?:\s|#.*+)*+([0-9]{1,18})\s++([0-9]{1,18}).*+")
_CLAIM = re.compile(
    rb"^(?:element \w+|Vertices|Edges|Triangles|Tetrahedra|POINTS|CELLS|CELL_TYPES|POLYGONS"
    rb"|\$Nodes|\$Elements)\s+([0-9]{1,30})(?: ([0-9]{1,30}))?",
    re.MULTILINE,
)
_PLY_SIZES = {b"char": 1, b"short": 2, b"int": 4, b"float": 4, b"double": 8}


def _faces(source: Source, cells: Cells, points: int, first: int) -> FaceList:
    """Return the simplices, with the points numbered from ``first``.

    A polygon becomes the cone from a new vertex: a diagonal might be an edge already.
    """
    by_type: defaultdict[tuple[str, int], list[NDArray[np.int64]]] = defaultdict(list)
    for kind, rows in cells:
        if not len(rows):
            continue
        stem = kind.rstrip("0123456789")
        if stem not in (*_CORNERS, "quad", "polygon"):
            cause = f"the mesh has cells of the type {kind}, which are no simplices"
            raise source.error(None, f"{cause}: cut them into tetrahedra")
        rows = np.asarray(rows, np.int64)[:, : _CORNERS.get(stem, 4 if stem == "quad" else None)]
        if rows.shape[1] < _CORNERS.get(stem, 1) or rows.min() < 0 or rows.max() >= points:
            raise source.error(None, f"a {stem} names a point that the mesh does not have")
        is_polygon = stem not in _CORNERS and rows.shape[1] > 3
        by_type["polygon" if is_polygon else "simplex", rows.shape[1]].append(rows + first)
    blocks, centre = [], points + first
    for (kind, width), parts in by_type.items():
        rows = np.concatenate(parts)
        source.clock.tick(len(rows))
        if kind == "polygon":
            rows = rows[np.sort(np.unique(np.sort(rows), axis=0, return_index=True)[1])]
            centres = np.arange(centre, centre + len(rows)).repeat(width)
            centre += len(rows)
            rows = np.column_stack([rows.ravel(), np.roll(rows, 1, axis=1).ravel(), centres])
        blocks.append(rows)
    if not blocks:
        raise source.error(None, "the mesh has no cells, only the coordinates of points")
    if any(map(has_repeats, blocks)):
        source.warn(None, "a cell has a point twice, and is read as the face that its points span")
    elif len({block.shape[1] for block in blocks}) == 1:
        return np.concatenate(blocks)
    faces: list[Face] = []
    for block in blocks:
        for start in range(0, len(block), 2**16):
            source.clock.tick(min(len(block), 2**16))
            faces += (tuple(dict.fromkeys(row)) for row in block[start : start + 2**16].tolist())
    return faces


def _polygons(faces: Iterable[Sequence[int]]) -> Cells:
    by_size = defaultdict(list)
    for face in faces:
        by_size[len(face)].append(face)
    return [("polygon", rows) for rows in by_size.values()]


def _indices(source: Source, line: int, words: list[str], points: int) -> list[int]:
    try:
        indices = list(map(int, words))
        if max(map(abs, indices)) <= points:
            return indices
    except ValueError:
        pass
    raise source.error(line, f"{excerpt(' '.join(words))} does not list points of the mesh")


def is_obj(source: Source) -> bool:
    return bool(_OBJ.search(source.text, 0, 100_000) and _OBJ_CELL.search(source.text))


def read_obj(source: Source) -> Iterator[Named]:
    faces: list[Sequence[int]] = []
    points = 0
    for number, line in enumerate(source.text.replace("\\\n", " ").split("\n"), 1):
        source.clock.tick()
        keyword, *words = line.partition("#")[0].split() or [""]
        if keyword == "v":
            points += 1
        elif keyword in ("f", "l", "p"):
            if "/" in line:
                words = [word.partition("/")[0] for word in words]
            indices = _indices(source, number, words, len(source.text))
            face = [index - 1 if index >= 0 else points + index for index in indices]
            if keyword == "f" and len(face) < 3:
                raise source.error(number, "this face of the OBJ mesh is cut short")
            faces += [face] if keyword == "f" else pairwise(face) if keyword == "l" else zip(face)
        elif keyword in ("curv", "surf") or (points and keyword and not keyword[0].isalpha()):
            raise source.error(number, f"{excerpt(line)} is no point, line or face of an OBJ mesh")
    yield None, _faces(source, _polygons(faces), points, 1)


def is_off(source: Source) -> bool:
    return bool(_OFF.match(source.text))


def read_off(source: Source) -> Iterator[Named]:
    if not (header := _OFF.match(source.text)):
        raise source.error(1, "expected OFF, and the numbers of points and faces")
    points, count = int(header[1]), int(header[2])
    lines = enumerate(source.text[header.end() :].split("\n"), source.line_at(header.end()))
    rows = [(number, text) for number, line in lines if (text := line.partition("#")[0].strip())]
    if len(rows) != points + count:
        cause = f"the OFF header claims {points:,} points and {count:,} faces"
        raise source.error(None, f"{cause}, but {len(rows):,} lines follow it")
    faces = []
    for number, text in rows[points:]:
        source.clock.tick()
        size, *words = text.split()
        if not re.fullmatch("[0-9]{1,9}", size) or int(size) > len(words):
            raise source.error(number, "this face of the OFF mesh is cut short")
        faces.append(_indices(source, number, words[: int(size)], points))  # colours may follow
    yield None, _faces(source, _polygons(faces), points, 0)


def _ply_size(kind: bytes) -> int:
    bits = re.search(rb"[0-9]+", kind)
    return int(bits[0]) // 8 if bits else _PLY_SIZES.get(kind.removeprefix(b"u"), 0)


def _bare_ply(source: Source, data: bytes) -> bytes:
    """Drop the faces' colours and the like from a binary file, where meshio would misread them."""
    parts = re.split(rb"(?<=\nend_header)\r?\n", data, maxsplit=1)
    if len(parts) < 2:
        raise source.error(None, "the header of this PLY mesh is cut short")
    head, body = parts[0].replace(b" vertex_index", b" vertex_indices"), parts[1]
    elements = re.findall(rb"element (\w+) ([0-9]+)\s+((?:property .*\n)*)", head)
    if b"format ascii" in head or [name for name, _, _ in elements] != [b"vertex", b"face"]:
        return head + b"\n" + body
    (_, points, of_points), (_, count, of_faces) = elements
    indices, *others = of_faces.splitlines(keepends=True) or [b""]
    if not others or not int(count):
        return head + b"\n" + body
    start = int(points) * sum(map(_ply_size, of_points.split()[1::3]))
    types = re.match(rb"property list (\w+) (\w+) vertex_indices", indices)
    width, ragged = divmod(len(body) - start, int(count))
    if not types or ragged or width < (kept := _ply_size(types[1]) + 3 * _ply_size(types[2])):
        raise source.error(None, "this binary PLY mesh is cut short, or has more than triangles")
    faces = np.frombuffer(body, np.uint8, offset=start).reshape(-1, width)
    if (faces[:, : _ply_size(types[1])].sum(axis=1) != 3).any():
        cause = "this binary PLY mesh has polygons with further properties: save it as text"
        raise source.error(None, cause)
    return head.replace(of_faces, indices) + b"\n" + body[:start] + faces[:, :kept].tobytes()


def _vtk_grid(source: Source, data: bytes) -> bytes:
    """Drop the values on points and cells, and write POLYDATA as a grid, which meshio knows."""
    data = (
        re.split(
            rb"\n(?:POINT|CELL)_DATA [0-9]+\s(?!(?s:.*)\n(?:CELLS|POLYGONS) [0-9])",
            data,
            maxsplit=1,
        )[0]
        + b"\n"
    )
    if not re.search(rb"^DATASET POLYDATA", data[:1000], re.MULTILINE):
        return data
    sections = list(re.finditer(rb"\n(POLYGONS|LINES|VERTICES|TRIANGLE_STRIPS) ([0-9]+) ", data))
    if [section[1] for section in sections] != [b"POLYGONS"]:
        cause = "this VTK mesh has lines, strips or only points: save it as an unstructured grid"
        raise source.error(None, cause)
    count = int(sections[0][2]) - data.startswith(b"# vtk DataFile Version 5")
    binary = re.search(rb"^BINARY", data[:1000], re.MULTILINE)
    types = b"\nCELL_TYPES %d\n" % count + (b"\0\0\0\7" if binary else b"7\n") * count
    start, end = sections[0].span(1)
    head = data[:start].replace(b"DATASET POLYDATA", b"DATASET UNSTRUCTURED_GRID", 1)
    return head + types + b"\nCELLS" + data[end:]


def _one_vtu_piece(source: Source, data: bytes) -> bytes:
    if b"<!DOCTYPE" in data or b"<!ENTITY" in data:
        raise source.error(None, DECLARATIONS)
    if b"<UnstructuredGrid" not in data:
        raise source.error(None, "this VTK file is no unstructured grid: save it as .vtu or .vtk")
    if data.count(b"<Piece ") > 1:
        raise source.error(None, "this VTU mesh is in pieces that share no points: merge them")
    return data


def _whole_stl(source: Source, data: bytes) -> bytes:
    if b"\0" in data[80:]:
        return data
    if b"endsolid" not in data.rstrip()[-1000:]:
        raise source.error(None, "this STL mesh is cut short")
    return re.sub(rb"\n\s*\n", b"\n", data.rstrip())


#: What keeps meshio from misreading a format, or from refusing a good file.
_PREPARATIONS = {"ply": _bare_ply, "stl": _whole_stl, "vtk": _vtk_grid, "vtu": _one_vtu_piece}


@dataclass(frozen=True)
class Mesh:
    """A format that meshio reads, by the name of its module there."""

    module: str
    title: str
    start: bytes
    first_point: int = 0

    def _is_binary_stl(self, file: File) -> bool:
        if self.module != "stl" or len(file.head) < 84 or b"\0" not in file.head[80:]:
            return False
        return len(file.data) == 84 + 50 * int.from_bytes(file.head[80:84], "little")

    def test(self, file: File) -> bool:
        return bool(re.match(self.start, as_utf8(file.head))) or self._is_binary_stl(file)

    def read(self, file: File) -> Iterator[Named]:
        source = file.source([])
        require_extra(mesh_feature, file.name, f"a mesh in the format {self.title}")
        data = file.data if self._is_binary_stl(file) else as_utf8(file.data).lstrip()
        claims = [int(n) for match in _CLAIM.finditer(data) for n in match.groups() if n]
        if max(claims, default=0) > len(data):
            cause = f"this {self.title} mesh claims {max(claims):,} entries, more than it holds"
            raise file.error(cause)
        if prepare := _PREPARATIONS.get(self.module):
            data = prepare(source, data)
        with TemporaryDirectory() as folder:
            # The name is how meshio tells Medit's binary form.
            path = Path(folder, "meshb" if b"\0" in data[:4] else "mesh")
            path.write_bytes(data)
            arguments = f"{mesh_job.__name__}:read", str(path), self.module, limits.memory_limit()
            try:
                found = sidecar.call(*arguments, watch=file.clock.watch, standalone=True)
            except sidecar.SidecarDied as error:
                found = str(error)
        if isinstance(found, str):
            raise file.error(f"this {self.title} mesh is not read: {found}")
        points, cells = found
        count = re.search(rb"\n(?:element face|CELL_TYPES) ([0-9]+)", data)
        if count and int(count[1]) != sum(len(rows) for _, rows in cells):
            raise file.error(f"this {self.title} mesh is cut short")
        yield None, _faces(source, cells, points, self.first_point)


MESHES = (
    Mesh("ply", "PLY", rb"\s*+ply\s++(?:comment.*+\s++)*format "),
    Mesh("gmsh", "Gmsh", rb"\s*+\$(?:MeshFormat|Comments)\r?\n", 1),
    Mesh("vtk", "VTK", rb"\s*+# vtk DataFile Version"),
    Mesh("vtu", "VTU", rb"\s*+<(?s:.*?)(?<=<)VTKFile\s"),
    Mesh(
        "medit",
        "Medit",
        rb"(?:\s|#.*+)*MeshVersionFormatted\s++[0-9]|\x01\0\0\0[\x01-\x04]\0\0\0\x03|\0\0\0\x01\0\0\0[\x01-\x04]",
        1,
    ),
    Mesh("stl", "STL", rb"\s*+solid\b.*+\s++facet normal"),
)
