"""Progress bars for long work."""

import sys
import time
from types import TracebackType
from typing import Any

_SECONDS_BEFORE_SHOWING = 2.0


class Bar:
    """A tqdm bar that is made only once it is due, so that quick calls pay nothing for it."""

    def __init__(self, progress: bool | None, **appearance: Any) -> None:
        self._wanted = progress
        self._appearance = appearance
        self._due = time.monotonic() + (0 if progress else _SECONDS_BEFORE_SHOWING)
        self._count = 0
        self._shown: Any = None

    def __enter__(self) -> "Bar":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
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
            self._shown = _tqdm()(leave=False, initial=self._count - count, **self._appearance)
        if status is not None:
            self._shown.set_postfix_str(status, refresh=False)
        self._shown.update(count)


def progress_bar(
    progress: bool | None, total: float | None = None, description: str = "", unit: str = "it"
) -> Bar:
    """Return a bar that shows always, never, or (``None``) after two seconds of interactive use."""
    return Bar(
        None if progress is None else bool(progress),
        total=total,
        desc=description,
        unit=unit,
        unit_scale=True,
    )


def _someone_is_watching() -> bool:
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    return _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def _tqdm() -> Any:
    # The text bar also works in notebooks, where the graphical one needs widgets installed.
    from tqdm import tqdm

    return tqdm
