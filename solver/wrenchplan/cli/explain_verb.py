"""wrenchplan explain"""

from argparse import Namespace

from wrenchplan.analysis.bottlenecks import bottlenecks
from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.waiting import about_operation
from wrenchplan.cli.output import DONE, give
from wrenchplan.cli.reading import read_plan, sound
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import PlanError
from wrenchplan.model.timeline import timeline_for
from wrenchplan.model.words import listed


def run(options: Namespace) -> int:
    backlog = Backlog(sound(read_plan(options)))
    spans, goal = backlog.spans(backlog.plan.schedule), backlog.plan.goal
    if not spans and not backlog.plan.schedule.reasons:
        raise PlanError.about_file(options.file, "no-schedule", "there is no schedule to explain; run `schedule` first")
    timeline = timeline_for(backlog, spans)
    floats = Floats(timeline, spans, goal)
    if options.name is None:
        ranked, critical = bottlenecks(timeline, spans, floats, goal), sorted(floats.critical, key=spans.__getitem__)
        lines = [f"{one.resource}: {one.describe()}" for one in ranked]
        data = {"bottlenecks": [one.resource for one in ranked], "critical": critical}
        lines.append(f"Critical: {listed(critical, 30) or 'none'}")
    elif tasks := backlog.member_tasks(options.name):
        lines = [f"{t.key}: {why.sentence}" for t in tasks for why in about_operation(timeline, spans, floats, t.key)]
        data = {}
        if any(task.to_do and task.key not in spans for task in tasks):
            from wrenchplan.scheduling.making_room import make_room

            room = make_room(backlog, tasks[0].order.id)
            lines.append(room.sentence)
            data = {"leaving": list(room.leaving)}
    else:
        raise PlanError.about_file(options.file, "unknown-name", f'there is no order or operation "{options.name}"')
    give(options, data | {"sentences": lines}, "\n".join(lines))
    return DONE
