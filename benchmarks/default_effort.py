"""What the default effort makes of the hard inputs, without Regina.

SPHERECOG_DATA=FOLDER python -m benchmarks.default_effort
"""

import os
import sys
import time
from pathlib import Path

from sage_spherecog import is_pl_sphere, read_complex
from sage_spherecog._runtime.sage import Unknown

from .hard_spheres import ALL_BUT_REGINA
from .measuring import duration, print_table


def row(path: Path) -> list[str]:
    """Search once, and verify the certificate if there is an answer."""
    K = read_complex(path, packed=True)
    start = time.perf_counter()
    answer, why = is_pl_sphere(K, certificate=True, algorithm=ALL_BUT_REGINA, seed=0, ncpus=2)
    elapsed = time.perf_counter() - start
    if answer is Unknown:
        topological = why.report().get("homeomorphic_to_sphere")
        outcome = "Unknown; homeomorphic to a sphere" if topological else "Unknown"
    else:
        assert why.verify(K)
        outcome = f"{answer}, by {why.method}"
    return [f"`{path.name.split('.')[0]}`", f"{len(K.facets()):,}", outcome, duration(elapsed)]


def main() -> None:
    if "SPHERECOG_DATA" not in os.environ:
        sys.exit("set SPHERECOG_DATA to the folder that holds hard/")
    paths = sorted(Path(os.environ["SPHERECOG_DATA"], "hard").glob("*.txt.xz"))
    print_table("The default effort", ["Complex", "Facets", "Outcome", "Time"], map(row, paths))


if __name__ == "__main__":
    main()
