"""Workbook in to workbook out, one placement pass and one Gantt frame, at 3,000 and at 30,000 orders."""

import json
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks.common import arguments, make_plant, milliseconds, open_window, run_wrenchplan

SIZES = (3000, 30000)


def placement_pass(path):
    from wrenchplan import load
    from wrenchplan.checks.obstacles import obstacles
    from wrenchplan.model.backlog import Backlog
    from wrenchplan.model.timeline import telling_timeline
    from wrenchplan.scheduling.instance.structure import Structure
    from wrenchplan.scheduling.priority_rule import apply_rule, first_plan

    timeline = telling_timeline(Backlog(load(path)))
    encoding, state, _ = first_plan(Structure(timeline.backlog, obstacles(timeline)), timeline)
    return median(milliseconds(lambda: apply_rule(encoding.instance, state)) for _ in range(9))


def frames(path):
    """The chart alone, and the whole page with table and load, scrolled through 50 places."""
    window, _ = open_window(path)
    page, chart, whole = window.schedule_page, [], []
    bar = page.table.verticalScrollBar()
    for place in range(50):
        bar.setValue(bar.maximum() * place // 100)
        chart.append(milliseconds(page.chart.viewport().repaint))
        whole.append(milliseconds(page.repaint))
    window.close_without_asking()
    return f"chart frame {median(chart):.1f} ms (worst {max(chart):.1f}), whole page {median(whole):.1f} ms"


def main():
    shared = arguments(__doc__).parse_args().shared
    with tempfile.TemporaryDirectory() as folder:
        plants = {size: make_plant(shared, Path(folder, f"{size}.xlsx"), "--orders", size) for size in SIZES}
        for size in (SIZES[0], *SIZES):  # the first run warms the cache
            words = "schedule", plants[size], "-o", Path(folder, f"{size}-out.xlsx"), "--time-limit", 0, "--json"
            output, seconds, megabytes = run_wrenchplan(*words)
            print(
                f"{size} orders: {seconds:.1f} s, {megabytes:.0f} MB, {json.loads(output)['labour_hours']} labour hours"
            )
        for size in SIZES:
            print(
                f"{size} orders: pass {placement_pass(plants[size]):.1f} ms, {frames(Path(folder, f'{size}-out.xlsx'))}"
            )


if __name__ == "__main__":
    main()
