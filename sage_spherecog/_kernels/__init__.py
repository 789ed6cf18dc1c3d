"""The compiled kernels: arrays in, arrays out. Their sources are in ``cython_src``."""

import os
import sys
from importlib.machinery import PathFinder

# Sage started in the checkout imports these sources, even if the package has been installed.
# The compiled modules are then those of the installed copy.
if PathFinder.find_spec("watch", __path__) is None:
    _folders = [os.path.join(entry, *__name__.split(".")) for entry in sys.path]
    _built = [folder for folder in _folders if PathFinder.find_spec("watch", [folder])]
    if not _built:
        raise ImportError(
            f"the kernels of sage_spherecog are not compiled in {__path__[0]}; install the "
            f"package with `{sys.executable} -m pip install .`, or run `make demo` and use "
            ".venv/bin/sage"
        )
    __path__.append(_built[0])
