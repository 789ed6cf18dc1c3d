"""Check every answer in a result file.

A record holds its complex, so the file is all that is needed. A record without a certificate can
still be checked if it holds a signature: its seed leads to the proof again.
"""

import json
import os
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any, Literal, NamedTuple

from .._certificate import Certificate
from .._runtime.progress import Bar
from ..recognition import is_pl_sphere
from . import records
from .dispatch import Dispatcher, Task
from .executors import Workers
from .inputs import fingerprint, restore
from .ledger import is_cut_short, lines_of


class Verdict(NamedTuple):
    """``open`` is for the records that claim nothing: undecided ones and errors."""

    line: int
    outcome: Literal["verified", "found again", "open", "unchecked", "refused"]
    name: str = ""
    cause: str = ""


class _Line(NamedTuple):
    number: int
    text: bytes
    assume_manifold: bool


def is_result_file(path: str) -> bool:
    """Look at the file's start, unless it is a pipe, which can be read only once."""
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        return False
    with open(path, "rb") as file:
        return f'"{records.FORMAT}"'.encode() in file.readline(4096)


def verify_file(
    path: str,
    *,
    assume_manifold: bool = False,
    executor: Any = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Generator[Verdict, None, None]:
    """Yield the verdict on each line, in order."""

    def tasks() -> Iterator[Task]:
        for number, text in enumerate(lines_of(file), 1):
            if text.strip():
                yield Task(_Line(number, text, assume_manifold), len(text))

    with open(path, "rb") as file, Bar(progress, None, "verify", " records") as bar:
        dispatcher = Dispatcher(
            tasks(),
            check_line,
            Workers(executor, ncpus),
            finished=lambda done: bar.update(len(done)),
            give_up=lambda task, cause: Verdict(task.argument.number, "unchecked", cause=cause),
        )
        with closing(dispatcher.in_order()) as done:
            yield from (task.result for task in done)


def check_line(line: _Line) -> Verdict:
    try:
        record = records.read(line.text)
    except ValueError as cause:
        if is_cut_short(line.text, line.number):
            return Verdict(line.number, "unchecked", cause="it is cut short; resume the census")
        return Verdict(line.number, "refused", cause=str(cause))
    verdict = Verdict(line.number, "open", record["name"])
    if record["answer"] not in records.DECIDED:
        return verdict
    try:
        _check_record(record, line.assume_manifold)
    except (_NoProof, MemoryError, RuntimeError) as cause:
        return verdict._replace(outcome="unchecked", cause=str(cause))
    except (TypeError, ValueError) as cause:
        return verdict._replace(outcome="refused", cause=str(cause))
    return verdict._replace(outcome="verified" if "certificate" in record else "found again")


class _NoProof(Exception):
    """The answer may be right, but the record has no proof of it."""


def _check_record(record: records.Record, assume_manifold: bool) -> None:
    advice = "run the census again with --certificates"
    if "input" not in record:
        raise _NoProof(f"it has no certificate; {advice}")
    given = restore(record["input"])
    if fingerprint(record["name"], given)[0] != record["digest"]:
        raise ValueError("its name or its complex was changed after the census")
    K = given.packed()
    if "certificate" in record:
        why = Certificate.from_json(json.dumps(record["certificate"]))
    else:
        options = records.Settings.of(record).for_replay()._asdict()
        _, why = is_pl_sphere(
            K, certificate=True, seed=record["seed"], ncpus=1, progress=False, **options
        )
        if why._answer is None:
            raise _NoProof(f"it has no certificate, and none was found again; {advice}")
    if why._claim != "sphere":
        raise ValueError("its certificate is not about being a sphere")
    if why._answer is not (record["answer"] == "yes"):
        raise ValueError(f"it says {record['answer']}, but the certificate says {why.answer}")
    if (refusal := why.refusal(K, assume_manifold=assume_manifold)) is not None:
        raise ValueError(refusal)
