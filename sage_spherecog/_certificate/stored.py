"""The stored form of a certificate: one JSON object, always written with the same bytes."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from .._checker.claims import GOALS
from .._checker.forms import CLAIMS, FORMS
from .._complexes.witnesses import ShelledLinks
from .._runtime.limits import without_cycle_collection
from . import outline

FORMAT = "sage-spherecog certificate"
#: The newest version. A certificate is written in the oldest that has its claim and its rules.
VERSION = max(*CLAIMS.values(), *(form.version for form in FORMS.values()))

_FIELDS: dict[str, tuple[type, ...]] = {
    "claim": (str,),
    "answer": (bool, type(None)),
    "dimension": (int, type(None)),
    "vertices": (list, type(None)),
    "proof": (dict, type(None)),
    "links": (list,),
    "assumed": (bool,),
    "report": (dict, type(None)),
}


def expand(value: Any) -> Any:
    """Take one step from what the search left in a proof towards plain data."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__index__"):
        return int(value)
    if isinstance(value, range):
        return list(value)
    if callable(value):
        return value()
    return float(value)


def listed_links(links: Iterable[Any]) -> Iterator[Any]:
    """Yield the entries of a table of links one by one."""
    for entry in links:
        yield from entry.entries() if isinstance(entry, ShelledLinks) else [entry]


def dumps(value: Any) -> str:
    return json.dumps(value, default=expand, sort_keys=True, separators=(",", ":"))


def plain(value: Any) -> Any:
    """Return ``value`` as it would be read back from JSON."""
    return json.loads(dumps(value))


@without_cycle_collection()
def write(fields: dict[str, Any]) -> str:
    """Return the text, which names its format first so that a file can be recognised."""
    version = outline.version(fields["claim"], fields["proof"], fields["links"])
    return f'{{"format":"{FORMAT}","version":{version},{dumps(fields)[1:]}'


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated key, of which another reader of JSON might keep the other value."""
    data = dict(pairs)
    if len(data) < len(pairs):
        raise ValueError("an object has a key twice")
    return data


@without_cycle_collection()
def read(text: str | bytes) -> dict[str, Any]:
    """Return the fields. What is inside the proof is left for the checker to judge."""
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(f"expected the JSON text of a certificate, not {type(text).__name__}")
    try:
        text = text.removeprefix("\ufeff") if isinstance(text, str) else text
        data = json.loads(text, object_pairs_hook=_object)
    except (ValueError, RecursionError) as cause:
        raise ValueError(f"this is not a certificate: it is not valid JSON ({cause})") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError(f'this is not a certificate: its "format" is not "{FORMAT}"')
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise ValueError("the certificate is damaged: it has no version")
    if version > VERSION:
        raise ValueError(
            f"the certificate has format version {version}, which is newer than the version "
            f"{VERSION} that this sage-spherecog reads; upgrade sage-spherecog"
        )
    for name, types in _FIELDS.items():
        if name not in data or type(data[name]) not in types:
            raise ValueError(f'the certificate is damaged: "{name}" is missing or of a wrong type')
    is_known = (data["claim"], data["answer"] is not False) in GOALS
    if not is_known and data["claim"] != "homeomorphism":
        raise ValueError(f"the certificate is damaged: its claim {data['claim']!r:.60} is unknown")
    if (data["proof"] is None) != (data["answer"] is None):
        raise ValueError("the certificate is damaged: it must have both answer and proof, or none")
    if data["dimension"] is None and data["answer"] is not None:
        raise ValueError("the certificate is damaged: it has an answer but no dimension")
    return {name: data[name] for name in _FIELDS}
