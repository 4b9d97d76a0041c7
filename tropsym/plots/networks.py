"""The weighted graph of a square matrix, with its critical cycles marked."""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from tropsym.algebra.expression import TropicalExpr
from tropsym.arithmetic.numerals import mentioned
from tropsym.display.blocks import Name, Sign
from tropsym.display.style import Style
from tropsym.errors import InputError, LimitError, UndecidableError
from tropsym.extras import require_extra
from tropsym.matrices import CriticalGraph, TropicalMatrix
from tropsym.plots.canvas import GREY, INK, OPTIMAL, axes, label
from tropsym.plots.registry import draw

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Arcs = Mapping[tuple[int, int], TropicalExpr | None]

_MOST_NODES, _MOST_ARCS = 300, 1500
_MOST_NAMED, _MOST_WEIGHED = 60, 40
# The picture is a square of side 2. An arc that has an opposite one bends by this share of its length.
_BEND = 0.16
# A loop is at least as large as on a node of this radius.
_LOOP = 0.07
# Where along its arc a weight may stand, by preference.
_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)


@draw.register(TropicalMatrix)
def _matrix(
    matrix: TropicalMatrix,
    ax: Axes | None,
    *,
    names: Sequence[Any] | None = None,
    weights: bool | None = None,
    notation: str = "tropical",
) -> Axes:
    """By default the nodes are numbered from 1, and the weights are written if there are few."""
    matrix._require_square("The picture of a graph")
    Style(notation=notation)
    size, count = matrix.shape[0], sum(map(len, matrix._rows))
    _require_small(size, count, "plot(A.critical_graph()), or a part such as plot(A[:30, :30])")
    captions = _captions(names, range(size), size)
    critical = None
    with suppress(UndecidableError, LimitError):
        critical = matrix.critical_graph()
    is_weighed = count <= _MOST_WEIGHED if weights is None else weights
    arcs = {(i, j): weight if is_weighed else None for i, j, weight in matrix.arcs()}
    return _picture(ax, captions, arcs, critical, notation)


@draw.register(CriticalGraph)
def _critical(graph: CriticalGraph, ax: Axes | None, *, names: Sequence[Any] | None = None) -> Axes:
    if not graph.arcs:
        raise InputError(
            "The critical graph is empty, since the matrix has no cycle. Plot the matrix itself."
        )
    _require_small(len(graph.nodes), len(graph.arcs), "a part such as plot(A[:30, :30])")
    return _picture(ax, _captions(names, graph.nodes), dict.fromkeys(graph.arcs), graph, "tropical")


def _require_small(nodes: int, arcs: int, instead: str) -> None:
    if nodes > _MOST_NODES or arcs > _MOST_ARCS:
        raise InputError(
            f"A picture has room for {_MOST_NODES} nodes and {_MOST_ARCS:,} arcs, but this graph has "
            f"{nodes:,} and {arcs:,}. Draw {instead}."
        )


def _captions(names: Any, nodes: Sequence[int], size: int | None = None) -> dict[int, str]:
    if names is None:
        return {node: str(node + 1) for node in nodes}
    listed = names.split() if isinstance(names, str) else list(names) if isinstance(names, Collection) else []
    if len(listed) <= nodes[-1] or size not in (None, len(listed)):
        raise InputError(f"names is a list with a name for each row of the matrix, not {mentioned(names)}.")
    return {node: label(Name(str(listed[node]))) for node in nodes}


def _picture(
    ax: Axes | None, captions: Mapping[int, str], arcs: _Arcs, critical: CriticalGraph | None, notation: str
) -> Axes:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Circle

    places = _layout(list(captions), arcs)
    has_long_names = max(map(len, captions.values())) > 3
    radius = min(0.05 if has_long_names else 0.11, 0.42 / math.sqrt(len(places)))
    lengths = (abs(places[i] - places[j]) for i, j in arcs if i != j)
    radius = min(radius, max(0.03, min(lengths, default=1) / 5))
    marked = set(critical.arcs if critical else ())
    marked_nodes = {i for i, _ in marked}
    ax = axes(ax, size=(6.0, 5.6) if len(places) <= 20 else (8.0, 7.6))
    taken = list(places.values())
    for arc in sorted(arcs, key=lambda arc: arc not in marked):
        spots = _arrow(ax, arc, arcs, places, radius, arc in marked)
        if (weight := arcs[arc]) is not None:
            spot = max(spots, key=lambda z: min(0.22, *(abs(z - other) for other in taken)))
            taken.append(spot)
            box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
            text = label(weight, notation=notation)
            _write(ax, spot, text, "weight", color=OPTIMAL if arc in marked else INK, bbox=box)
    for node, z in places.items():
        edge, width = (OPTIMAL, 2.0) if node in marked_nodes else (INK, 1.0)
        ax.add_patch(Circle((z.real, z.imag), radius, fc="white", ec=edge, lw=width, zorder=4, gid="node"))
        if len(places) > _MOST_NAMED and node not in marked_nodes:
            continue
        if has_long_names:
            side = _open_side(node, arcs, places)
            reach = 1.5 * radius + 4 * _LOOP * ((node, node) in arcs)  # a loop takes the same side
            taken.append(z + (reach + 0.2) * side)
            across = "left" if side.real > 0.35 else "right" if side.real < -0.35 else "center"
            up = "bottom" if side.imag > 0.35 else "top" if side.imag < -0.35 else "center"
            _write(ax, z + reach * side, captions[node], "name", color=INK, ha=across, va=up)
        else:
            _write(ax, z, captions[node], "name", color=INK, fontsize=min(11, max(6, 150 * radius)))
    ax.update_datalim([(z.real, z.imag) for z in taken])
    ax.set(aspect="equal")
    ax.margins(0.06)
    ax.autoscale_view()
    ax.set_axis_off()
    if critical is None:
        ax.set_title("Which cycles are critical depends on the symbols", fontsize=10, color=GREY)
    elif marked:
        mean = label(
            "critical cycles, ", Sign("λ =", r"\lambda ="), " ", critical.eigenvalue, notation=notation
        )
        key = Line2D([], [], color=OPTIMAL, linewidth=2.2, label=mean)
        ax.legend(handles=[key], loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)
    return ax


