"""Draw the f-vector against the number of moves."""

from collections.abc import Sequence
from typing import Any

from ..morse.pictures import with_options


def f_vector_lines(stops: Sequence[int], f_vectors: Sequence[Sequence[int]], **options: Any) -> Any:
    """Return a line for each dimension, with its first and last value in the legend."""
    from matplotlib import colormaps
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d

    picture = Graphics()
    columns = list(zip(*f_vectors, strict=True))
    for k, counts in enumerate(columns):
        picture += line2d(
            list(zip(stops, counts, strict=True)),
            rgbcolor=tuple(colormaps["tab10"](k % 10)[:3]),
            thickness=1.5,
            # Dashes let a line of the lower half show through where two nearly agree.
            linestyle="--" if 2 * k >= len(columns) else "-",
            marker="o" if len(stops) < 20 else None,
            legend_label=f"$f_{{{k}}}$: {counts[0]:,} to {counts[-1]:,}",
        )
    # Sage's default weight is one that Matplotlib's font lacks, and warns of.
    picture.set_legend_options(
        loc="best", handlelength=1.5, back_color="white", shadow=False, font_weight="normal"
    )
    defaults = {
        "scale": "semilogy",
        "frame": True,
        "axes": False,
        "axes_labels": ["moves", "faces"],
        "axes_labels_size": 1.1,
        "gridlines": [False, True],
        "figsize": (7, 4),
    }
    return with_options(picture, **{**defaults, **options})
