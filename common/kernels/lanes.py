"""Eight doubles as one value, for the few loops that the compiler vectorises badly or not at all.

Compiled, `Lanes` is an LLVM vector, which each processor splits into its own registers. With compilation off it is
a NumPy array, and the plain functions here say what each operation means. Arithmetic works lane by lane.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, overload, register_model, type_callable
from numpy.typing import NDArray

LANES = 8
Lanes = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

_DOUBLES, _BITS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(64), LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))


def _compiled_as(
    result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]
) -> Callable[[Function], Function]:
    """In a kernel, the decorated function becomes what `emit(builder, *values)` writes. An array is its address."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        prepared = [
            context.make_array(given)(context, builder, value).data
            if wanted is types.Array
            else context.cast(builder, value, given, wanted)
            for value, given, wanted in zip(values, signature.args, arguments, strict=True)
        ]
        value = emit(builder, *prepared)
        return context.get_dummy_value() if result is types.none else value

    def register(function: Function) -> Function:
        def typer(context: Any) -> Any:
            return lambda a, b=None, c=None, d=None: result

        type_callable(function)(typer)
        lower_builtin(function, *[types.Any] * len(arguments))(lower)
        return function

    return register


def _at(builder: Any, data: Any, j: Any) -> Any:
    return builder.bitcast(builder.gep(data, [j]), _DOUBLES.as_pointer())


def _shuffle(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.VectorType(ir.IntType(32), LANES)(order))


def _spread(builder: Any, x: Any) -> Any:
    first = builder.insert_element(ir.VectorType(x.type, LANES)(ir.Undefined), x, ir.IntType(32)(0))
    return _shuffle(builder, first, [0] * LANES)


def _call(name: str, builder: Any, *values: Any) -> Any:
    signature = ir.FunctionType(_DOUBLES, [_DOUBLES] * len(values))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}f64")
    return builder.call(function, values)


def _store(builder: Any, data: Any, j: Any, lanes: Any) -> None:
    # Without the fence, LLVM stores only the lanes that changed, which takes AMD's processors ten times as long.
    builder.store(_call("arithmetic.fence", builder, lanes), _at(builder, data, j), align=8)


def _where_less(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)


def _lesser(builder: Any, a: Any, b: Any) -> Any:
    return _where_less(builder, a, b, a, b)


def _folded(combine: Callable[..., Any]) -> Callable[..., Any]:
    def emit(builder: Any, lanes: Any) -> Any:
        for distance in (4, 2, 1):
            lanes = combine(builder, lanes, _shuffle(builder, lanes, [i ^ distance for i in range(LANES)]))
        return builder.extract_element(lanes, ir.IntType(32)(0))

    return emit


def _nan_where_same(builder: Any, a: Any, b: Any, lanes: Any) -> Any:
    a, b, bits = (builder.bitcast(value, _BITS) for value in (a, b, lanes))
    return builder.bitcast(builder.or_(bits, builder.sext(builder.icmp_signed("==", a, b), _BITS)), _DOUBLES)


def _tagged(builder: Any, lanes: Any, mask: Any, tags: Any) -> Any:
    kept = builder.and_(builder.bitcast(lanes, _BITS), _spread(builder, builder.not_(mask)))
    return builder.bitcast(builder.or_(kept, builder.bitcast(tags, _BITS)), _DOUBLES)


@_compiled_as(_LANES, (types.Array, types.intp), lambda b, data, j: b.load(_at(b, data, j), align=8))
def load(row: NDArray[Any], j: int) -> Lanes:
    """Cells j to j + 7 of a contiguous row, which must have them. Integers are taken as their bits."""
    return row[j : j + LANES].view(np.float64).copy()


@_compiled_as(types.none, (types.Array, types.intp, _LANES), _store)
def store(row: NDArray[Any], j: int, lanes: Lanes) -> None:
    row[j : j + LANES].view(np.float64)[:] = lanes


@_compiled_as(_LANES, (types.float64,), _spread)
def spread(x: float) -> Lanes:
    return np.full(LANES, x, dtype=np.float64)


@_compiled_as(_LANES, (_LANES,) * 3, partial(_call, "fmuladd"))
def multiply_add(a: Lanes, b: Lanes, c: Lanes) -> Lanes:
    """a·b + c, rounded once where the processor can."""
    return a * b + c


@_compiled_as(_LANES, (_LANES,) * 2, _lesser)
def lesser(a: Lanes, b: Lanes) -> Lanes:
    """The lane-wise minimum; `b` where either is NaN."""
    return np.where(a < b, a, b)


@_compiled_as(types.float64, (_LANES,), _folded(_lesser))
def least(lanes: Lanes) -> float:
    """No lane may be NaN."""
    return float(lanes.min())


@_compiled_as(types.float64, (_LANES,), _folded(ir.IRBuilder.fadd))
def sum_of(lanes: Lanes) -> float:
    return float(lanes.sum())


@_compiled_as(_LANES, (_LANES,) * 4, _where_less)
def where_less(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    return np.where(a < b, then, otherwise)


@_compiled_as(_LANES, (_LANES,) * 3, _nan_where_same)
def nan_where_same(a: Lanes, b: Lanes, lanes: Lanes) -> Lanes:
    """`lanes`, with NaN where `a` and `b` have the same bits."""
    return np.where(a.view(np.int64) == b.view(np.int64), np.nan, lanes)


@_compiled_as(_LANES, (_LANES, types.int64, _LANES), _tagged)
def tagged(lanes: Lanes, mask: int, tags: Lanes) -> Lanes:
    """`lanes`, with the bits of `tags` in place of those that `mask` covers."""
    bits: NDArray[np.int64] = lanes.view(np.int64) & ~mask | tags.view(np.int64)
    return bits.view(np.float64)


def _either(builder: Any, condition: Any, then: Any, otherwise: Any) -> Any:
    chosen = builder.select(
        condition, *(builder.bitcast(value, _BITS.element) for value in (then, otherwise))
    )
    chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
    return builder.bitcast(chosen, _DOUBLES.element)


@_compiled_as(types.float64, (types.boolean, types.float64, types.float64), _either)
def either(condition: bool, then: float, otherwise: float) -> float:
    """A choice without a branch, for a condition that the processor could not guess."""
    return then if condition else otherwise


def _define_operator(symbol: Callable[..., Any], instruction: str) -> None:
    @intrinsic  # type: ignore[untyped-decorator]
    def apply(_: Any, a: Any, b: Any) -> Any:
        return _LANES(a, b), lambda context, builder, signature, values: getattr(builder, instruction)(
            *values
        )

    overload(symbol, inline="always")(lambda a, b: (lambda a, b: apply(a, b)) if a == b == _LANES else None)


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")
