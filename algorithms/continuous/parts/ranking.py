"""Ranking a population."""

import numpy as np

from ....common.kernels.compiled import Indices, Vector, kernel


@kernel
def ranking(values: Vector) -> Indices:
    """The positions of the values from the least up, with ties in order. No value may be NaN.

    A merge sort that does not branch on its comparisons, whose outcomes the processor could not guess.
    """
    n, width = len(values), 1
    keys, places, merged_keys, merged_places = values.copy(), np.arange(n), np.empty(n), np.empty(n, np.int64)
    while width < n:
        for start in range(0, n, 2 * width):
            middle, end = min(start + width, n), min(start + 2 * width, n)
            left, right = start, middle
            is_in_order = middle == end or keys[middle - 1] <= keys[middle]
            for kept in range(start, middle if is_in_order else start):
                merged_keys[kept], merged_places[kept], left = keys[kept], places[kept], middle
            while left < middle and right < end:
                takes_right = keys[np.uint64(right)] < keys[np.uint64(left)]
                taken, slot = np.uint64(left + takes_right * (right - left)), np.uint64(left + right - middle)
                merged_keys[slot], merged_places[slot] = keys[taken], places[taken]
                left, right = left + (1 - takes_right), right + takes_right
            for rest in range(left, middle):
                merged_keys[rest + end - middle], merged_places[rest + end - middle] = (
                    keys[rest],
                    places[rest],
                )
            for rest in range(right, end):
                merged_keys[rest], merged_places[rest] = keys[rest], places[rest]
        keys, places, merged_keys, merged_places, width = merged_keys, merged_places, keys, places, 2 * width
    return places
