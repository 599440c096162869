"""A user's own objective, written in Python."""
