"""One large 4-sphere beside polymake, which takes minutes. It gets ten times the limit."""

from functools import partial

from . import peers, ratios, spheres
from .measuring import duration, print_table, seconds

SIZE = (4, 10_000)


def run(limit: float) -> None:
    """Print both times and their ratio."""
    own = seconds(partial(spheres.array, SIZE), ratios.prove_sphere, ratios.RUNS)
    peer = peers.polymake("morse", SIZE, 10 * limit)
    ratio = f"{'over ' * (peer is None)}{(peer or 10 * limit) / own:,.0f}×"
    header = ["Sphere", "Checked answer", "polymake, one Morse round", "Ratio"]
    row = [spheres.name(SIZE), duration(own), duration(peer), ratio]
    print_table("A large sphere beside polymake", header, [row])
