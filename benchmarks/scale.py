"""How time and memory grow with the input, and the picture of it."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from . import peers, ratios, spheres
from .measuring import duration, forget_peak, isolated, memory, print_table, seconds
from .spheres import Size

THREE_SPHERES = [(3, n) for n in (1_000, 3_000, 10_000, 30_000, 100_000, 1_000_000)]
LARGEST = [(4, 10_000), (5, 1_000), (6, 500)]
# Beyond this, polymake needs minutes.
MOST_FACETS_FOR_POLYMAKE = 100_000
PICTURE = Path("build/benchmarks/growth.png")

Curve = list[tuple[int, float]]


def _time_and_memory(size: Size) -> tuple[float, int]:
    facets = spheres.array(size)
    before = forget_peak()
    ratios.prove_sphere(facets, 0)
    peak = memory("VmHWM") - before
    return seconds(partial(spheres.array, size), ratios.prove_sphere, ratios.RUNS), peak


def _rows(limit: float, curves: dict[str, Curve]) -> Iterator[list[str]]:
    for size in THREE_SPHERES + LARGEST:
        count = len(spheres.facets(size))
        time, peak = isolated(partial(_time_and_memory, size), limit) or (None, 0)
        tried = count <= MOST_FACETS_FOR_POLYMAKE
        peer = peers.polymake("morse", size, limit) if tried else None
        for curve, point in zip(curves.values(), (time, peer), strict=True):
            if point is not None and size in THREE_SPHERES:
                curve.append((count, point))
        yield [
            spheres.name(size),
            f"{count:,}",
            duration(time),
            f"{peak / count:.0f}",
            duration(peer) if tried else "not run",
        ]


def _draw(curves: dict[str, Curve]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    for label, points in curves.items():
        axes.loglog(*zip(*points, strict=True), marker="o", label=label)
    axes.set(xlabel="facets of a random 3-sphere", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    PICTURE.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(PICTURE, dpi=110)


def run(limit: float) -> None:
    """Print the table of large spheres, and draw the log-log plot."""
    curves: dict[str, Curve] = {"is_pl_sphere, full proof": [], "polymake, one Morse round": []}
    header = ["Sphere", "Facets", "`is_pl_sphere` on an array", "Bytes a facet", "polymake"]
    print_table("Growth", header, _rows(limit, curves))
    _draw(curves)
    print(f"\nThe plot is in {PICTURE}.")
