"""``spherecog check``: one line for each complex, and one exit status for them all."""

import json
import os
import re
import time
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from .._certificate import Certificate
from .._driver import decide
from .._inputs.files import FileFormatError
from .._inputs.objects import pack
from .._kernels.watch import OutOfTime, Watch
from .._runtime.sage import Unknown
from .._runtime.types import Answer
from .._search.steps import check_algorithm
from .common import (
    ERROR,
    NO,
    UNDECIDED,
    YES,
    Entry,
    Listing,
    announce,
    check_output,
    input_path,
    listing,
    printable,
    summary,
    write_certificate,
)
from .messages import EXPECTED, describe_error, say

JSON_VERSION = 1
# However short the timeout, a small complex is packed, so that its line can describe it.
_SECONDS_TO_PACK = 0.1
_UNREAD = "Unknown: the time ran out while the file was read"
_OPTIONS = ("assume_manifold", "check", "effort", "seed", "ncpus")


def _question(arguments: Namespace) -> Callable[..., Any]:
    if arguments.manifold and (arguments.algorithm or arguments.assume_manifold):
        raise ValueError("--manifold goes with neither --algorithm nor --assume-manifold")
    claim = "manifold" if arguments.manifold else "ball" if arguments.ball else "sphere"
    names = arguments.algorithm and ",".join(arguments.algorithm).replace(" ", "").split(",")
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    return partial(decide, claim, certificate=True, algorithm=check_algorithm(names), **options)


class _Certificates:
    """Where the certificates go: nowhere, to one file, or into a directory."""

    def __init__(self, target: str | None, files: list[str]) -> None:
        self.target, self._inputs = target, list(map(input_path, files))
        self._taken: set[str] = set()
        self.one_file = target is not None and not (target.endswith("/") or os.path.isdir(target))
        if target is not None and not self.one_file:
            os.makedirs(target, exist_ok=True)
        elif len(files) > 1:
            self.refuse_several()
        elif target is not None and target != "-":
            check_output(target, self._inputs)

    def refuse_several(self) -> None:
        if self.one_file:
            raise ValueError(
                "several complexes need a directory for their certificates: "
                "end the argument of --certificate with /"
            )

    def write(self, name: str, certificate: Certificate) -> str | None:
        path = self.target
        if path is not None and not self.one_file:
            stem = unique = re.sub(r"[^A-Za-z0-9_.+-]+", "_", name).strip("_.")[:150] or "complex"
            copies = 1
            while unique.lower() in self._taken:  # some file systems ignore case
                copies += 1
                unique = f"{stem}-{copies}"
            self._taken.add(unique.lower())
            path = os.path.join(path, f"{unique}.certificate.json")
        if path is not None:
            write_certificate(certificate, path)
        return path


class _Run:
    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.ask = _question(arguments)
        self.certificates = _Certificates(arguments.certificate, arguments.files)
        self.statuses: set[int] = set()

    def print_record(self, file: str, name: str | None, **fields: Any) -> None:
        record = {"version": JSON_VERSION, "file": file, "name": name, **fields}
        print(json.dumps(record, default=str), flush=True)

    def fail(self, file: str, name: str | None, error: Exception) -> None:
        if isinstance(error, BrokenPipeError):
            raise error
        self.statuses.add(ERROR)
        message = describe_error(error)
        placed = name is None or isinstance(error, FileFormatError)
        say(printable(f"error: {message}" if placed else f"error: {file}: {name}: {message}"))
        if self.arguments.json:
            self.print_record(file, name, error=message)

    def decide(self, file: str, entry: Entry, found: Listing, is_first: bool) -> None:
        if isinstance(entry.content, FileFormatError):
            raise entry.content
        label = file if found.size == 1 else f"{file}: {entry.name}"
        start, timeout = time.perf_counter(), self.arguments.timeout

        def time_left(least: float) -> float | None:
            spent = entry.seconds_to_read + time.perf_counter() - start
            return None if timeout is None else max(least, timeout - spent)

        try:
            if isinstance(entry.content, OutOfTime):
                raise entry.content
            K = pack(entry.content, Watch(time_left(_SECONDS_TO_PACK)))
        except OutOfTime:
            fields = {"dimension": None, "method": None, "trusts": (), "reason": _UNREAD}
            self.report(
                file, entry.name, label, Unknown, **fields, certificate=None, seconds=timeout
            )
            return
        read = {"read": summary(found.format, found.size, K)} if is_first else {}
        if is_first and not self.arguments.json:
            announce(file, found.format, found.size, K)
        answer, why = self.ask(K, timeout=time_left(0))
        seconds = time.perf_counter() - start
        self.report(
            file,
            entry.name,
            label,
            answer,
            dimension=K.dimension(),
            method=why.method,
            trusts=why.trusts,
            reason=repr(why),
            certificate=self.certificates.write(entry.name, why),
            seconds=round(seconds, 6),
            **read,
        )

    def report(self, file: str, name: str, label: str, answer: Answer, **fields: Any) -> None:
        self.statuses.add(UNDECIDED if answer is Unknown else YES if answer else NO)
        if self.arguments.json:
            self.print_record(file, name, answer=None if answer is Unknown else answer, **fields)
        elif fields["certificate"] != "-":
            print(printable(f"{label}: {fields['reason']}"), flush=True)

    def check(self, file: str) -> None:
        arguments = self.arguments
        try:
            found = listing(file, arguments.dimension, arguments.format, arguments.timeout)
            if found.size > 1:
                self.certificates.refuse_several()
        except EXPECTED as error:
            self.fail(file, None, error)
            return
        for index, entry in enumerate(found.entries):
            try:
                self.decide(file, entry, found, not index)
            except EXPECTED as error:
                self.fail(file, entry.name, error)


def run(arguments: Namespace) -> int:
    checks = _Run(arguments)
    for file in arguments.files:
        checks.check(file)
    return next(status for status in (ERROR, NO, UNDECIDED, YES) if status in checks.statuses)
