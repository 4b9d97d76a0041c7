"""Draw off screen, and read back what was drawn."""

import io

import numpy as np
from matplotlib.figure import Figure

from tropsym import plot


def drawn(obj, **options):
    return plot(obj, ax=Figure(layout="constrained").add_subplot(), **options)


def render(ax):
    """Only now does matplotlib parse the labels and choose the ticks."""
    ax.figure.savefig(io.BytesIO(), format="raw", dpi=40)


def artists(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


def points(artist):
    return np.array(artist.get_xydata() if hasattr(artist, "get_xydata") else artist.get_xy()[:-1], float)


def only(ax, gid):
    (artist,) = artists(ax, gid)
    return points(artist)


def captions(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def levels(T, values):
    return T.direction * (np.log2(values) if T.is_multiplicative else np.asarray(values))
