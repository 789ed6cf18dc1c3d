"""What a worker does with one item."""

from functools import lru_cache
from typing import NamedTuple

from .._driver import decide
from .._runtime.limits import set_memory_limit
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


@lru_cache(maxsize=1)
def _walks_of(census: int) -> WalkPool:
    """A worker keeps the walks of the census that it serves, which many gluings have in common."""
    return WalkPool()


def recognize(job: Job) -> bytes:
    """Return the line for the result file. Whatever goes wrong with an item is its record."""
    set_memory_limit(job.memory_limit)
    try:
        answer, why = decide(
            "sphere",
            job.input.packed(),
            certificate=True,
            seed=job.seed,
            ncpus=1,
            progress=False,
            walks=_walks_of(job.census),
            **job.settings._asdict(),
        )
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
