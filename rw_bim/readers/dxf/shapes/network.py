"""Joins loose lines into a network, closing the gaps that a drafter did not mean, and traces its loops.

Lines meet only where one of them ends. Bars, dimensions and centre lines, which merely cross an outline,
so never divide it. The unit is not yet known, so every tolerance is a share of the lines' own lengths.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import STRtree

from rw_bim.model.section import Point
from rw_bim.readers.dxf.drawn.sketch import Floats, Indices, lengths, line_tree

_ROUNDING = 1e-7  # of the typical line
_TOUCHING = 2e-4  # of the line that is touched
_SHORT_OF_A_LINE = 3e-3  # of the line that falls short
# By its looseness, a gap may be a share of the longer line, held between two shares of the shorter.
_GAPS = (
    (1e-3, 0, 0.02),  # both ends meet other lines already
    (4e-3, 0, 0.1),  # one is loose
    (0.015, 0.06, 0.15),  # both are, or the loose one points at the other
    (0.06, 0.06, 0.4),  # a break in one straight line
)
_RUNG = 0.35  # of the lines that it joins
_ROUNDS = 3


class Repair(NamedTuple):
    kind: Literal["gap", "break", "doubled"]
    at: Point
    size: float = 0.0
    strokes: tuple[int, ...] = ()  # whose loose ends were joined


@dataclass
class Network:
    nodes: Floats
    edges: Indices  # edge, end
    strokes: Indices  # that each edge came from
    repairs: list[Repair] = field(default_factory=list)

    @property
    def lines(self) -> Floats:
        return self.nodes[self.edges]

    def degrees(self) -> Indices:
        return np.bincount(self.edges.ravel(), minlength=len(self.nodes))

    def drop_doubled(self) -> None:
        proper = np.flatnonzero(self.edges[:, 0] != self.edges[:, 1])
        ends = np.sort(self.edges[proper], axis=1)
        _, first, counts = np.unique(
            ends[:, 0] * len(self.nodes) + ends[:, 1], return_index=True, return_counts=True
        )
        middles = self.nodes[ends[first[counts > 1]]].mean(axis=1)
        self.repairs += [Repair("doubled", (x, y)) for x, y in middles.tolist()]
        kept = proper[np.sort(first)]
        self.edges, self.strokes = self.edges[kept], self.strokes[kept]


def joined_at_ends(lines: Floats, strokes: Indices) -> Network:
    """The network in which lines meet end to end."""
    sizes = lengths(lines)
    lines, strokes = lines[sizes > 0], strokes[sizes > 0]
    if not len(lines):
        return Network(np.empty((0, 2)), np.empty((0, 2), np.intp), strokes)
    points = lines.reshape(-1, 2)
    cells = np.round(points / (_ROUNDING * np.median(sizes[sizes > 0])))
    _, first, node_of = np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True, return_inverse=True)
    network = Network(points[first], node_of.reshape(-1, 2), strokes)
    network.drop_doubled()
    kept = ~np.isin(network.strokes, _dimension_lines(joined_at_tees(network)))
    network.edges, network.strokes = network.edges[kept], network.strokes[kept]
    for number in range(_ROUNDS):
        _close_gaps(network, loose_only=number == 1)
    return network


def joined_at_tees(network: Network) -> Network:
    """The same network with each line divided where another ends on it, or just short of it."""
    nodes, edges = network.nodes.copy(), network.edges
    repairs = list(network.repairs)
    if not len(edges):
        return network
    tips, hosts = _tees(network)
    loose = np.setdiff1d(np.flatnonzero(network.degrees() == 1), tips)
    own_edge = np.empty(len(nodes), np.intp)
    own_edge[edges] = np.arange(len(edges))[:, None]
    reach = _SHORT_OF_A_LINE * lengths(network.lines)[own_edge[loose]]
    near, others = line_tree(network.lines).query(shapely.points(nodes[loose]), "dwithin", reach)
    extended: dict[int, int] = {}
    for index, host in zip(near.tolist(), others.tolist(), strict=True):
        node = int(loose[index])
        if host == own_edge[node] or node in extended:
            continue
        meeting = _meeting(network.nodes[edges[own_edge[node]]], network.nodes[edges[host]])
        if meeting is not None and (gap := float(np.hypot(*(meeting - nodes[node])))) <= reach[index]:
            nodes[node], extended[node] = meeting, host
            repairs.append(Repair("gap", (meeting[0], meeting[1]), gap))
    tips = np.concatenate([tips, np.array(list(extended), np.intp)])
    hosts = np.concatenate([hosts, np.array(list(extended.values()), np.intp)])

    along = _share_along(nodes[edges[hosts]], nodes[tips])
    within = (along > 0) & (along < 1)
    every = np.arange(len(edges))
    edge = np.concatenate([every, every, hosts[within]])
    stop = np.concatenate([edges[:, 0], edges[:, 1], tips[within]])
    order = np.lexsort((np.concatenate([0 * every, 0 * every + 1, along[within]]), edge))
    edge, stop = edge[order], stop[order]
    same = edge[:-1] == edge[1:]
    divided = Network(nodes, np.stack([stop[:-1], stop[1:]], axis=1)[same], network.strokes[edge[1:][same]])
    divided.drop_doubled()
    divided.repairs = repairs  # edges that neighbouring shapes share are no fault
    return divided


def without_rungs(network: Network) -> Network:
    """Without the short lines that run across a member from face to face: joints, kickers, weep holes."""
    sizes = lengths(network.lines)
    whole = np.bincount(network.strokes, sizes)[network.strokes]
    # Each junction's edges, by direction: two that are opposite are a face that runs through.
    junction = np.flatnonzero(network.degrees()[network.edges.ravel()] == 3)
    halves = junction[np.argsort(network.edges.ravel()[junction], kind="stable")].reshape(-1, 3)
    run = network.nodes[network.edges.ravel()[halves ^ 1]] - network.nodes[network.edges.ravel()[halves]]
    run /= sizes[halves // 2, None]
    ends_on_a_face = np.zeros(len(sizes), int)
    for third in range(3):
        edge, one, other = (halves[:, (third + step) % 3] // 2 for step in range(3))
        through = (run[:, (third + 1) % 3] * run[:, (third + 2) % 3]).sum(axis=1) < -0.9999
        face = whole[one] + whole[other] * (network.strokes[one] != network.strokes[other])
        np.add.at(ends_on_a_face, edge[through & (sizes[edge] < _RUNG * face)], 1)
    kept = (ends_on_a_face < 2) | (whole > 1.001 * sizes)
    return Network(network.nodes, network.edges[kept], network.strokes[kept])


def _dimension_lines(network: Network) -> list[int]:
    """An exploded dimension line is known by its extension lines, which stick out equally beyond it."""
    degrees, sizes = network.degrees(), lengths(network.lines)
    whole = np.bincount(network.strokes, sizes)[network.strokes]
    ends = np.sort(degrees[network.edges], axis=1)
    stubs: dict[int, tuple[int, complex]] = {}
    for edge in np.flatnonzero((ends[:, 0] == 1) & (ends[:, 1] > 2) & (sizes < 0.45 * whole)).tolist():
        tip, root = sorted(network.edges[edge].tolist(), key=lambda node: degrees[node])
        stubs[root] = network.strokes[edge], complex(*(network.nodes[tip] - network.nodes[root]))
    on_stroke: dict[int, dict[int, complex]] = defaultdict(dict)
    for edge, end in np.argwhere(np.isin(network.edges, list(stubs))).tolist():
        node, stroke = network.edges[edge, end], network.strokes[edge]
        if stubs[node][0] != stroke:
            on_stroke[stroke][node] = stubs[node][1]
    return [
        stroke
        for stroke, found in on_stroke.items()
        if any(abs(a - b) < 0.02 * abs(a) for a, b in pairwise(found.values()))
    ]


def _tees(network: Network) -> tuple[Indices, Indices]:
    """Each node that lies on a line other than its own, and that line."""
    used = np.unique(network.edges)
    lines = network.lines
    tree = STRtree(np.asarray(shapely.points(network.nodes[used])))
    hosts, found = tree.query(np.asarray(shapely.linestrings(lines)), "dwithin", _TOUCHING * lengths(lines))
    tips = used[found]
    along = _share_along(lines[hosts], network.nodes[tips])
    # A border or a long ground line must not catch every small thing that lies near it.
    offset = network.nodes[tips] - lines[hosts, 0] - along[:, None] * (lines[hosts, 1] - lines[hosts, 0])
    close = np.hypot(offset[:, 0], offset[:, 1]) <= 10 * _TOUCHING * _longest_at(network)[tips]
    real = close & (network.edges[hosts] != tips[:, None]).all(axis=1) & (along > 0) & (along < 1)
    return tips[real], hosts[real]


def _share_along(lines: Floats, points: Floats) -> Floats:
    run = lines[:, 1] - lines[:, 0]
    return np.asarray(((points - lines[:, 0]) * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-300))


def _longest_at(network: Network) -> Floats:
    """The longest line at each node. An arc, whose chords are many and equal, counts at its whole length."""
    sizes = lengths(network.lines)
    whole, count = (
        np.bincount(network.strokes, sizes)[network.strokes],
        np.bincount(network.strokes)[network.strokes],
    )
    is_arc = (count > 4) & (np.abs(count * sizes - whole) < 0.05 * whole)
    longest = np.zeros(len(network.nodes))
    np.maximum.at(longest, network.edges.ravel(), np.repeat(np.where(is_arc, whole, sizes), 2))
    return longest


def _close_gaps(network: Network, loose_only: bool) -> None:
    """Join each node to its nearest, the narrowest gaps first."""
    degrees = network.degrees()
    used = np.flatnonzero(degrees == 1 if loose_only else degrees > 0)
    if len(used) < 2:
        return
    points = np.asarray(shapely.points(network.nodes[used]))
    tree = STRtree(points)
    pairs, gaps = tree.query_nearest(points, exclusive=True, all_matches=False, return_distance=True)
    pairs = used[pairs].T
    reach = _longest_at(network)[pairs]
    loose = degrees == 1
    possible = gaps <= _allowed(reach, loose[pairs].sum(axis=1) + loose[pairs].any(axis=1))
    if not possible.any():
        return
    loose[_tees(network)[0]] = False
    order = np.argsort(network.edges.ravel(), kind="stable")
    starts = np.concatenate([[0], np.cumsum(degrees)])
    merged = np.arange(len(network.nodes))
    done: set[int] = set()
    for index in np.flatnonzero(possible)[np.argsort(gaps[possible], kind="stable")]:
        a, b = sorted(pairs[index].tolist(), key=lambda node: (loose[node], -degrees[node]))
        at_a, at_b = (network.edges[order[starts[node] : starts[node + 1]] // 2] for node in (a, b))
        if a in done or b in done:
            continue
        first, second, gap = network.nodes[at_a[0]], network.nodes[at_b[0]], gaps[index]
        aims = loose[b] and _aims_at(second, network.nodes[a], gap)
        is_break = aims and loose[a] and _aims_at(first, network.nodes[b], gap)
        slides = loose[b] and len(at_a) == 2 and _meeting(first, network.nodes[at_a[1]]) is None
        looseness = 0 if (at_a == b).any() else 3 if is_break else int(loose[b]) + int(loose[a] or aims)
        if gap > _allowed(reach[index, None], np.array([looseness]))[0]:
            continue
        if loose[a] or (slides and _meeting(first, second) is not None):
            network.nodes[a] = _corner(first, second, network.nodes[a], network.nodes[b])
        merged[b] = a
        done |= {a, b}
        strokes = tuple(int(network.strokes[order[starts[node]] // 2]) for node in (a, b) if loose[node])
        network.repairs.append(Repair("break" if is_break else "gap", tuple(network.nodes[a]), gap, strokes))
    network.edges = merged[network.edges]
    network.drop_doubled()


def _allowed(reach: Floats, looseness: Indices) -> Floats:
    of_longer, least, most = np.array(_GAPS)[looseness].T
    shorter = reach.min(axis=1)
    return np.asarray(np.clip(of_longer * reach.max(axis=1), least * shorter, most * shorter))


def _aims_at(line: Floats, point: Floats, gap: float) -> bool:
    """Whether trimming or extending the line would bring it to the point."""
    (dx, dy), (px, py) = line[1] - line[0], point - line[0]
    return bool(abs(dx * py - dy * px) <= 0.05 * gap * np.hypot(dx, dy))


def _corner(first: Floats, second: Floats, a: Floats, b: Floats) -> Floats:
    """Where two loose ends were meant to meet: both lines keep their directions if they can."""
    meeting = _meeting(first, second)
    middle = (a + b) / 2
    return middle if meeting is None or np.hypot(*(meeting - middle)) > 2 * np.hypot(*(a - b)) else meeting


def _meeting(first: Floats, second: Floats) -> Floats | None:
    (ux, uy), (vx, vy), (wx, wy) = first[1] - first[0], second[1] - second[0], second[0] - first[0]
    cross = ux * vy - uy * vx
    if abs(cross) <= 0.05 * np.hypot(ux, uy) * np.hypot(vx, vy):
        return None
    return np.asarray(first[0] + (wx * vy - wy * vx) / cross * (first[1] - first[0]))


def loops(network: Network) -> Iterator[tuple[list[int], list[int]]]:
    """The nodes and the strokes round each face, anticlockwise, and round each whole figure, clockwise."""
    tails, heads = network.edges.ravel(), network.edges[:, ::-1].ravel()
    run = network.nodes[heads] - network.nodes[tails]
    order = np.lexsort((np.arctan2(run[:, 1], run[:, 0]), tails))
    degrees = network.degrees()
    first = (np.cumsum(degrees) - degrees)[tails]
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    clockwise = order[first + (rank - first - 1) % np.maximum(degrees[tails], 1)]
    following = clockwise[np.arange(len(order)) ^ 1].tolist()
    tail_of, stroke_of = tails.tolist(), np.repeat(network.strokes, 2).tolist()
    seen = bytearray(len(order))
    for start in range(len(order)):
        walk: list[int] = []
        place: dict[int, int] = {}
        half = start
        while not seen[half]:
            seen[half] = True
            place[tail_of[half]] = len(walk)
            walk.append(half)
            half = following[half]
            if tail_of[half] in place:  # back at a node: a loop, or a dead end walked out and back
                loop = walk[place[tail_of[half]] :]
                del walk[-len(loop) :]
                nodes = [tail_of[each] for each in loop]
                for node in nodes:
                    del place[node]
                if len(loop) > 2:
                    yield nodes, [stroke_of[each] for each in loop]
