"""The one linear-algebra kernel. BLAS is avoided: its results depend on the processor, and a seed's must not."""

from ..compiled import Matrix, Vector, inline_kernel

_LANES = 8


@inline_kernel
def padded(width: int) -> int:
    """`width`, rounded up to whole vectors."""
    return (width + _LANES - 1) & -_LANES


@inline_kernel
def add_rows(total: Vector, weights: Vector, matrix: Matrix, rows: int, width: int) -> None:
    """total[:width] += weights[:rows] @ matrix[:rows, :width]. Whole rows vectorise with no sum reordered."""
    for block in range(rows // 5):
        i = 5 * block
        a, b, c, d, e = weights[i], weights[i + 1], weights[i + 2], weights[i + 3], weights[i + 4]
        for j in range(width):
            total[j] += (
                (a * matrix[i, j] + b * matrix[i + 1, j])
                + (c * matrix[i + 2, j] + d * matrix[i + 3, j])
                + e * matrix[i + 4, j]
            )
    for i in range(rows - rows % 5, rows):
        a = weights[i]
        for j in range(width):
            total[j] += a * matrix[i, j]
