"""JSON objects: our own, polymake's, and whatever else has a list of facets in it."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import native
from .errors import BadFaceError, FileFormatError, Source, excerpt
from .lists import check_title
from .patterns import regex
from .polymake import NO_INCIDENCES, boundary, relabel
from .vertices import (
    FACET_KEYS,
    MAX_DEPTH,
    TOO_DEEP,
    FaceList,
    Named,
    face_of,
    integer_faces,
    quoted_twin,
)

Route = tuple[str | int, ...]

_START = regex(r'^[ \t]*+(?=(?:\[\s*+)?\{\s*+"(?:[^"\\\n]|\\.)*+"\s*+:)', re.MULTILINE)
_STRING = regex(r'"(?:[^"\\\n]|\\.)*+"?')
_GAP = regex(r"[\s,:]*+")
_BETWEEN_RECORDS = regex(r"(?:\s|(?:#|//).*+)*+")
_NAME_KEYS = ("id", "name", "_id")
_POLYMAKE_TYPES = regex(r"SimplicialComplex|Array<Set<|Set<Set<|IncidenceMatrix|Polytope")
_POLYMAKE_ARRAYS = regex(r"Array<(\w+::)?(\w*Complex|Polytope|Incidence|(Array|Set)<(\w+::)?Set<)")


def find_records(source: Source) -> int | None:
    """Return where the first JSON object starts, or ``None`` if there is none."""
    match = _START.search(source.text) if '"' in source.text else None
    return match.end() if match else None


def _refuse_nesting(source: Source, start: int) -> None:
    """Refuse deep nesting before ``json``, which recurses, sees it."""
    skeleton = np.frombuffer(_STRING.sub("", source.text[start:]).encode(), dtype=np.uint8)
    opens = (skeleton == ord("[")) | (skeleton == ord("{"))
    marks = np.flatnonzero(opens | (skeleton == ord("]")) | (skeleton == ord("}")))
    too_deep = marks[np.cumsum(np.where(opens[marks], 1, -1)) > MAX_DEPTH]
    if len(too_deep):
        lines = int(np.count_nonzero(skeleton[: too_deep[0]] == ord("\n")))
        raise source.error(source.line_at(start) + lines, TOO_DEEP)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise ValueError(f"the key {excerpt(key)} occurs twice in one object")
        record[key] = value
    return record


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)


class _Document:
    """One JSON value of a file. A *route* is the keys and indices that lead to a part."""

    def __init__(self, source: Source, start: int) -> None:
        self.source, self.start = source, start

    def error(self, route: Route, cause: str) -> FileFormatError:
        """Find the line by reading again, since ``json`` keeps no positions."""
        text, position = self.source.text, self.start

        def step(position: int) -> tuple[Any, int]:
            value, end = _DECODER.raw_decode(text, position)
            return value, after_gap(end)

        def after_gap(position: int) -> int:
            gap = _GAP.match(text, position)
            return gap.end() if gap else position

        for turn in route:
            position = after_gap(position + 1)
            if isinstance(turn, int):
                for _ in range(turn):
                    position = step(position)[1]
            else:
                key, position = step(position)
                while key != turn:
                    key, position = step(step(position)[1])
        return self.source.error_at(position, cause)

    def faces(self, rows: Any, route: Route, *, typed: bool = False) -> FaceList:
        if not isinstance(rows, list):
            raise self.error(route, "expected a list of facets")
        if rows and isinstance(rows[-1], dict) and rows[-1].keys() == {"cols"}:
            rows = rows[:-1]  # polymake ends an incidence matrix with its width
        quick = integer_faces(rows)
        if quick is not None:
            return quick
        faces = []
        for index, row in enumerate(rows):
            self.source.clock.tick()
            try:
                if not isinstance(row, list):
                    raise BadFaceError(f"a facet is a list of vertices, not {excerpt(str(row))}")
                faces.append(face_of(map(native.decode_vertex, row)))
            except BadFaceError as error:
                raise self.error((*route, index), str(error)) from None
        if not typed and (cause := quoted_twin(faces)):
            raise self.error(route, cause)
        return faces

    def record(self, record: dict[str, Any], key: str, route: Route) -> FaceList:
        ours = record.get("format") == native.FORMAT
        faces = self.faces(record[key], (*route, key), typed=ours)
        if key == "VERTICES_IN_FACETS":
            bounded = record.get("BOUNDED") is not False and not record.get("FAR_FACE")
            faces = boundary(self.source, faces, bounded)
        labels = record.get("VERTEX_LABELS", record.get("VERTEX_INDICES"))
        if isinstance(labels, list) and (key == "FACETS" or "VERTEX_LABELS" in record):
            return relabel(faces, labels)
        listed = record.get("vertices")
        if isinstance(listed, list) and all(type(vertex) in (int, str) for vertex in listed):
            used = (
                set().union(*record[key]) if isinstance(faces, np.ndarray) else set().union(*faces)
            )
            if used < set(listed):
                vertex = next(vertex for vertex in listed if vertex not in used)
                cause = (
                    f"the vertex {excerpt(str(vertex))} is in no facet: remove it or give it one"
                )
                raise self.error((*route, "vertices"), cause)
        return faces

    def facet_key(self, record: dict[str, Any], route: Route) -> str | None:
        kind = record.get("format")
        if kind == native.FORMAT and record.get("version") != native.VERSION:
            version = excerpt(str(record.get("version")))
            cause = f"this is version {version} of the format, and only {native.VERSION} is known"
            raise self.error(route, f"{cause}: upgrade sage-spherecog")
        if isinstance(kind, str) and "spherecog" in kind and kind != native.FORMAT:
            raise self.error(route, f"this is a {excerpt(kind)} file, not a complex")
        if isinstance(record.get("VERTICES_IN_FACETS"), list):
            return "VERTICES_IN_FACETS"
        kind = str(record.get("_type"))
        if kind.startswith("polytope::"):
            raise self.error(route, NO_INCIDENCES)
        if "_ns" in record and "_type" in record:
            if not _POLYMAKE_TYPES.search(kind):
                raise self.error(route, f"this is a {excerpt(kind)}, not a simplicial complex")
            if isinstance(record.get("data"), list) and not _POLYMAKE_ARRAYS.search(kind):
                return "data"
        keys = {key.lower(): key for key, value in record.items() if isinstance(value, list)}
        return next((keys[key] for key in FACET_KEYS if key in keys), None)

    def complexes(self, value: Any, route: Route = ()) -> Iterator[Named]:
        name = route[-1] if route and isinstance(route[-1], str) else None
        if isinstance(value, dict):
            if key := self.facet_key(value, route):
                name = next((str(value[k]) for k in _NAME_KEYS if value.get(k) is not None), name)
                yield name, self.record(value, key, route)
                return
            if "_ns" in value and isinstance(value.get("data"), list):
                for index, part in enumerate(value["data"]):
                    place = (*route, "data", index)
                    is_object = isinstance(part, dict)
                    yield from (
                        self.some_complexes(part, place)
                        if is_object
                        else [(None, self.faces(part, place))]
                    )
                return
            for key, part in value.items():
                if key != "_ns":
                    yield from self.complexes(part, (*route, key))
        elif isinstance(value, list) and any(isinstance(part, dict) for part in value):
            for index, part in enumerate(value):
                yield from self.some_complexes(part, (*route, index))
        elif isinstance(value, list) and any(isinstance(part, list) for part in value):
            yield name, self.faces(value, route)

    def some_complexes(self, value: Any, route: Route = ()) -> Iterator[Named]:
        complexes = self.complexes(value, route)
        first = next(complexes, None)
        if first is None:
            raise self.error(route, 'there is no list of facets here: expected the key "facets"')
        yield first
        yield from complexes


def read_records(source: Source) -> Iterator[Named]:
    """Yield the complexes of the JSON values below the title."""
    position = find_records(source) or 0
    check_title(source, position)
    _refuse_nesting(source, position)
    while position < len(source.text):
        try:
            value, end = _DECODER.raw_decode(source.text, position)
        except json.JSONDecodeError as error:
            raise source.error(error.lineno, f"the JSON is damaged: {error.msg}") from None
        except (ValueError, RecursionError) as error:
            raise source.error_at(position, str(error)) from None
        source.clock.tick((end - position) // 10)
        yield from _Document(source, position).some_complexes(value)
        gap = _BETWEEN_RECORDS.match(source.text, end)
        position = gap.end() if gap else end
