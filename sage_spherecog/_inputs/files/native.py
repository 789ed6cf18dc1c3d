"""Our own format, which keeps the type of every vertex.

It is a JSON object ``{"format": "spherecog-complex", "version": 1, "facets": [...]}``.
A vertex is an integer, a string, a list (a tuple), ``{"set": [...]}`` (a frozenset)
or ``{"simplex": [...]}`` (a Sage ``Simplex``).
"""

from collections.abc import Hashable
from numbers import Integral
from typing import Any

from ..._complexes.labels import sort_key
from ..._runtime.sage import Simplex
from .errors import BadFaceError, excerpt

FORMAT = "spherecog-complex"
VERSION = 1
HEAD = f'{{"format": "{FORMAT}", "version": {VERSION}, "facets": [\n'


def encode_vertex(vertex: Hashable, printed: list[Hashable]) -> Any:
    """Return ``vertex`` as JSON data. What can only be printed is added to ``printed``."""
    if isinstance(vertex, str):
        return vertex
    if isinstance(vertex, Integral):
        return int(vertex)
    if not isinstance(vertex, tuple | frozenset | Simplex):
        printed.append(vertex)
        return str(vertex)
    parts = sorted(vertex, key=sort_key) if isinstance(vertex, frozenset) else vertex
    data = [encode_vertex(part, printed) for part in parts]
    if isinstance(vertex, tuple):
        return data
    return {"set" if isinstance(vertex, frozenset) else "simplex": data}


def decode_vertex(data: Any) -> Hashable:
    if isinstance(data, float) and data.is_integer():
        return int(data)
    if type(data) in (int, str) or (isinstance(data, float) and abs(data) < float("inf")):
        return data  # type: ignore[no-any-return]
    if isinstance(data, list):
        return tuple(map(decode_vertex, data))
    if isinstance(data, dict) and len(data) == 1:
        if isinstance(data.get("set"), list):
            return frozenset(map(decode_vertex, data["set"]))
        if isinstance(data.get("simplex"), list):
            return Simplex(map(decode_vertex, data["simplex"]))  # type: ignore[no-any-return]
    raise BadFaceError(f"{excerpt('null' if data is None else str(data))} is not a vertex")
