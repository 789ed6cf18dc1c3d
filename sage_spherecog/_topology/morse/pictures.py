"""Draw a matching on its Hasse diagram, and a spectrum as bars."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._runtime.types import Face, IntArray
from .matching import Matching, Vector
from .tables import commonest

_MOST_FACES = 2000
_MOST_LETTERS_IN_A_ROW = 130
_MOST_BARS = 15

_BLUE, _RED, _GREY = "#0b62a4", "#c8321e", "#c4c4c4"


def hasse_diagram(
    matching: Matching, name: Callable[[int, IntArray], list[Face]], labels: bool | None
) -> Any:
    """Return the Hasse diagram, with an arrow on each pair and the critical faces in red."""
    from sage.plot.arrow import arrow2d
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    faces = matching.faces
    if faces.dimension < 0:
        return Graphics()
    if sum(faces.f_vector) > _MOST_FACES:
        raise ValueError(
            f"the Hasse diagram has {sum(faces.f_vector):,} faces, and at most {_MOST_FACES:,} "
            "can be drawn; try critical_faces() or stuck_subcomplex()"
        )
    texts = _face_texts(
        [name(k, np.arange(n, dtype=np.int32)) for k, n in enumerate(faces.f_vector)]
    )
    letters = max(len(row) * (3 + max(map(len, row))) for row in texts)
    if labels is None:
        labels = letters <= _MOST_LETTERS_IN_A_ROW
    across = _positions(matching)

    # One line with gaps draws far sooner than a line for each incidence.
    incidences = [
        point
        for k in range(1, faces.dimension + 1)
        for cell, row in enumerate(faces.boundary[k].tolist())
        for face in row
        for point in [(across[k][cell], k), (across[k - 1][face], k - 1), (np.nan, np.nan)]
    ]
    picture = line2d(incidences, color=_GREY, thickness=0.7, zorder=1)
    for k, steps in enumerate(matching.steps):
        for cell, free in steps.tolist():
            if free >= 0:
                ends = (across[k - 1][free], k - 1), (across[k][cell], k)
                gap = 22 if labels else 6
                picture += arrow2d(*ends, color=_BLUE, width=1.4, arrowsize=2, arrowshorten=gap)
        critical = set(matching.critical(k).tolist())
        for cell, x in enumerate(across[k]):
            colour = _RED if cell in critical else "black"
            if labels:
                picture += _boxed(texts[k][cell], (x, k), colour, filled=cell in critical)
            else:
                picture += point2d(
                    [(x, k)], color=colour, size=60 if cell in critical else 12, zorder=5
                )
    picture.set_axes_range(0, 1, -0.15, faces.dimension + 0.15)
    width = max(4.0, 0.085 * letters) if labels else 10.0
    return with_options(picture, axes=False, figsize=(width, 1 + 1.3 * faces.dimension))


def _face_texts(levels: list[list[Face]]) -> list[list[str]]:
    """Write a face as 123 if every vertex is one letter long, and otherwise with commas."""
    short = all(len(face) == len(str(face[0])) == 1 for face in levels[0])
    return [[("" if short else ",").join(map(str, face)) for face in level] for level in levels]


def _positions(matching: Matching) -> list[NDArray[np.float64]]:
    """Spread each level evenly over [0, 1], sorted by the centres of the faces' boundaries."""
    across: list[NDArray[np.float64]] = []
    for k, count in enumerate(matching.faces.f_vector):
        centres = across[-1][matching.faces.boundary[k]].mean(axis=1) if k else np.arange(count)
        across.append((np.argsort(np.argsort(centres.round(9), kind="stable")) + 0.5) / count)
    return across


def _boxed(words: str, place: tuple[float, float], colour: str, filled: bool) -> Any:
    from sage.plot.text import text

    box = {"boxstyle": "round,pad=0.25", "fc": colour if filled else "white", "ec": colour}
    # Matplotlib would read what stands between two dollar signs as a formula.
    words = words.replace("$", r"\$")
    ink = "white" if filled else colour
    return text(words, place, color=ink, fontsize=9, bounding_box=box, zorder=5)


def bar_chart(spectrum: Mapping[Vector, int]) -> Any:
    """Return a bar for each vector, under its name and count."""
    from sage.plot.graphics import Graphics
    from sage.plot.polygon import polygon2d
    from sage.plot.text import text

    bars = commonest(spectrum, _MOST_BARS)
    rounds = sum(count for _, count in bars)
    picture = Graphics()
    for row, (name, count) in enumerate(bars):
        for length, colour in (1, "#ececec"), (count / rounds, _BLUE):
            corners = [(0, -row), (length, -row), (length, -row - 0.35), (0, -row - 0.35)]
            picture += polygon2d(corners, color=colour)
        for words, x, side in (name, 0, "left"), (f"{count:,} of {rounds:,}", 1, "right"):
            picture += text(words, (x, 0.22 - row), color="black", horizontal_alignment=side)
    picture.set_axes_range(0, 1, 0.5 - max(1, len(bars)), 0.5)
    width = max([6.0, *(2 + 0.075 * len(name) for name, _ in bars)])
    return with_options(picture, axes=False, figsize=(width, 0.4 + 0.45 * len(bars)))


def with_options(picture: Any, **options: Any) -> Any:
    """Return ``picture``, set to be shown with these options of Sage's ``show``."""
    picture.set_aspect_ratio("automatic")
    picture._set_extra_kwds({**picture._extra_kwds, "aspect_ratio": "automatic", **options})
    return picture
