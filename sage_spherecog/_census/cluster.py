"""Prepare a Dask cluster. This module is imported only if Dask is in use."""

from typing import Any

from distributed import WorkerPlugin, get_worker


class _LoadSage(WorkerPlugin):
    """Unpickling this imports the package, on each worker that is there or joins later."""

    name = "sage-spherecog"
    idempotent = True


def _load_sage() -> None:
    """Unpickling this imports the package."""


def prepare(client: Any) -> None:
    """Import Sage on the main threads: it refuses the others, where large tasks are unpickled."""
    try:
        client.run_on_scheduler(_load_sage)
        client.register_plugin(_LoadSage())
    except ImportError as error:
        raise ImportError(
            f"the Dask scheduler and all its workers need Sage and sage-spherecog: {error}"
        ) from error


def is_wanted() -> bool:
    """Tell whether the task on this thread is neither cancelled nor left behind by its client."""
    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is not None and task.state != "cancelled"
