"""Tell the user what went wrong."""

import sys

#: What a user's mistake, a bad file or a missing optional package raises. Sage's
#: ``FeatureNotPresentError`` and a sidecar's death are runtime errors.
EXPECTED = (OSError, ValueError, MemoryError, ImportError, RuntimeError)


def describe_error(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error) or ("out of memory" if isinstance(error, MemoryError) else repr(error))


def say(message: str) -> None:
    """Print to standard error, which may be closed or full."""
    try:
        if sys.stderr is not None:
            print(f"spherecog: {message}", file=sys.stderr)
    except OSError:
        pass
