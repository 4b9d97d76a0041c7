"""Derivations that a person writes, and that `prove` and `project` judge line by line."""
