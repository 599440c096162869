"""Searches of the whole box by a population."""
