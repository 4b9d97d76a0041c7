"""Roots of polynomials in one variable, curves in two, hypersurfaces in any number, and tropicalization."""

from tropsym.geometry.curves import Curve, Edge, curve
from tropsym.geometry.hypersurfaces import Facet, Hypersurface, hypersurface
from tropsym.geometry.intersections import Intersection, stable_intersection
from tropsym.geometry.newton import NewtonDiagram, NewtonPolygon, newton_polygon
from tropsym.geometry.tropicalization import tropicalize
from tropsym.geometry.univariate import Roots, factor, piecewise, roots

__all__ = [
    "Curve",
    "Edge",
    "Facet",
    "Hypersurface",
    "Intersection",
    "NewtonDiagram",
    "NewtonPolygon",
    "Roots",
    "curve",
    "factor",
    "hypersurface",
    "newton_polygon",
    "piecewise",
    "roots",
    "stable_intersection",
    "tropicalize",
]
