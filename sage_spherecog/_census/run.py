"""A census from end to end."""

import json
import os
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any

from .._certificate import Certificate
from .._complexes import signature
from .._inputs.files.decoding import PathLike, path_name
from .._runtime import limits
from .._runtime.options import check_effort, check_integer, check_timeout, derive, resolve_seed
from .._runtime.progress import Bar
from .._search.steps import check_algorithm
from . import records
from .dispatch import Dispatcher, Task
from .executors import Workers
from .inputs import Signature, as_input, fingerprint
from .ledger import Ledger
from .reading import Item, read_items
from .worker import Job, recognize

_SEED_BITS = 53  # every reader of JSON keeps such a number exactly


@dataclass(slots=True)
class _Entry(Task):
    """An item on its way. The result is its line, and ``offset`` is where the file has that."""

    name: str = ""
    offset: int | None = None
    #: A decided line of an earlier run, which no undecided one may replace.
    fallback: tuple[int, bytes] | None = None
    #: Where the file has errors under this name. One that happens again is not written again.
    errors: dict[bytes, int] | None = None


class Census:
    """The checked options of a run, and its counts so far."""

    def __init__(
        self,
        *,
        executor: Any = None,
        output: PathLike | None = None,
        certificate: bool = False,
        check: bool = True,
        algorithm: Any = None,
        assume_manifold: bool = False,
        effort: Any = 1,
        timeout: Any = None,
        seed: Any = None,
        ncpus: Any = None,
        progress: bool | None = None,
    ) -> None:
        self._settings = records.Settings(
            check_effort(effort),
            check_timeout(timeout),
            None if algorithm is None else check_algorithm(algorithm),
            _check_flag(assume_manifold, "assume_manifold"),
        )
        self._certificate = _check_flag(certificate, "certificate")
        self._check = _check_flag(check, "check")
        self._seed, self._seed_is_chosen = resolve_seed(seed), seed is not None
        self._ledger = None if output is None else Ledger(path_name(output))
        self._workers = Workers(executor, ncpus)
        self._progress = progress
        self._occurrences: Counter[int] = Counter()
        #: The number of items for each answer and method.
        self.tally: Counter[tuple[str, str | None]] = Counter()
        #: How many of them an earlier run had done.
        self.resumed = 0

    def lines(
        self, items: Iterable[Item], total: int | None = None
    ) -> Generator[bytes, None, None]:
        """Yield the line of each item, in order."""
        with ExitStack() as stack:
            if self._ledger is not None:
                stack.enter_context(self._ledger)
            self._bar = stack.enter_context(Bar(self._progress, total, "census", " complexes"))
            dispatcher = Dispatcher(
                (self._enter(name, K) for name, K in items),
                recognize,
                self._workers,
                finished=self._finish,
                give_up=lambda entry, cause: records.write_error(entry.name, cause),
            )
            for entry in stack.enter_context(closing(dispatcher.in_order())):
                if self._ledger is not None and entry.offset is not None:
                    self._ledger.place(entry.offset)
                yield entry.result
            if self._ledger is not None:
                self._ledger.finish()

    def count(self, answer: str) -> int:
        return sum(count for (given, _), count in self.tally.items() if given == answer)

    def _enter(self, name: str, K: Any) -> _Entry:
        """Make the task of an item. If the item is bad or was done before, it has its result."""
        errors = self._ledger.claim_errors(name) if self._ledger is not None else {}
        try:
            if isinstance(K, Exception):
                raise K
            given = as_input(K)
        except Exception as error:
            entry = _Entry(result=records.write_error(name, error), errors=errors)
            self._finish([entry])
            return entry
        digest, size = fingerprint(name, given)
        number, repeat = int(digest, 16), 0
        if self._ledger is not None:
            repeat = self._occurrences[number]
            self._occurrences[number] += 1
        # The seed depends on the item alone, not on its position or its worker.
        seed = derive(self._seed, number >> 64) >> 64 - _SEED_BITS
        job = Job(
            name=name,
            input=given,
            digest=digest,
            repeat=repeat,
            seed=seed,
            settings=self._settings,
            certificate=self._certificate,
            memory_limit=limits._chosen_limit,
            census=self._seed,
            check=self._check,
        )
        entry = _Entry(job, size, name=name, errors=errors or None)
        if self._ledger is not None and (
            earlier := self._ledger.claim_result(records.key(digest, repeat))
        ):
            self._resume(entry, *earlier)
        return entry

    def _resume(self, entry: _Entry, offset: int, line: bytes) -> None:
        """Keep the line of an earlier run, unless this run can improve on it."""
        job, record = entry.argument, records.read(line)
        before = records.Settings.of(record)
        if record["answer"] not in records.DECIDED:
            new_seed = self._seed_is_chosen and record["seed"] != job.seed
            if new_seed or self._settings.exceeds(before):
                return
        elif before.assume_manifold and not self._settings.assume_manifold:
            return
        elif self._certificate and "certificate" not in record:
            entry.argument = job._replace(seed=record["seed"], settings=before, replay=True)
            entry.fallback = offset, line
            return
        entry.result, entry.offset, entry.size = line, offset, entry.size + len(line)
        self.resumed += 1
        self.tally[record["answer"], record["method"]] += 1
        self._bar.update(1)

    def _finish(self, entries: list[_Entry]) -> None:
        for entry in entries:
            record = records.skim(entry.result)
            if entry.fallback is not None and record["answer"] not in records.DECIDED:
                entry.offset, entry.result = entry.fallback
                record = records.read(entry.result)
            elif entry.errors:
                entry.offset = entry.errors.get(entry.result)
            self.tally[record["answer"], record["method"]] += 1
        if self._ledger is not None:
            new = [entry for entry in entries if entry.offset is None]
            offsets = self._ledger.append([entry.result for entry in new])
            for entry, offset in zip(new, offsets, strict=True):
                entry.offset = offset
        status = ", ".join(f"{self.count(answer):,} {answer}" for answer in records.ANSWERS)
        self._bar.update(len(entries), status)


