"""wrenchplan print"""

import sys
from argparse import Namespace

from wrenchplan.cli import desktop
from wrenchplan.cli.output import DONE, NO_VALID_SCHEDULE, ProgressLine, give, report_failure
from wrenchplan.cli.reading import read_plan, sound
from wrenchplan.files.safe_write import check_writable
from wrenchplan.model.paper import PACK, PrintOptions
from wrenchplan.model.problems import PlanError, errors_among, refusal
from wrenchplan.model.words import counted
from wrenchplan.studies.catalogue import STUDIES


def run(options: Namespace) -> int:
    if options.output.suffix.lower() not in (".pdf", ".png", ".svg"):
        raise PlanError.about_file(options.output, "cannot-write", "the name must end in .pdf, .png or .svg")
    chosen = PrintOptions(*(getattr(options, name) for name in PrintOptions._fields))
    if chosen.report == PACK and chosen._replace(first_day=None, last_day=None) != PrintOptions(PACK):
        message = "each report of the pack has its own paper and layout; set them in the plan's sheet Print pack"
        raise refusal("usage", message)
    check_writable(options.output)
    plan = sound(read_plan(options))
    if not plan.schedule.spans and options.report not in ("review", "tags", "bipartite", "year", *STUDIES):
        from wrenchplan.scheduling.engine import schedule

        print("warning: the file holds no schedule, so this is the priority rule's", file=sys.stderr)
        result = schedule(plan, time_limit=0)
        if not result.found:
            report_failure(options, errors_among(result.problems))
            return NO_VALID_SCHEDULE
        plan = result.plan
    with ProgressLine() as line:
        pages, files, warnings = desktop("printing.headless").print_to_file(
            plan, chosen, options.filter, options.output, lambda share: line.show(f"Printing {share:.0%}")
        )
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    where = f"{files[0]} to {files[-1].name}" if len(files) > 1 else str(files[0])
    data = {"output": str(options.output), "pages": pages, "files": list(map(str, files)), "warnings": warnings}
    give(options, data, f"{counted(pages, 'page')} written to {where}")
    return DONE
