"""Sort 4-manifolds into classes: some with known classes, and the open cases of the census.

The second run takes six times the limit, so 15 minutes by default. Every link is checked.
"""

import math
import os
import time
from pathlib import Path

from sage_spherecog import pl_classes

from .measuring import duration, print_table

STANDARD_SPHERE = "cPkbbbbaaaaaaaa"


def run(limit: float) -> None:
    folder = Path(os.environ["SPHERECOG_DATA"], "census")
    rows = map(str.split, (folder / "classes.tsv").read_text().splitlines()[1:])
    published = {text: kind for kind, text in rows}
    start = time.perf_counter()
    classes = pl_classes(list(published), dimension=4, timeout=min(60, limit), seed=0, ncpus=2)
    print_table(
        f"Published classes, in {duration(time.perf_counter() - start)}",
        ["Members", "Published as"],
        ([len(names), ", ".join(sorted({published[n] for n in names}))] for names in classes),
    )
    texts = [*(folder / "unknown.sig").read_text().split(), STANDARD_SPHERE]
    classes = pl_classes(texts, dimension=4, effort=math.inf, timeout=6 * limit, seed=0, ncpus=2)
    # The first character of a signature gives the number of simplices.
    print_table(
        f"The paper's open cases and the standard sphere, in {duration(6 * limit)}",
        ["Members", "Smallest member"],
        ([f"{len(names):,}", f"`{min(names)}`"] for names in classes),
    )
