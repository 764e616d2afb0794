"""A line of balance: each trade climbs through the sites as time goes on."""

import math
from collections.abc import Sequence

from wrenchplan.model.words import number
from wrenchplan.studies.flow_line import FlowLine
from wrenchplan_desktop.pictures.chart import WIDTH, Scale, Series, colour, drawing, panels
from wrenchplan_desktop.pictures.shapes import SMALL, Picture, widest
from wrenchplan_desktop.pictures.studies import Drawings

SHADES = ("accent", "warning", "error", "text", "load")
GAP = math.nan, math.nan  # in a line


def drawings(answer: FlowLine) -> Drawings:
    as_listed = range(len(answer.sites))
    return {
        "Line of balance": lambda: _balance(answer, answer.order, "The best order"),
        "As listed": lambda: _balance(answer, as_listed, "As listed"),
    }


def _balance(answer: FlowLine, order: Sequence[int], title: str) -> Picture:
    """Both pictures have one time scale. A thin level line is a trade that waits."""
    times, longest = answer.times(order).tolist(), answer.times(range(len(order))).max()
    room, row = min(widest(answer.sites, SMALL) + 10, 150), min(56, max(16, 280 // len(order)))
    key = [
        Series(trade, SHADES[n % len(SHADES)], "--" if n // len(SHADES) % 2 else "-")
        for n, trade in enumerate(answer.trades)
    ]
    across, up = Scale("Time from the first start", 0, longest * 1.02), Scale("", 0, len(order), {})
    with drawing(max(WIDTH - room, 22 * len(order)), row * len(order), across, up) as chart:
        chart.name_rows([answer.sites[site] for site in order], room)
        stays = [(own[0], own[-1], n, n + 1) for n, own in enumerate(times)]
        chart.add_bars(stays, "group", "line")
        for site, own, stay in zip(order, times, stays, strict=True):
            steps = zip(answer.trades, own, own[1:], strict=False)
            tip = answer.sites[site], *(f"{trade}: {number(a)} to {number(b)}" for trade, a, b in steps)
            chart.add_tip(chart.area(stay), tip)
        for trade, (_, shade, dashes) in enumerate(key):
            way = [(own[trade + side], n + side) for n, own in enumerate(times) for side in (0, 1)]
            work = [point for n in range(0, len(way), 2) for point in (*way[n : n + 2], GAP)]
            for points, width in ((way, 0.9), (work, 2.6)):
                chart.axes.plot(*zip(*points, strict=True), dashes, color=colour(shade), linewidth=width)
    return panels(f"{title}: {number(times[-1][-1])} in all", key, [chart.picture])
