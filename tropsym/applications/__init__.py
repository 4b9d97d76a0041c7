"""The paper's applications. Each turns a table into a tropical problem, and gives it to the one solver."""

from tropsym.applications.fitting import FitSolution, chebyshev_fit
from tropsym.applications.location import LocationSolution, minimax_location
from tropsym.applications.rating import RatingSolution, rate_alternatives

__all__ = [
    "FitSolution",
    "LocationSolution",
    "RatingSolution",
    "chebyshev_fit",
    "minimax_location",
    "rate_alternatives",
]
