"""How much more memory this process can have: of the machine, its limits and its control groups."""

import contextlib
import resource
from collections.abc import Iterator
from pathlib import Path

import psutil

_PROCESS = Path("/proc/self")
#: For each kind of mount: the file with the limit, and the statistics that cannot be given back.
_CONTROLLERS = {
    "cgroup": ("memory.limit_in_bytes", ("total_rss", "total_shmem")),
    "cgroup2": ("memory.max", ("anon", "shmem")),
}


def free_bytes() -> int:
    """Return the least that any of them allows."""
    return max(0, min([psutil.virtual_memory().available, *_under_ulimit(), *_in_control_groups()]))


def _under_ulimit() -> Iterator[int]:
    for kind, used in (resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data"):
        if (allowed := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield allowed - getattr(psutil.Process().memory_info(), used, 0)


def _in_control_groups() -> Iterator[int]:
    for kind, folder in _control_groups():
        limit, pinned = _CONTROLLERS[kind]
        # A group with no limit says "max", or has no such file.
        with contextlib.suppress(OSError, ValueError):
            allowed = int((folder / limit).read_text())
            usage = dict(map(str.split, (folder / "memory.stat").read_text().splitlines()))
            yield allowed - sum(int(usage.get(key, 0)) for key in pinned)


def _control_groups() -> Iterator[tuple[str, Path]]:
    """Yield our groups and all above them: Slurm, for one, puts its limit on an outer group."""
    try:
        groups = [line.split(":", 2) for line in (_PROCESS / "cgroup").read_text().splitlines()]
        mounts = [line.split() for line in (_PROCESS / "mountinfo").read_text().splitlines()]
    except (OSError, ValueError):
        return
    own = {
        "cgroup" if controllers else "cgroup2": path
        for _, controllers, path in groups
        if not controllers or "memory" in controllers.split(",")
    }
    for _, _, _, root, mount, *_, kind, _, options in mounts:
        if kind in own and (kind == "cgroup2" or "memory" in options.split(",")):
            # A container mounts only its own part of the tree.
            path = Path(own[kind])
            inner = path.relative_to(root) if path.is_relative_to(root) else Path()
            yield from ((kind, mount / folder) for folder in (inner, *inner.parents))
