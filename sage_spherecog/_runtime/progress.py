"""Progress bars for long work."""

import sys
import time
from typing import Any

_SECONDS_BEFORE_SHOWING = 2.0


class Bar:
    """A tqdm bar that is made only once it is due, so that quick calls pay nothing for it.

    It shows always, never, or (with ``progress=None``) after two seconds of interactive use.
    """

    def __init__(
        self,
        progress: bool | None,
        total: float | None = None,
        description: str = "",
        unit: str = "it",
    ) -> None:
        self._wanted = None if progress is None else bool(progress)
        self._appearance = {"total": total, "desc": description, "unit": unit, "unit_scale": True}
        self._due = time.monotonic() + (0 if progress else _SECONDS_BEFORE_SHOWING)
        self._count = 0
        self._shown: Any = None

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._shown is not None:
            self._shown.close()

    def update(self, count: int = 1, status: str | None = None) -> None:
        """Add ``count`` units of finished work, and show ``status`` beside the bar."""
        self._count += count
        if self._shown is None:
            if self._wanted is False or time.monotonic() < self._due:
                return
            if self._wanted is None and not _someone_is_watching():
                self._wanted = False
                return
            # The text bar also works in notebooks, where the graphical one needs widgets.
            from tqdm import tqdm

            self._shown = tqdm(leave=False, initial=self._count - count, **self._appearance)
        if status is not None:
            self._shown.set_postfix_str(status, refresh=False)
        self._shown.update(count)


def _someone_is_watching() -> bool:
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    in_notebook = hasattr(shell, "kernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
