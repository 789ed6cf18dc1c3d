"""Check every answer in a result file.

A record holds its complex, so the file is all that is needed. A record without a certificate can
still be checked if it holds a signature: its proof is searched for again. That search may differ
from the one that made the record, so only a proof of the opposite refuses it.
"""

import json
import os
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any, Literal, NamedTuple

from .._certificate import Certificate
from .._checker.witness import NotChecked, Refusal
from .._complexes.packed import PackedComplex
from .._kernels.watch import Watch
from .._runtime.progress import Bar
from .._runtime.sage import Unknown
from . import records
from .dispatch import Dispatcher, Task
from .executors import Workers
from .inputs import Signature, fingerprint, named_gluing, restore
from .ledger import is_cut_short, lines_of
from .worker import search

_ADVICE = "run the census again with --certificates"
#: The methods by which a gluing can get each answer.
_METHODS = {
    "yes": {"low_dimension", "morse", "bistellar", "fundamental_group", "regina"},
    "no": {"elementary", "links", "homology", "bistellar", "fundamental_group", "regina"},
}


class Verdict(NamedTuple):
    """``open`` is for the records that claim nothing: undecided ones and errors."""

    line: int
    outcome: Literal["verified", "found again", "found otherwise", "open", "unchecked", "refused"]
    name: str = ""
    cause: str = ""


class _Line(NamedTuple):
    number: int
    text: bytes
    assume_manifold: bool
    timeout: float | None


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
    timeout: float | None = None,
    executor: Any = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Generator[Verdict, None, None]:
    """Yield the verdict on each line, in order."""

    def tasks() -> Iterator[Task]:
        for number, text in enumerate(lines_of(file), 1):
            if text.strip():
                yield Task(_Line(number, text, assume_manifold, timeout), len(text))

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
        method = _check_record(record, line)
    except (_NoProof, MemoryError, RuntimeError) as cause:
        return verdict._replace(outcome="unchecked", cause=str(cause))
    except (TypeError, ValueError) as cause:
        return verdict._replace(outcome="refused", cause=str(cause))
    if "certificate" in record:
        return verdict._replace(outcome="verified")
    return verdict._replace(
        outcome="found again" if method == record["method"] else "found otherwise"
    )


class _NoProof(Exception):
    """The answer may be right, but that could not be shown."""


def _check_record(record: records.Record, line: _Line) -> str:
    """Raise unless all that the record says is so. Return the method of the proof checked."""
    if "input" not in record:
        raise _NoProof(f"it has no certificate; {_ADVICE}")
    name, given = record["name"], restore(record["input"])
    if fingerprint(name, given)[0] != record["digest"]:
        raise ValueError("its name or its complex was changed after the census")
    K = given.packed()
    is_own = isinstance(given, Signature) and given.text == name
    if not is_own and (named := named_gluing(name, K.dimension())) is not None:
        if isinstance(given, Signature):
            raise ValueError(f"its name is a signature, but its complex is {given.text:.60}")
        # A triangulation is often named by its signature, which numbers it in another way.
        _find_again(named, record, line, "the signature in its name")
    if "certificate" in record:
        return _check_certificate(K, record, line)
    if K._gluing is not None and record["method"] not in _METHODS[record["answer"]]:
        raise ValueError(f"the method that it names cannot answer {record['answer']} for a gluing")
    return _find_again(K, record, line, "its complex")


def _check_certificate(K: PackedComplex, record: records.Record, line: _Line) -> str:
    why = Certificate.from_json(json.dumps(record["certificate"]))
    if why.claim != "sphere":
        raise ValueError("its certificate is not about being a sphere")
    if why.answer is not (record["answer"] == "yes"):
        raise ValueError(f"it says {record['answer']}, but the certificate says {why.answer}")
    try:
        why._check(K, Watch(line.timeout), line.assume_manifold)
    except Refusal as refusal:
        raise ValueError(str(refusal)) from None
    except NotChecked as cause:
        raise _NoProof(str(cause)) from None
    if why.method != record["method"]:
        raise ValueError(f"it names another method than that of its certificate, {why.method}")
    if "assume_manifold" in why.trusts and not record.get("assume_manifold"):
        raise ValueError("it does not say that its certificate assumes a manifold")
    return why.method


def _find_again(K: PackedComplex, record: records.Record, line: _Line, what: str) -> str:
    settings = records.Settings.of(record)
    settings = settings._replace(assume_manifold=settings.assume_manifold and line.assume_manifold)
    attempts = [s._replace(timeout=line.timeout or s.timeout) for s in settings.for_replay()]
    why = search(K, record["seed"], attempts, census=0)
    if why.answer is Unknown:
        raise _NoProof(f"it has no certificate for {what}, and none was found again; {_ADVICE}")
    if why.answer is not (record["answer"] == "yes"):
        raise ValueError(f"it says {record['answer']}, but the answer for {what} is {why.answer}")
    return why.method
