"""Matrices over a tropical semifield, with numeric or symbolic entries."""

from tropsym.matrices.matrix import TropicalMatrix
from tropsym.matrices.residuation import GreatestSolution
from tropsym.matrices.spectrum import Eigenvectors
from tropsym.matrices.star import DivergenceError

__all__ = ["DivergenceError", "Eigenvectors", "GreatestSolution", "TropicalMatrix"]
