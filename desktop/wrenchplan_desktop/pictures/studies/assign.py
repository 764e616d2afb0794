"""Crews on the left, jobs on the right, and a line for each pair."""

from collections.abc import Mapping, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from wrenchplan.model.words import number
from wrenchplan.studies.assign import Assigning
from wrenchplan.studies.assign.table import FORBID, FORCE, Pair
from wrenchplan_desktop.pictures.shapes import CENTRE, SMALL, Box, Line, Picture, Text, widest
from wrenchplan_desktop.pictures.studies import Drawings

BETWEEN, WIDEST_CARD = 190, 190
MOST_FAINT_LINES = 2500
STYLES = {
    "Possible": Line((), "line", 1.2),
    "Chosen": Line((), "accent", 3),
    "Forced": Line((), "text", 4.5),
    "Forbidden": Line((), "warning", 1.5, is_dashed=True),
}
OTHER_TRADE = Line((), "link", 1.2, is_dashed=True)
NEXT_STEP = {"": "force it", FORCE: "forbid it", FORBID: "free it"}


def bipartite(
    answer: Assigning, pairs: Sequence[Pair], about: Mapping[str, str], through: Mapping[tuple[str, str], str]
) -> Picture:
    """`through` has the crews and jobs that are matched only by somebody's other trade."""
    table, blocked, picture = answer.table, answer.blocked, Picture(f"Crews and jobs: {answer.headline}")
    crew_of, job_of = {job: crew for crew, job in pairs}, dict(pairs)
    notes = [about.get(job, "") for job in table.jobs]
    height = 36 if any(notes) else 26
    left = min(widest(table.crews, bold=True) + 16, WIDEST_CARD)
    right = min(max(widest(table.jobs, bold=True), widest(notes, SMALL)) + 16, WIDEST_CARD)
    whole = max(len(table.crews), len(table.jobs)) * (height + 10)
    crews, jobs = (
        [QRectF(x, 50 + (n + 0.5) * whole / count - height / 2, width, height) for n in range(count)]
        for x, width, count in ((0, left, len(table.crews)), (left + BETWEEN, right, len(table.jobs)))
    )
    picture.add_key(0, 0, [*STYLES.items(), *([("Other trade", OTHER_TRADE)] if through else [])])
    picture.add_note(0, 28, "Crews")
    picture.add_note(left + BETWEEN, 28, "Jobs")
    possible, stuck = np.argwhere(~np.isnan(table.values)), set(blocked.jobs)
    faint = map(tuple, possible.tolist()) if len(possible) <= MOST_FAINT_LINES else table.rules
    for crew, job in [*(pair for pair in faint if job_of.get(pair[0]) != pair[1]), *pairs]:
        rule, is_chosen = table.rules.get((crew, job), ""), job_of.get(crew) == job
        style = STYLES[{FORCE: "Forced", FORBID: "Forbidden"}.get(rule) or ("Chosen" if is_chosen else "Possible")]
        if who := through.get((table.crews[crew], table.jobs[job]), ""):
            style = OTHER_TRADE if style is STYLES["Possible"] else style._replace(is_dashed=True)
        value = f": {number(table.values[crew, job])}" if table.has_costs else ""
        picture.add(
            style._replace(
                points=(QPointF(left, crews[crew].center().y()), QPointF(left + BETWEEN, jobs[job].center().y())),
                shade="error" if job in stuck and not rule else style.shade,
                width=0.7 if job in stuck and not (rule or is_chosen) else style.width,
                target=(crew, job),
                tip=(
                    f"{table.crews[crew]} – {table.jobs[job]}{value}{who and f', with {who}'}",
                    f"Click to {NEXT_STEP[rule]}.",
                ),
            )
        )
    for crew, job in pairs if table.has_costs else ():
        text = number(table.values[crew, job])
        width = widest([text], SMALL) + 8
        pill = QRectF(left + BETWEEN - width - 3, jobs[job].center().y() - 8, width, 16)
        picture.add(Box(pill, radius=8), Text(pill, text, alignment=CENTRE, size=SMALL))
    sides = (
        (table.crews, crews, [""] * len(crews), job_of, set(blocked.crews), "idle"),
        (table.jobs, jobs, notes, crew_of, stuck, "not covered"),
    )
    for names, boxes, abouts, paired, red, without in sides:
        for n, (name, bounds, note) in enumerate(zip(names, boxes, abouts, strict=True)):
            edge, shade = ("error", "error") if n in red else ("link", "text" if n in paired else "muted")
            fill = "selected" if n in paired else "base"
            picture.add_card(Box(bounds, fill, edge, 2 if n in red else 1, tip=(name, note)), name, note, shade)
            if n not in paired:
                x = bounds.right() + 6 if boxes is jobs else -widest([without]) - 6
                picture.add_note(x, bounds.center().y() - 10, without, "error" if boxes is jobs else "muted")
    if len(possible) > MOST_FAINT_LINES:
        picture.add_note(0, whole + 56, f"The {number(len(possible))} possible pairs are too many to draw.")
    return picture


def drawings(answer: Assigning) -> Drawings:
    return {"Crews and jobs": lambda: bipartite(answer, answer.assignments[0], {}, {})}
