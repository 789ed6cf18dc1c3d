"""Run the benchmarks, and print their tables as Markdown."""

import argparse
import os
import shutil

from sage_spherecog import morse_homology

from . import (
    checking,
    classes,
    cores,
    files,
    four_spheres,
    giants,
    large_beside_polymake,
    libraries,
    octonionic,
    ratios,
    scale,
    shrinking,
    small,
    sorting_limit,
    symmetry,
)

PARTS = {
    "ratios": ratios,
    "checking": checking,
    "small": small,
    "scale": scale,
    "cores": cores,
    "giants": giants,
    "files": files,
    "libraries": libraries,
    "limit": sorting_limit,
    "symmetry": symmetry,
    "octonionic": octonionic,
}
#: These take from five minutes to an hour each, and run only when they are named.
LONG_PARTS = {
    "polymake": large_beside_polymake,
    "shrinking": shrinking,
    "four_spheres": four_spheres,
    "classes": classes,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        help=f"any of {', '.join(PARTS)}, which are the default; or {', '.join(LONG_PARTS)}",
    )
    parser.add_argument("--limit", type=float, default=150, help="seconds for one measurement")
    arguments = parser.parse_args()
    parts = arguments.parts or list(PARTS)
    if unknown := set(parts) - {*PARTS, *LONG_PARTS}:
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if {"ratios", "scale", "polymake"} & set(parts) and shutil.which("polymake") is None:
        parser.error("polymake is not on the PATH; on Debian, install the package polymake")
    if {"shrinking", "four_spheres", "classes"} & set(parts) and "SPHERECOG_DATA" not in os.environ:
        parser.error("set SPHERECOG_DATA to the folder of test data")
    # Load Sage's homology now, so that no measurement pays for an import.
    morse_homology([[0, 1]])
    for part in parts:
        (PARTS | LONG_PARTS)[part].run(arguments.limit)


if __name__ == "__main__":
    main()
