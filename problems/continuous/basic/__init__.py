"""The basic functions, from which the suites are shifted, rotated and composed."""
