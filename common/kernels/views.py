"""Views of a contiguous row that cost nothing. A slice first checks and clips its ends, which small kernels feel."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray


def part(row: NDArray[Any], start: int, size: int) -> NDArray[Any]:
    """The row must have these cells."""
    return row[start : start + size]


def rest(row: NDArray[Any], start: int) -> NDArray[Any]:
    return row[start:]


def _lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, start = signature.args[0], values[1]
    view = context.make_array(kind)(context, builder, values[0])
    size = values[2] if len(values) == 3 else builder.sub(view.nitems, start)
    view.data, view.nitems, view.shape = (
        builder.gep(view.data, [start]),
        size,
        cgutils.pack_array(builder, [size]),
    )
    return impl_ret_borrowed(context, builder, kind, view._getvalue())


type_callable(part)(lambda context: lambda row, start, size: row(row, types.intp, types.intp))
type_callable(rest)(lambda context: lambda row, start: row(row, types.intp))
lower_builtin(part, types.Array, types.intp, types.intp)(_lower)
lower_builtin(rest, types.Array, types.intp)(_lower)
