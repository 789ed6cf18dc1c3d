"""The names that a doctest starts with: a Sage session after ``import sage_spherecog``."""

from sage.all import *  # noqa: F403

import sage_spherecog  # noqa: F401
