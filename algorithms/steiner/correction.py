"""Procedure 4, CorrectSolution (Bereta, section 2.3).

The paper rebuilds the tree after every move of a Steiner point. Here the points settle on a fixed topology,
and the tree is rebuilt after that or after a removal. `make bench` compares the results with the literal form.
"""

from ...common.kernels.compiled import Indices, inline_kernel, kernel_without_allocation
from .geometry import cosine_band, fermat_point, meets_angle_condition
from .network import Network, build_tree

# The cells of the tally that a run passes to its procedures.
TRIES, CAPS_HIT = 0, 1

FINAL_EPSILON = 1e-8
"""How near to 120° the angles of a reported tree are, in radians."""

# The paper has no caps. Ours only guard against cycling among ties, and hits are counted.
_MAX_REBUILDS = 1000
_MAX_SWEEPS = 10_000


@kernel_without_allocation
def correct(z: Network, epsilon: float, tally: Indices) -> None:
    """Make every Steiner point meet the degree and angle conditions. The tree is built before and after."""
    band = cosine_band(epsilon)
    for _ in range(_MAX_REBUILDS):
        if not _remove_wrong_degrees(z):  # steps 2 and 3
            if not _settle(z, band, tally):  # steps 4 and 5
                return
            _remove_wrong_degrees(z)
        build_tree(z)  # step 6
    tally[CAPS_HIT] += 1
    while _remove_wrong_degrees(z):
        build_tree(z)


@inline_kernel
def _remove_wrong_degrees(z: Network) -> bool:
    size, kept = z.size[0], z.terminals
    for s in range(z.terminals, size):
        z.x[kept], z.y[kept] = z.x[s], z.y[s]
        kept += z.degree[s] == 3
    z.size[0] = kept
    return bool(kept < size)


@kernel_without_allocation
def _settle(z: Network, band: tuple[float, float], tally: Indices) -> bool:
    """Move Steiner points to the Fermat points of their neighbours; say whether anything changed.

    A point with no Fermat point is marked for removal, and ends the settling with that sweep.
    """
    x, y = z.x, z.y
    for s in range(z.terminals, z.size[0]):
        z.unsettled[s] = True
    for sweep in range(_MAX_SWEEPS):
        moved = removed = False
        for s in range(z.terminals, z.size[0]):
            if not z.unsettled[s]:
                continue
            z.unsettled[s] = False
            i, j, k = z.neighbours[s, 0], z.neighbours[s, 1], z.neighbours[s, 2]
            a, b, c = (x[i], y[i]), (x[j], y[j]), (x[k], y[k])
            if meets_angle_condition((x[s], y[s]), a, b, c, band):
                continue
            valid, fermat_x, fermat_y = fermat_point(a, b, c)
            # A point that is there already is too near a neighbour for floating point to show its angles.
            if valid and (fermat_x != x[s] or fermat_y != y[s]):
                x[s], y[s] = fermat_x, fermat_y
                z.unsettled[i] = z.unsettled[j] = z.unsettled[k] = moved = True
            else:
                z.degree[s], removed = 0, True
        if removed or not moved:
            return removed or sweep > 0
    tally[CAPS_HIT] += 1
    return True
