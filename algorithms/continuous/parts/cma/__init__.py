"""CMA-ES as a part, which serves as a global search and as a local one."""
