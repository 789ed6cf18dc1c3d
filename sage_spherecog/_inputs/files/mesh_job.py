"""meshio's reading of a file. It runs in a sidecar, since a damaged file can keep it for ever."""

import io
import re
import resource
from contextlib import redirect_stderr, suppress
from typing import Any

import psutil

# meshio only prints that it has left cells out.
_LOSS = re.compile(
    r"(File contains cells that|meshio doesn't know \w*(?:P[234]|Q[234]|Poly)|\$\w+ not closed).*"
)


def read(path: str, module: str, memory: int) -> tuple[int, list[tuple[str, Any]]] | str:
    """Return the number of points and the cells of each type, or say what is wrong."""
    import meshio

    before = resource.getrlimit(resource.RLIMIT_AS)
    with suppress(ValueError, OSError):
        used = psutil.Process().memory_info().vms
        resource.setrlimit(resource.RLIMIT_AS, (used + memory, before[1]))
    try:
        with redirect_stderr(io.StringIO()) as remarks:
            mesh = getattr(meshio, module).read(path)
    except MemoryError:
        return "it claims a size that does not fit in memory"
    except Exception as error:
        return f"it is damaged, cut short or of a kind that meshio cannot read ({error!r:.200})"
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)
    if loss := _LOSS.search(remarks.getvalue()):
        return f"it is cut short, or has cells that meshio would leave out ({loss[0]})"
    return len(mesh.points), [(block.type, block.data) for block in mesh.cells]
