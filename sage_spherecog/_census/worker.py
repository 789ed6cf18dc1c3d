"""What a worker does with one item."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from .._certificate import Certificate
from .._complexes.packed import PackedComplex
from .._driver import decide
from .._runtime.limits import set_memory_limit
from .._runtime.sage import Unknown
from .._topology.gluings.walk import WalkPool
from . import records
from .inputs import Input, Signature


class Job(NamedTuple):
    name: str
    input: Input
    digest: str
    repeat: int  # how often the same name and complex came before
    seed: int
    settings: records.Settings
    certificate: bool
    memory_limit: int | None  # as the user set it, in another process
    census: int  # tells the run that sent it from others
    check: bool
    replay: bool = False  # whether an earlier run had an answer, but kept no proof


@lru_cache(maxsize=1)
def _walks_of(census: int) -> WalkPool:
    """A worker keeps the walks of the census that it serves, which many gluings have in common."""
    return WalkPool()


def search(
    K: PackedComplex,
    seed: int,
    attempts: Iterable[records.Settings],
    census: int,
    check: bool = True,
) -> Certificate:
    """Search under each of the settings in turn, until the question is decided."""
    for settings in attempts:
        options = {
            "seed": seed,
            "check": check,
            "ncpus": 1,
            "progress": False,
            **settings._asdict(),
        }
        why: Certificate = decide(
            "sphere", K, certificate=True, walks=_walks_of(census), **options
        )[1]
        if why.answer is not Unknown:
            break
    return why


def recognize(job: Job) -> bytes:
    """Return the line for the result file. Whatever goes wrong with an item is its record."""
    set_memory_limit(job.memory_limit)
    try:
        attempts = job.settings.for_replay() if job.replay else [job.settings]
        why = search(job.input.packed(), job.seed, attempts, job.census, job.check)
        answer = why.answer
        decided = answer is True or answer is False
        fields = {
            "name": job.name,
            "answer": ("yes" if answer else "no") if decided else "undecided",
            "method": why.method if decided else None,
            "seed": job.seed,
            **job.settings.stored(),
            "digest": job.digest,
        }
        if job.repeat:
            fields["repeat"] = job.repeat
        if job.certificate or isinstance(job.input, Signature):
            fields["input"] = job.input.stored()
        return records.write(fields, why.to_json() if job.certificate else None)
    except Exception as error:
        return records.write_error(job.name, error)
