"""Compiling with numba, and the arithmetic that objectives and optimisers share."""
