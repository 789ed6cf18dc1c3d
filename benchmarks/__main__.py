"""Run the benchmarks, and print their tables as Markdown."""

import argparse
import shutil

from sage_spherecog import morse_homology

from . import (
    cores,
    files,
    giants,
    large_beside_polymake,
    libraries,
    octonionic,
    ratios,
    scale,
    small,
    sorting_limit,
    symmetry,
)

PARTS = {
    "ratios": ratios,
    "small": small,
    "scale": scale,
    "cores": cores,
    "giants": giants,
    "files": files,
    "libraries": libraries,
    "limit": sorting_limit,
    "polymake": large_beside_polymake,
    "symmetry": symmetry,
    "octonionic": octonionic,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--limit", type=float, default=150, help="seconds for one measurement")
    arguments = parser.parse_args()
    parts = arguments.parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if {"ratios", "scale", "polymake"} & set(parts) and shutil.which("polymake") is None:
        parser.error("polymake is not on the PATH; on Debian, install the package polymake")
    # Load Sage's homology now, so that no measurement pays for an import.
    morse_homology([[0, 1]])
    for part in parts:
        PARTS[part].run(arguments.limit)


if __name__ == "__main__":
    main()
