"""Pictures on matplotlib. Each module registers those of one kind of object.

Importing this package does not import matplotlib, so that `plot` can say how to install it.
"""

from tropsym.plots import applications, convexity, geometry, networks, pareto, problems, surfaces  # noqa: F401
from tropsym.plots.registry import plot

__all__ = ["plot"]
