"""wrenchplan study"""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from wrenchplan.cli.output import (
    DONE,
    NO_VALID_SCHEDULE,
    ProgressLine,
    give,
    problem_lists,
    stopped_by_interrupt,
    table_text,
    tell,
)
from wrenchplan.files.book import check_results_name, save_results
from wrenchplan.files.formats import load, output_format, save
from wrenchplan.model.problems import PlanError
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort

MOST_ROWS, MOST_COLUMNS = 30, 14  # of the further tables; the workbook has them whole


@contextmanager
def interruptible_efforts(seconds: float, stage: str) -> Iterator[Callable[[], Effort]]:
    """Makes efforts that show their progress and end at Ctrl+C."""
    made: list[Effort] = []

    def effort() -> Effort:
        made.append(Effort(seconds, cancel, lambda share: line.show(f"{stage} {share:.0%}")))
        return made[-1]

    with stopped_by_interrupt(lambda: any(one.is_searching for one in made)) as cancel, ProgressLine() as line:
        yield effort


def run(options: Namespace) -> int:
    study = STUDIES[options.study]
    if options.output:
        check_results_name(options.output)
        if options.output.exists() and Path(options.file).exists() and options.output.samefile(options.file):
            message = "the answer would replace the tables that it is made from; give -o another name"
            raise PlanError.about_file(options.output, "cannot-write", message)
    if plan_path := getattr(options, "save_plan", None):
        output_format(plan_path)
    plan = load(options.file)
    chosen = {one.name: choice for one in study.options if (choice := getattr(options, one.name.replace("-", "_")))}
    seconds = study.seconds if options.time_limit is None else options.time_limit
    with interruptible_efforts(seconds, "Searching") as effort:
        answer = study.answer(plan, chosen, effort())
    tell(answer.warnings)
    if options.output:
        save_results(answer.sheets(), options.output)
    if plan_path and answer.plan:
        save(answer.plan, plan_path)
    elif plan_path:
        print(f"warning: {plan_path} is not written, as the answer has no such plan", file=sys.stderr)
    first, *further = answer.tables
    parts = ["\n".join([answer.headline, *answer.sentences]), table_text(first, len(first.rows))]
    parts += (table_text(table, MOST_ROWS) for table in further if len(table.headings) <= MOST_COLUMNS)
    give(options, {**answer.data, **problem_lists(answer.warnings)}, "\n\n".join(filter(None, parts)))
    return DONE if answer.found else NO_VALID_SCHEDULE
