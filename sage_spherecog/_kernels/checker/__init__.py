"""The compiled parts of the checker. Their sources are in ``cython_src/checker``."""

import os

from .. import __path__ as _kernels

__path__ = [os.path.join(folder, "checker") for folder in _kernels]
