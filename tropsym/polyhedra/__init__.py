"""Exact arithmetic on systems of linear inequalities: which rows are redundant, which are optimal.

Knows nothing tropical. Floats may guide the search here, but every decision has exact grounds.
"""
