"""The matrix in a MATLAB file, as a grid of text."""

import io
import math

import scipy  # loads scipy.io only when it is used

from ...words import listing
from ..options import UnsettledError
from .limits import MAX_CELLS, check_limit

_NUMERIC = ("double", "single", "int", "uint")


def is_matlab(data: bytes, suffix: str) -> bool:
    """Version 4 has no header. `save -ascii` writes text, whatever the file is called."""
    return b"\0" in data[:200] and (data.startswith(b"MATLAB") or suffix.lower() == ".mat")


def read_matlab(data: bytes, wanted: str | None) -> tuple[list[list[str]], range, str]:
    """The cells of the variable `wanted`, or of the only matrix, the numbers of their rows, and its name."""
    if data.startswith(b"MATLAB 7.3"):
        raise ValueError(
            "it is in MATLAB's format 7.3, which is not read; save it again with -v7, or as text"
        )
    try:
        variables = scipy.io.whosmat(io.BytesIO(data))
    except Exception as error:  # SciPy raises whatever a damaged file leads it to
        raise _damaged(error) from None
    shapes = {name: shape for name, shape, kind in variables if kind.startswith(_NUMERIC) and len(shape) == 2}
    matrices = [name for name, shape in shapes.items() if math.prod(shape) > 1]
    if not matrices:
        raise ValueError("this MATLAB file holds no matrix of numbers; save the results as one, or as text")
    if wanted not in matrices and (wanted or len(matrices) > 1):
        raise UnsettledError(
            f"it holds the matrices {listing(matrices)}", ({"sheet": each} for each in matrices)
        )
    name = wanted or matrices[0]
    check_limit(math.prod(shapes[name]), MAX_CELLS, "cells")
    try:
        matrix = scipy.io.loadmat(io.BytesIO(data), variable_names=[name])[name]
    except Exception as error:
        raise _damaged(error) from None
    return [list(map(repr, row)) for row in matrix.tolist()], range(1, len(matrix) + 1), name


def _damaged(error: Exception) -> ValueError:
    return ValueError(f"this MATLAB file cannot be opened ({error}); save it again, or as text")
