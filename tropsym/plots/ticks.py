"""Ticks for log axes that read 0.5, 1, 2, 5 where matplotlib's own would read 2 × 10⁰."""

from __future__ import annotations

import math
from collections.abc import Sequence

from matplotlib.ticker import LogLocator, MaxNLocator


class RoundLogLocator(LogLocator):
    """Round numbers, as many as suit the range."""

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        low, high = sorted((float(vmin), float(vmax)))
        decades = math.log10(high / low) if low > 0 else math.inf
        is_plain = low >= 1e-4 and high < 1e5
        if decades < 0.9:
            return [
                value for value in MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(low, high) if value > 0
            ]
        if decades < (3.5 if is_plain else 2):
            return LogLocator(subs=(1, 2, 5) if is_plain else (1, 3), numticks=20).tick_values(low, high)
        return LogLocator(numticks=8).tick_values(low, high)


def tick_text(value: float, position: int | None = None) -> str:
    mantissa, _, exponent = f"{value:.12g}".partition("e")
    if value >= 1e5:
        mantissa, _, exponent = f"{value:.11e}".partition("e")
        mantissa = mantissa.rstrip("0").rstrip(".")
    if not exponent:
        return mantissa.replace("-", "−")
    factor = "" if mantissa == "1" else rf"{mantissa}{{\times}}"
    return f"${factor}10^{{{int(exponent)}}}$"