def _check_flag(value: Any, name: str) -> bool:
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def check_dimension(dimension: Any) -> int | None:
    if dimension is None:
        return None
    number = check_integer(dimension, "dimension")
    signature.decode("a", number)  # the empty gluing, which only a bad dimension spoils
    return number


def items_of(items: Iterable[Any] | PathLike, dimension: int | None) -> Iterator[Item]:
    """Return the named items, from any of the forms that ``recognize_all`` takes."""
    if isinstance(items, str | os.PathLike):
        return read_items([items], dimension)
    if not isinstance(items, Iterable):
        raise TypeError(
            f"items must be an iterable of complexes or a path, not {type(items).__name__}"
        )
    if isinstance(items, Mapping):
        items = ((str(name), K) for name, K in items.items())
    return _named(items, dimension)


def _named(items: Iterable[Any], dimension: int | None) -> Iterator[Item]:
    for position, item in enumerate(items):
        if isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str):
            name, K = item
        elif isinstance(item, str | os.PathLike):
            name, K = os.fsdecode(item), item
        else:
            name, K = str(position), item
        if dimension is not None and isinstance(K, str):
            name, K = name.strip(), Signature(K.strip(), dimension)
        yield name, K


def _as_records(lines: Generator[bytes, None, None]) -> Iterator[records.Record]:
    with closing(lines):
        for record in map(records.read, lines):
            if "certificate" in record:
                record["certificate"] = Certificate.from_json(json.dumps(record["certificate"]))
            yield record


def recognize_all(
    items: Iterable[Any] | PathLike,
    *,
    executor: Any = None,
    output: PathLike | None = None,
    dimension: int | None = None,
    certificate: bool = False,
    check: bool = True,
    algorithm: str | Iterable[str] | None = None,
    assume_manifold: bool = False,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Iterator[dict[str, Any]]:
    r"""
    Ask :func:`is_pl_sphere` about many complexes in parallel, and yield a record for each.

    The items are read, and the work is done, only as the records are asked for. The records
    come in the order of the items, and do not depend on the number of workers.

    INPUT:

    - ``items`` -- an iterable of complexes or of pairs ``(name, complex)``, a dictionary from
      names to complexes, or the path of a file with many complexes

    - ``executor`` -- a ``concurrent.futures`` executor or a Dask client; by default ``ncpus``
      local processes are used, one for each core

    - ``output`` -- a file for the records, as JSON lines. If it has the records of an earlier
      run, they are kept, and the undecided ones are tried again if this run allows more.
      Any other file that is not empty is refused.

    - ``dimension`` -- if given, strings are isomorphism signatures of this dimension, not paths

    - ``certificate`` -- whether each record gets its :class:`Certificate`

    - ``check``, ``algorithm``, ``assume_manifold``, ``effort``, ``timeout`` -- as in
      :func:`is_pl_sphere`, for each item

    - ``seed`` -- the seed from which that of each item is derived

    - ``progress`` -- whether to show a bar; by default after two seconds of interactive use

    OUTPUT: dictionaries with the ``"name"`` (by default the signature, the path or the position),
    the ``"answer"`` (``"yes"``, ``"no"``, ``"undecided"`` or ``"error"``), the ``"method"`` and
    the item's ``"seed"``. A bad item does not stop the run: its record has the ``"error"``.

    EXAMPLES::

        sage: from sage_spherecog import recognize_all
        sage: items = {"torus": simplicial_complexes.Torus(),
        ....:          "Barnette": simplicial_complexes.BarnetteSphere(),
        ....:          "typo": [[1, 2], [2, 2]]}
        sage: for record in recognize_all(items):
        ....:     print(record["name"], record["answer"], record["method"])
        torus no elementary
        Barnette yes shelling
        typo error None

    The 3-sphere and the lens space `L(4, 1)`, each made of one tetrahedron, with their proofs::

        sage: from sage_spherecog import PackedComplex
        sage: path = tmp_filename(ext=".jsonl")
        sage: sphere, lens = recognize_all(["bkaagj", "bkaajj"], dimension=3, output=path,
        ....:                              certificate=True)
        sage: sphere["answer"], lens["answer"]
        ('yes', 'no')
        sage: lens["certificate"].verify(PackedComplex.from_signature("bkaajj", 3))
        True
        sage: len(open(path).readlines())
        2
    """
    options = {
        name: value for name, value in locals().items() if name not in ("items", "dimension")
    }
    dimension = check_dimension(dimension)
    census = Census(**options)
    total = len(items) if isinstance(items, list | tuple | Mapping) else None
    return _as_records(census.lines(items_of(items, dimension), total))