def _layout(nodes: Sequence[int], arcs: _Arcs) -> dict[int, complex]:
    """Places within a square of side 2, at which distances follow those in the graph."""
    require_extra("The picture of a graph", "networkx")
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from((i, j) for i, j in arcs if i != j)
    found = networkx.circular_layout(graph)
    if len(nodes) > 3 and networkx.density(graph) < 0.6:
        near = dict(networkx.all_pairs_shortest_path_length(graph))
        far = 1 + max(max(row.values()) for row in near.values())  # for parts that nothing joins
        distances = {i: {j: near[i].get(j, far) for j in nodes} for i in nodes}
        spread = networkx.kamada_kawai_layout(graph, distances)
        shortest = min((math.dist(spread[i], spread[j]) for i, j in graph.edges), default=0)
        # A chain has more room for its weights around a circle.
        found = spread if shortest > min(0.6, math.tau / len(nodes)) or len(nodes) > _MOST_NAMED else found
    return {node: -complex(*found[node]).conjugate() for node in nodes}


def _arrow(
    ax: Axes, arc: tuple[int, int], arcs: _Arcs, places: Mapping[int, complex], radius: float, is_marked: bool
) -> list[complex]:
    """Draw an arc from rim to rim, and give the points on it where its weight could stand."""
    from matplotlib.patches import FancyArrowPatch
    from matplotlib.path import Path

    tail, head = places[arc[0]], places[arc[1]]
    if arc[0] == arc[1]:
        out, turn = _open_side(arc[0], arcs, places), cmath.rect(1, 0.5)
        far = 4.2 * max(radius, _LOOP)
        points = [tail + out * step for step in (radius * turn, far * turn, far / turn, radius / turn)]
        spots = [tail + out * (radius + 3 * far) * turn.real / 4]
    else:
        middle = (tail + head) / 2 - 1j * (head - tail) * _BEND * (arc[::-1] in arcs)
        start, end = (z + cmath.rect(radius, cmath.phase(middle - z)) for z in (tail, head))
        points = [start, middle, end]
        spots = [(1 - t) ** 2 * start + 2 * t * (1 - t) * middle + t**2 * end for t in _PLACES]
    codes = [Path.MOVETO, *[Path.CURVE4 if len(points) == 4 else Path.CURVE3] * (len(points) - 1)]
    is_crowded = len(arcs) > 4 * _MOST_WEIGHED and not is_marked
    style: dict[str, Any] = {
        "color": OPTIMAL if is_marked else GREY,
        "linewidth": 2.2 if is_marked else 0.4 if is_crowded else 1.0,
        "alpha": 0.45 if is_crowded else 1,
        "mutation_scale": 6 if is_crowded else 14,
        "zorder": 3 if is_marked else 2,
        "gid": "critical" if is_marked else "arc",
    }
    ax.add_patch(
        FancyArrowPatch(path=Path([(z.real, z.imag) for z in points], codes), arrowstyle="-|>", **style)
    )
    ax.update_datalim([(z.real, z.imag) for z in spots])
    return spots


def _open_side(node: int, arcs: _Arcs, places: Mapping[int, complex]) -> complex:
    """The direction from a node that is farthest from those of its arcs."""
    others = (i + j - node for i, j in arcs if i != j and node in (i, j))
    angles = sorted(cmath.phase(places[other] - places[node]) for other in others) or [-math.pi / 2]
    gaps = zip(angles, [*angles[1:], angles[0] + math.tau], strict=True)
    return cmath.rect(1, sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2)


def _write(ax: Axes, place: complex, text: str, gid: str, **style: Any) -> None:
    ax.text(place.real, place.imag, text, zorder=5, gid=gid, **{"ha": "center", "va": "center", **style})
