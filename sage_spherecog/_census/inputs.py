"""A complex as plain data, which can be sent to a worker, hashed, and stored beside its proof."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from .._certificate import vertices
from .._complexes.gluing import Gluing
from .._complexes.packed import PackedComplex
from .._complexes.signature import decode
from .._inputs.objects import pack
from .._runtime.types import ComplexLike, IntArray


class Signature(NamedTuple):
    """An isomorphism signature. Only the worker decodes it."""

    text: str
    dimension: int

    def content(self) -> Iterator[bytes]:
        yield json.dumps(["signature", self.text, self.dimension]).encode()

    def packed(self) -> PackedComplex:
        return PackedComplex.from_signature(self.text, self.dimension)

    def stored(self) -> dict[str, Any]:
        return {"signature": self.text, "dimension": self.dimension}


def named_gluing(name: str, dimension: int) -> PackedComplex | None:
    """Return the gluing whose signature is ``name``, in this dimension or in a usual one."""
    for each in (dimension, 3, 4):
        with suppress(ValueError):
            if (gluing := decode(name, each)).joins:
                return PackedComplex._from_gluing(gluing)
    return None


class Facets(NamedTuple):
    """A simplicial complex. The user's vertices are JSON, since they need not be picklable."""

    blocks: list[IntArray]
    labels: str

    def content(self) -> Iterator[bytes]:
        yield json.dumps(["facets", self.labels, [block.shape for block in self.blocks]]).encode()
        for block in self.blocks:
            yield block.astype("<i4", copy=False).tobytes()

    def packed(self) -> PackedComplex:
        labels = json.loads(self.labels)
        # The numbering stays as it is, so that a seed means the same here as in the user's session.
        K = PackedComplex._from_rows(self.blocks, range(len(labels)))
        K._labels = list(map(vertices.decode, labels))
        return K

    def stored(self) -> dict[str, Any]:
        rows = [row for block in self.blocks for row in block.tolist()]
        return {"vertices": json.loads(self.labels), "facets": rows}


class Glued(NamedTuple):
    """A Delta-complex or a Regina triangulation."""

    gluing: Gluing

    def content(self) -> Iterator[bytes]:
        yield json.dumps(["gluing", self.gluing.sizes, self.gluing.joins]).encode()

    def packed(self) -> PackedComplex:
        return PackedComplex._from_gluing(self.gluing)

    def stored(self) -> dict[str, Any]:
        return self.gluing.to_data()


Input: TypeAlias = Signature | Facets | Glued


def as_input(K: ComplexLike) -> Input:
    """Return anything that ``is_pl_sphere`` takes as plain data."""
    if isinstance(K, Signature):
        return K
    packed = pack(K)
    if packed._gluing is not None:
        return Glued(packed._gluing)
    return Facets(packed._blocks, json.dumps(list(map(vertices.encode, packed._labels))))


def restore(data: Any) -> Input:
    """Undo ``stored``, believing nothing."""
    match data:
        case {"signature": str(text), "dimension": int(dimension)}:
            return Signature(text, dimension)
        case {"vertices": list(labels), "facets": list(rows)}:
            packed = PackedComplex(rows or [[]])
            if list(packed._labels) == list(range(len(labels))):
                return Facets(packed._blocks, json.dumps(labels))
        case {"sizes": _, "joins": _}:
            return Glued(Gluing.from_data(data))
    raise ValueError("the stored complex is damaged")


def fingerprint(name: str, given: Input) -> tuple[str, int]:
    """Return the digest by which a later run knows this item again, and its size in bytes."""
    digest, size = hashlib.blake2b(json.dumps(name).encode(), digest_size=16), 0
    for piece in given.content():
        digest.update(piece)
        size += len(piece)
    return digest.hexdigest(), size
