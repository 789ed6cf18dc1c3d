"""Write a complex in the format that the file's suffix names."""

import json
import re
import warnings
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._complexes.packed import PackedComplex
from . import native
from .decoding import tidy
from .errors import FileFormatError, Source
from .formats import parse_literally
from .rows import FORMULA

_ROWS_AT_ONCE = 2**15
_PLAIN_WORD = re.compile(r"[\w.+-]+")


def _word(data: Any) -> str:
    text = str(data)
    return text if _PLAIN_WORD.fullmatch(text) else '"' + text.replace('"', '""') + '"'


def _cell(data: Any) -> str:
    """Keep a spreadsheet from running a vertex as a formula, by an apostrophe before it.

    The space after it tells that apostrophe from a vertex's own, since no vertex ends in one.
    """
    is_formula = isinstance(data, str) and data.startswith(FORMULA)
    return _word(f"'{data} " if is_formula else data)


def _mathematica(data: Any) -> str:
    if isinstance(data, list):
        return "{" + ",".join(map(_mathematica, data)) + "}"
    return json.dumps(data, ensure_ascii=False)


def _gap(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False)


@dataclass(frozen=True)
class _Layout:
    """The text before the facets, round each, between two, and after them."""

    spell: Callable[[Any], str]
    separator: str
    head: str = ""
    row: str = "{}"
    between: str = "\n"
    tail: str = "\n"

    def text(self, K: PackedComplex, vertices: list[Any]) -> Iterator[str]:
        words = np.array([self.spell(vertex) for vertex in vertices], dtype=object)
        yield self.head
        between = ""
        for block in K._blocks:
            for start in range(0, len(block), _ROWS_AT_ONCE):
                rows = map(
                    self.separator.join, words[block[start : start + _ROWS_AT_ONCE]].tolist()
                )
                yield between + self.between.join(map(self.row.format, rows))
                between = self.between
        yield self.tail


_NATIVE = _Layout(json.dumps, ", ", native.HEAD, "[{}]", ",\n", "\n]}\n")
_GAP = _Layout(_gap, ",", "facets:=[\n", "[{}]", ",\n", "\n];\n")
_MATHEMATICA = _Layout(_mathematica, ",", "{\n", "{{{}}}", ",\n", "\n}\n")
_SPACES = _Layout(_word, " ")
_LAYOUTS = {
    ".json": _NATIVE,
    ".g": _GAP,
    ".gap": _GAP,
    ".m": _MATHEMATICA,
    ".wl": _MATHEMATICA,
    ".csv": _Layout(_cell, ","),
    ".tsv": _Layout(_cell, "\t"),
}


def _polymake_text(K: PackedComplex, vertices: list[Any]) -> Iterator[str]:
    """polymake numbers the vertices from 0, and keeps their labels apart, as strings."""
    head = {
        "_ns": {"polymake": ["https://polymake.org", "4.0"]},
        "_type": "topaz::SimplicialComplex",
        "VERTEX_LABELS": list(map(str, vertices)),
    }
    layout = _Layout(str, ",", json.dumps(head)[:-1] + ', "FACETS": [\n', "[{}]", ",\n", "\n]}\n")
    return layout.text(K, list(range(len(vertices))))


def _reads_back(text: str, K: PackedComplex, vertices: list[Any]) -> bool:
    draft = Source("", tidy(text), held=[])
    try:
        found = [faces for _, faces in parse_literally(draft)]
    except FileFormatError:
        return False
    expected = PackedComplex._from_rows(K._blocks, list(map(native.decode_vertex, vertices)))
    printable = text.replace("\n", "").replace("\t", "").isprintable()
    return printable and not draft.held and list(map(PackedComplex, found)) == [expected]


def _encoded_vertices(K: PackedComplex) -> list[Any]:
    printed: list[Hashable] = []
    vertices = [native.encode_vertex(vertex, printed) for vertex in K._labels]
    if printed:
        kind = type(printed[0]).__name__
        if len(set(map(native.decode_vertex, vertices))) < len(vertices):
            raise ValueError(f"two vertices print alike, and a file cannot hold a {kind}: relabel")
        message = f"vertices of type {kind}, such as {printed[0]}, are written as strings"
        warnings.warn(message, stacklevel=4)
    return vertices


def as_text(K: PackedComplex, suffix: str) -> Iterator[str]:
    """Return the pieces of a file with this suffix that gives ``K`` back."""
    vertices = _encoded_vertices(K)
    layout = _LAYOUTS.get(suffix, _SPACES)
    pieces = _polymake_text(K, vertices) if suffix == ".top" else layout.text(K, vertices)
    plain = len(K._blocks) == 1 and all(type(v) is int and abs(v) < 2**63 for v in vertices)
    if layout is _NATIVE or plain:
        return pieces
    text = "".join(pieces)
    if _reads_back(text, K, vertices):
        return iter([text])
    if suffix == ".top" or suffix in _LAYOUTS:
        raise ValueError(
            f"a {suffix} file would not give this complex back with the same vertices: "
            "write a .json file, or relabel the vertices with integers"
        )
    return _NATIVE.text(K, vertices)
