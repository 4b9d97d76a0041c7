"""Put labels inside regions, where they touch no line."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.text import Text

Outline = Sequence[Sequence[float]]

_GRID = 41
# The layout is not final yet, and a legend will take some of the width.
_SHRINKAGE = (0.72, 0.95)
_ENOUGH = 2.5


class Lettering:
    """Works in fractions of the axes. Whatever is passed in is in data coordinates."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._to_fractions = ax.transScale + ax.transLimits
        self._taken = np.empty((0, 2))
        ticks = np.linspace(0, 1, _GRID)
        self._grid = np.stack(np.meshgrid(ticks, ticks), axis=-1).reshape(-1, 2)

    def avoid(self, outline: Outline) -> None:
        """Keep later labels off the boundary of a polygon."""
        if outline:
            self._taken = np.concatenate([self._taken, _boundary(self._to_fractions.transform(outline))])

    def avoid_spot(self, point: Sequence[float]) -> None:
        """Keep later labels off a marker or a short number."""
        corners = self._to_fractions.transform(point) + 0.02 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
        self._taken = np.concatenate([self._taken, corners])

    def area(self, outline: Outline) -> float:
        x, y = self._to_fractions.transform(outline).T
        return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2

    def largest_first(self, outlines: Iterable[Outline]) -> list[Outline]:
        """Those that have an area."""
        return sorted((outline for outline in outlines if len(outline) > 2), key=self.area, reverse=True)

    def place(self, text: str, outline: Outline, **style: Any) -> Text | None:
        """Write the text in a convex polygon, or return None if there is no room."""
        corners = self._to_fractions.transform(outline)
        spots = self._grid[Path(corners).contains_points(self._grid)]
        spots = np.concatenate([spots, corners.mean(axis=0, keepdims=True)])
        x, y = outline[0]
        written = self._ax.text(x, y, text, ha="center", va="center", zorder=5, clip_on=True, **style)
        half = np.divide(written.get_window_extent().size, self._ax.bbox.size) / _SHRINKAGE / 2
        obstacles = np.concatenate([self._taken, _boundary(corners)])
        across, up = (abs(spots[:, k, None] - obstacles[:, k]) / half[k] for k in (0, 1))
        room = np.maximum(across, up).min(axis=1)
        if room.max() < 1.05:
            written.remove()
            return None
        # Of the spots with room to spare, the most central one shows best which region is meant.
        offset = np.hypot(*(spots - spots.mean(axis=0)).T)
        best = spots[np.argmax(np.minimum(room, _ENOUGH) - offset / 100)]
        written.set_position(tuple(self._to_fractions.inverted().transform(best)))
        return written


def _boundary(corners: Any) -> Any:
    pairs = zip(corners, np.roll(corners, 1, axis=0), strict=True)
    return np.concatenate([np.linspace(a, b, 2 + int(min(np.hypot(*(a - b)), 2) * 70)) for a, b in pairs])
