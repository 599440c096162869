"""What several packages need, and belongs to none. This file imports nothing, so `analysis` stays free of numba."""
