"""NumPy's ``.npy``, without pickles."""

import io
import math
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .decoding import File
from .errors import Source
from .vertices import has_repeats

MAGIC = b"\x93NUMPY"


def load(file: File) -> NDArray[Any]:
    stream = io.BytesIO(file.data)
    module: Any = npy
    try:
        major, _ = module.read_magic(stream)
        read_header = module.read_array_header_1_0 if major == 1 else module.read_array_header_2_0
        shape, fortran, dtype = read_header(stream)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError):
        raise file.error("the header of this .npy file is damaged") from None
    if dtype.hasobject:
        cause = "this .npy file holds a pickle, which is never loaded, since it can run any code"
        raise file.error(f"{cause}: save an array of integers")
    if dtype.kind not in "iufbU" or len(shape) not in (1, 2, 3) or min(*shape, dtype.itemsize) < 1:
        cause = f"this .npy file holds an array of {dtype.name} with the shape {shape}"
        raise file.error(f"{cause}, and no facets")
    size = math.prod(shape)
    if size * dtype.itemsize != len(file.data) - stream.tell():
        cause = f"the header of this .npy file claims {size:,} entries"
        raise file.error(f"{cause}, but the file is cut short, or holds more than one array")
    array = np.frombuffer(file.data, dtype, size, stream.tell())
    return array.reshape(shape, order="F" if fortran else "C")


def as_facets(array: NDArray[Any]) -> NDArray[np.int64] | None:
    """Return a table of distinct integers as it is. Any other array is read as its text."""
    if array.ndim != 2 or array.dtype.kind not in "iuf":
        return None
    with np.errstate(invalid="ignore"):
        table = array.astype(np.int64)
    exact = array.dtype.kind != "f" or np.abs(array).max() < 2 ** (np.finfo(array.dtype).nmant + 1)
    return table if exact and (table == array).all() and not has_repeats(table) else None


def as_text(file: File, array: NDArray[Any]) -> Source:
    """Print a table as rows, and any other array as lists."""
    if array.ndim == 2 and array.dtype.kind != "U":
        return file.source(" ".join(map(str, row.tolist())) + "\n" for row in array)
    return file.source([str(array.tolist())])
