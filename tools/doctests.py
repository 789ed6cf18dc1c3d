"""Run the ``sage:`` examples with the doctester of whichever Sage this interpreter has.

Usage, from the root of the checkout: ``python -m tools.doctests [FILE or FOLDER ...]``.

``sage -t`` would do, but on a distribution's Sage it starts the system's Python and so
misses what is installed in a virtual environment.
"""

from __future__ import annotations

import argparse
import importlib.util
import os
import sys
import tempfile
from pathlib import Path

# The tags of ``# optional - NAME``, and the module that each one needs.
EXTRAS = {"regina": "regina", "dask": "distributed"}


def files_with_examples(paths: list[Path]) -> list[str]:
    """Return the sources that hold an example, since each file costs a process."""
    sources = [
        file for path in paths for file in ([path] if path.is_file() else path.rglob("*.py"))
    ]
    return sorted(str(file) for file in sources if "sage: " in file.read_text(encoding="utf-8"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="by default, the whole package")
    parser.add_argument("--jobs", type=int, default=1, help="files to test at a time")
    arguments = parser.parse_args()
    package = importlib.import_module("tools.doctest_environment").sage_spherecog
    files = files_with_examples(arguments.paths or [Path(package.__file__).parent])
    if not files:
        parser.error("no examples found")

    # The doctester cannot be imported before the rest of Sage.
    from sage.doctest.control import DocTestController, DocTestDefaults

    extras = {tag for tag, module in EXTRAS.items() if importlib.util.find_spec(module)}
    with tempfile.TemporaryDirectory() as folder:
        options = DocTestDefaults(
            environment="tools.doctest_environment",
            force_lib=True,
            long=True,
            nthreads=arguments.jobs,
            optional={"sage"} | extras,
            random_seed=0,
            stats_path=os.path.join(folder, "timings.json"),
            timeout=600,
            warn_long=0,
        )
        return int(DocTestController(options, files).run())


if __name__ == "__main__":
    sys.exit(main())
