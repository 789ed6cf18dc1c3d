"""Redo the census of the 4-manifold gluings with up to six pentachora, beside the paper's.

    SPHERECOG_DATA=FOLDER python -m benchmarks.census [--jobs 2] [--every N] [--only open]

FOLDER/census holds the signatures as Joswig, Lofano, Lutz and Tsuruga classified them. The *whole*
run takes all of them at the default effort. The *open* run gives each of the paper's open cases
three seconds, and then verifies the certificates.
"""

import argparse
import os
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from sage_spherecog import recognize_all
from sage_spherecog._census.verification import verify_file
from sage_spherecog._inputs.files import read_lines

FILES = {"yes": "spheres.sig.xz", "no": "not_spheres.sig.xz", "undecided": "unknown.sig"}
TITLES = {"yes": "Spheres", "no": "Non-spheres", "undecided": "Open"}
PENTACHORA = (2, 4, 6)

# The paper lists it as a sphere, but its first homology is Z.
MISLABELLED = "gLALQQbacddfeeff0bba2aobrbtbba2ambba"


def signatures(folder: Path, label: str, every: int) -> Iterator[str]:
    return islice(filter(None, read_lines(folder / FILES[label])), 0, None, every)


def pentachora(signature: str) -> int:
    """A signature opens with its number of simplices."""
    return ord(signature[0]) - ord("a")


def print_table(ours: Counter[tuple[str, int]], paper: Counter[tuple[str, int]]) -> None:
    print("| |" + "".join(f" {n} pentachora | paper |" for n in PENTACHORA))
    print("|---|" + "--:|--:|" * len(PENTACHORA))
    for answer, title in TITLES.items():
        cells = (f" {ours[answer, n]:,} | {paper[answer, n]:,} |" for n in PENTACHORA)
        print(f"| {title} |" + "".join(cells))


def whole_census(folder: Path, every: int, jobs: int, output: Path) -> dict[str, str]:
    """Return our answer for each signature, having compared them with the paper's."""
    labels = {name: label for label in FILES for name in signatures(folder, label, every)}
    start, own_start = time.perf_counter(), time.process_time()
    answers, methods = {}, Counter[str]()
    for record in recognize_all(list(labels), dimension=4, seed=0, ncpus=jobs, output=output):
        answers[record["name"]] = record["answer"]
        methods[record["method"] or record["answer"]] += 1
    seconds, own = time.perf_counter() - start, time.process_time() - own_start

    count = len(labels)
    print(f"Whole census: {count:,} gluings in {seconds:,.0f} s with {jobs} workers")
    print(f"  each: {1e3 * seconds * jobs / count:.2f} ms of a worker, ", end="")
    print(f"{1e6 * own / count:.0f} µs of the main process, {output.stat().st_size / count:.0f} B")
    print("  " + ", ".join(f"{method} {number:,}" for method, number in methods.most_common()))
    decided = [name for name, label in labels.items() if label != "undecided"]
    also = [name for name in decided if answers[name] in ("yes", "no")]
    print(f"  of the {len(decided):,} that the paper decided: {len(also) / len(decided):.3%}")
    against = [name for name in also if answers[name] != labels[name]]
    print(f"  against the paper: {', '.join(against) or 'none'}\n")
    print_table(_by_size(answers), _by_size(labels))
    if set(against) - {MISLABELLED} or methods["error"]:
        sys.exit("The census contradicts the paper, or has errors.")
    return answers


def open_cases(folder: Path, every: int, jobs: int, output: Path) -> dict[str, str]:
    """Return our answer for each of the paper's open cases, having verified the proofs."""
    names = list(signatures(folder, "undecided", every))
    options: dict[str, Any] = {"effort": float("inf"), "timeout": 3, "certificate": True}
    start = time.perf_counter()
    run = recognize_all(names, dimension=4, seed=0, ncpus=jobs, output=output, **options)
    answers = {record["name"]: record["answer"] for record in run}
    middle = time.perf_counter()
    outcomes = Counter(verdict.outcome for verdict in verify_file(str(output), ncpus=jobs))
    print(f"\nOpen cases: {len(names):,} in {middle - start:,.0f} s with {jobs} workers")
    print(f"  answers: {dict(Counter(answers.values()))}")
    print(f"  certificates, in {time.perf_counter() - middle:,.0f} s: {dict(outcomes)}")
    if outcomes["refused"] or outcomes["unchecked"]:
        sys.exit("A certificate was not verified.")
    return answers


def _by_size(answers: dict[str, str]) -> Counter[tuple[str, int]]:
    return Counter((answer, pentachora(name)) for name, answer in answers.items())


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every N-th gluing")
    parser.add_argument("--only", choices=["whole", "open"])
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the result files there")
    arguments = parser.parse_args()
    if "SPHERECOG_DATA" not in os.environ:
        parser.error("set SPHERECOG_DATA to the folder that holds census/")
    folder, every, jobs = (
        Path(os.environ["SPHERECOG_DATA"], "census"),
        arguments.every,
        arguments.jobs,
    )

    with tempfile.TemporaryDirectory() as scratch:
        results = arguments.keep or Path(scratch)
        results.mkdir(parents=True, exist_ok=True)
        runs = {"whole": whole_census, "open": open_cases}
        outputs = {
            name: results / f"{name}.jsonl" for name in runs if arguments.only in (None, name)
        }
        for output in filter(Path.exists, outputs.values()):
            parser.error(f"{output} exists, and a resumed run would give a false time")
        answers: dict[str, str] = {}
        for name, output in outputs.items():
            found = runs[name](folder, every, jobs, output)
            answers |= {k: v for k, v in found.items() if v != "undecided" or k not in answers}
    if arguments.only is None:
        labels = {name: label for label in FILES for name in signatures(folder, label, every)}
        print("\nBoth runs together:\n")
        print_table(_by_size(answers), _by_size(labels))


if __name__ == "__main__":
    main()
