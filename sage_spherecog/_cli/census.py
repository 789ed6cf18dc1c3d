"""``spherecog census``, and ``spherecog verify`` of its result file."""

import time
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from .._census import records
from .._census.reading import read_items
from .._census.run import Census, check_dimension
from .._census.verification import verify_file
from ..features import dask_feature
from .common import NO, UNDECIDED, YES, announce, input_path, printable

_SECONDS_TO_CONNECT = 15
_MOST_SHOWN = 10


@contextmanager
def _executor(scheduler: str | None) -> Iterator[Any]:
    if scheduler is None:
        yield None
        return
    if not scheduler.strip():
        raise ValueError("--scheduler needs an address, such as tcp://HOST:8786")
    dask_feature.require()
    from distributed import Client

    connect: Any = Client
    with connect(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False) as client:
        if not client.nthreads():
            print(f"Waiting for workers to join {scheduler}", flush=True)
        yield client


def run(arguments: Namespace) -> int:
    start = time.monotonic()
    if arguments.output == "-":
        raise ValueError("the output must be a file, from which a run can resume")
    paths, dimension = map(input_path, arguments.files), check_dimension(arguments.dimension)
    items = read_items(paths, dimension, arguments.format, announce)
    with _executor(arguments.scheduler) as executor:
        census = Census(
            executor=executor,
            output=arguments.output,
            certificate=arguments.certificates,
            check=arguments.check,
            assume_manifold=arguments.assume_manifold,
            effort=arguments.effort,
            timeout=arguments.timeout,
            seed=arguments.seed,
            ncpus=arguments.jobs,
        )
        errors: list[records.Record] = []
        with closing(census.lines(items)) as lines:
            for line in lines:
                if len(errors) < _MOST_SHOWN and b'"answer":"error"' in line:
                    errors.append(records.read(line))
    _summarise(census, time.monotonic() - start)
    for record in errors:
        print(printable(f"{record['name']:.60}: {record['error']:.300}"))
    if census.count("error") > len(errors):
        print(f"... and more errors, in {printable(arguments.output)}")
    return YES


def _summarise(census: Census, seconds: float) -> None:
    total = census.tally.total()
    resumed = f", {census.resumed:,} of them from an earlier run" if census.resumed else ""
    print(f"{total:,} {'record' if total == 1 else 'records'} in {seconds:,.1f} s{resumed}")
    for answer in records.ANSWERS:
        methods = ", ".join(
            f"{method} {count:,}"
            for (given, method), count in census.tally.most_common()
            if given == answer and method
        )
        print(printable(f"{census.count(answer):>11,} {answer:<9}  {methods}".rstrip()))


def verify_results(arguments: Namespace) -> int:
    if arguments.claim not in (None, "sphere"):
        raise ValueError("the records of a census claim only 'sphere'")
    outcomes: Counter[str] = Counter()
    with _executor(arguments.scheduler) as executor:
        verdicts = verify_file(
            arguments.file,
            assume_manifold=arguments.assume_manifold,
            timeout=arguments.timeout,
            executor=executor,
            ncpus=arguments.jobs,
        )
        with closing(verdicts):
            for line, outcome, name, cause in verdicts:
                outcomes[outcome] += 1
                if outcome == "refused" or (cause and outcomes[outcome] <= _MOST_SHOWN):
                    place = f"line {line}" + (f" ({name:.60})" if name else "")
                    cause = cause.replace("assume_manifold=True", "--assume-manifold")
                    print(printable(f"{outcome.capitalize()}: {place}: {cause}"), flush=True)
    for kind, meaning in [
        ("verified", "verified"),
        ("found again", "verified, with a proof found again from the seed"),
        ("found otherwise", "verified, but by another method than the record names"),
        ("open", "undecided or errors, with nothing to check"),
        ("unchecked", "not checked"),
        ("refused", "refused"),
    ]:
        if outcomes[kind]:
            print(f"{outcomes[kind]:>11,} {meaning}")
    return NO if outcomes["refused"] else UNDECIDED if outcomes["unchecked"] else YES
