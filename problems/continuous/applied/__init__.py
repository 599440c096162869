"""The applied problems of Houck et al. (1997) and of Lozano et al. (2004)."""
