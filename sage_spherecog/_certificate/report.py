"""What was learnt when the answer is ``Unknown``: as data, and in words."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import groupby
from typing import Any

from .stored import plain
from .vertices import escaped
from .wording import Names, counted, statement

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_LETTERS_PRINTED = 40
_LETTERS = "abcdefghijklmnopqrstuvwxyz"


@dataclass(frozen=True, order=True, repr=False)
class NewVertex:
    """A vertex that the search added. It equals none of the user's."""

    name: str

    def __repr__(self) -> str:
        return self.name


def storable(report: dict[str, Any]) -> dict[str, Any]:
    """Leave out an infinite effort, for which JSON has no number."""
    data = {key: value for key, value in report.items() if key != "effort" or value != math.inf}
    if isinstance(link := data.get("open_link"), dict) and isinstance(link.get("report"), dict):
        data["open_link"] = {**link, "report": storable(link["report"])}
    return data


def as_data(
    report: dict[str, Any], claim: str, dimension: int | None, names: Names
) -> dict[str, Any]:
    """Return the report in the user's vertices, with the advice under ``"next"``."""
    data = plain(report)
    return {**_translated(data, names), "next": list(_advice(data, claim, dimension))}


def _translated(data: dict[str, Any], names: Names, face: Sequence[int] = ()) -> dict[str, Any]:
    result = dict(data)
    for key in ("morse_vector", "smallest_f_vector"):
        if data.get(key) is not None:
            result[key] = tuple(data[key])
    if data.get("smallest_facets") is not None:
        result["smallest_facets"] = [_labels(face, names) for face in data["smallest_facets"]]
    if data.get("open_link"):
        face = names.joined(face, data["open_link"]["face"])
        result["open_link"] = {
            "face": _labels(face, names),
            "report": _translated(data["open_link"].get("report") or {}, names, face),
        }
    return result


def _labels(face: list[int], names: Names) -> tuple[Any, ...]:
    """Return the user's vertices. The apex and the vertices made by moves get fresh labels."""
    if names.vertices is None:
        return tuple(face)
    known = range(len(names.vertices))
    return tuple(names.vertices[v] if v in known else NewVertex(names.vertex(v)) for v in face)


def in_words(report: dict[str, Any], claim: str, dimension: int | None, names: Names) -> str:
    heading = f"Unknown whether this is {statement(claim, dimension)}"
    try:
        data = _without_facets(report)
        if data.get("homeomorphic_to_sphere"):
            sphere = f"S{str(dimension).translate(_SUPERSCRIPTS)}"
            coned = "with a cone on its boundary it is " * names.coned
            heading += f": {coned}homeomorphic to {sphere}, PL type open"
        advice = (f"Try {text}." for text in _advice(data, claim, dimension))
        return "\n  ".join(map(escaped, [heading, *_findings(data, names), *advice]))
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, RecursionError):
        return f"{heading}, says a damaged certificate"


def _without_facets(report: dict[str, Any]) -> dict[str, Any]:
    """Expand all but the smallest complex, which may be large and is not printed."""
    data = {k: plain(v) for k, v in report.items() if k not in ("smallest_facets", "open_link")}
    if link := report.get("open_link"):
        inner = _without_facets(link.get("report") or {})
        data["open_link"] = {"face": plain(link["face"]), "report": inner}
    return data


def _findings(data: dict[str, Any], names: Names, face: Sequence[int] = ()) -> Iterator[str]:
    facts = {
        "manifold": "a combinatorial manifold",
        "homology_sphere": "a homology sphere",
        "simply_connected": "simply connected",
    }
    if known := [text for key, text in facts.items() if data.get(key)]:
        yield f"It is {' and '.join(filter(None, [', '.join(known[:-1]), known[-1]]))}."
    if data.get("morse_vector"):
        yield f"The best Morse vector is {tuple(data['morse_vector'])}."
    if data.get("smallest_f_vector"):
        yield f"The smallest complex met has the f-vector {tuple(data['smallest_f_vector'])}."
    if data.get("presentation") and not data.get("simply_connected"):
        yield f"The fundamental group {_presentation(data['presentation'])}."
    for message in data.get("skipped") or ():
        yield f"Skipped: {message}."
    if data.get("timed_out"):
        yield "The time ran out."
    if link := data.get("open_link"):
        face = names.joined(face, link["face"])
        details = [f"  {line}" for line in _findings(link["report"], names, face)]
        if link["report"].get("homeomorphic_to_sphere"):
            details.insert(0, "  It is homeomorphic to a sphere, PL type open.")
        yield f"It is open whether {names.link(face)} is a PL sphere{'.:'[bool(details)]}"
        yield from details


def _presentation(presentation: dict[str, Any]) -> str:
    count, relators = presentation["generators"], presentation["relators"]
    if count <= len(_LETTERS) and sum(map(len, relators)) <= _MOST_LETTERS_PRINTED:
        words = ", ".join(map(_word, relators))
        return f"is < {', '.join(_LETTERS[:count])} | {words} >"
    size = f"{counted(count, 'generator')} and {counted(len(relators), 'relator')}"
    return f"has a presentation with {size}"


def _word(relator: list[int]) -> str:
    powers = [(_LETTERS[abs(g) - 1], len(list(run)) * (g // abs(g))) for g, run in groupby(relator)]
    return "*".join(letter if n == 1 else f"{letter}^{n}" for letter, n in powers) or "1"


def _advice(data: dict[str, Any], claim: str, dimension: int | None) -> Iterator[str]:
    algorithms = data.get("algorithms")
    if data.get("timed_out"):
        yield "a longer timeout"
    if algorithms and not {"morse", "bistellar", "fundamental_group"} <= set(algorithms):
        yield "algorithm=None, which allows every step"
    if data.get("skipped"):
        yield "the skipped steps, once what stopped them is out of the way"
    if not data.get("timed_out"):
        effort = data.get("effort")
        finite = isinstance(effort, (int, float)) and 0 < effort < 10**6
        larger = f"effort={10 * (effort or 0):g}" if finite else "a larger effort"
        yield f"{larger}, or another seed"
    if data.get("open_link") and claim in ("sphere", "ball"):
        yield "assume_manifold=True, if you know that every vertex link is a PL sphere"
    if dimension == 3 and claim in ("sphere", "ball") and find_spec("regina") is None:
        yield "installing Regina, whose algorithm is exact in dimension 3"
