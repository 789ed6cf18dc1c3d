import os
from pathlib import Path

import pytest

import sage_spherecog  # noqa: F401  (imports Sage in an order that works)


@pytest.fixture(scope="session")
def data():
    """The folder with the Library of Triangulations, the hard cases and the census."""
    if "SPHERECOG_DATA" not in os.environ:
        pytest.skip("set SPHERECOG_DATA to the folder of test data")
    return Path(os.environ["SPHERECOG_DATA"])
