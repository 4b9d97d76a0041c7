"""Tropical polytopes, which are given by points, and cones, which are given by inequalities."""

from tropsym.convexity.cones import Cone, cone
from tropsym.convexity.polytopes import Cell, Polytope, polytope

__all__ = ["Cell", "Cone", "Polytope", "cone", "polytope"]
