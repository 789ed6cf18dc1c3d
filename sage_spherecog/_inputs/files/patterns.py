"""Regular expressions that repeat a group possessively, which keeps the readers linear."""

import re

_POSSESSIVE_GROUP = r"(?<!\\)\)(?=[*+]\+)"


def regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Compile ``pattern``, in a form that Debian's Python 3.11.2 matches correctly too.

    That version loses its place when the last repetition of ``(?:...)*+`` fails halfway. A last
    alternative that fails at once takes it back.
    """
    return re.compile(re.sub(_POSSESSIVE_GROUP, "|(?!))", pattern), flags)
