"""Step 1: a file becomes grids of cells, whatever its format. Nothing here knows what an algorithm is."""
