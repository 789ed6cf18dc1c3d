r"""
Optional packages.

Regina reads its own files and SnapPea's, and decides dimension 3 exactly. meshio reads meshes.
Dask spreads a census over a cluster. Everything else works without them.

EXAMPLES::

    sage: from sage_spherecog.features import regina_feature
    sage: regina_feature.is_present()  # optional - regina
    FeatureTestResult('regina', True)
"""

import importlib.util
import shlex
import sys

from ._runtime.sage import Feature, FeatureTestResult

__all__ = ["dask_feature", "mesh_feature", "regina_feature"]


class _Extra(Feature):  # type: ignore[misc]
    """An extra of this package. It is looked for but not imported, which can take seconds."""

    def __init__(self, name: str, module: str, url: str) -> None:
        super().__init__(name, url=url)
        self._module = module

    def _is_present(self) -> FeatureTestResult:
        try:
            specification = importlib.util.find_spec(self._module)
        except (ImportError, ValueError):
            specification = None
        # A mere directory of that name has no origin.
        if specification is None or specification.origin is None:
            reason = f"The Python module {self._module!r} is not installed."
            return FeatureTestResult(self, False, reason=reason)
        return FeatureTestResult(self, True)

    def resolution(self) -> str:
        """Say how to install the extra into the Python that is running."""
        python = shlex.quote(sys.executable)
        return f'To install it, run: {python} -m pip install "sage-spherecog[{self.name}]"'


regina_feature = _Extra("regina", "regina", "https://regina-normal.github.io")
mesh_feature = _Extra("mesh", "meshio", "https://github.com/nschloe/meshio")
dask_feature = _Extra("dask", "distributed", "https://www.dask.org")
