"""Constraints and discrete variables: what such a problem is, and how a run on it is kept."""
