"""Searches that improve one point, or one pair, in place."""
