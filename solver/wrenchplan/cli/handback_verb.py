"""wrenchplan handback"""

from argparse import Namespace

from wrenchplan.cli.output import DONE, give, problem_lists, tell
from wrenchplan.cli.reading import is_own_plan, read_plan, replace_only
from wrenchplan.files.formats import output_format, save
from wrenchplan.files.handing_back.upload_sheet import HEADINGS, save_upload_sheet, with_handed_back
from wrenchplan.files.importing import Incoming, Lists
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.safe_write import refuse_same_file


def _is_upload_sheet(found: Incoming | Lists) -> bool:
    return isinstance(found, Lists) and all(tuple(one.grid[0]) in HEADINGS.values() for one in found.sheets)


def run(options: Namespace) -> int:
    refuse_same_file(options.output, options.file, "the plan")
    replace_only(options.output, "an earlier upload sheet", _is_upload_sheet, ImportMapping())
    if options.save_plan:
        output_format(options.save_plan)
        refuse_same_file(options.output, options.save_plan, "the plan")
        replace_only(options.save_plan, "a plan of Wrenchplan's", is_own_plan, ImportMapping())
    plan = read_plan(options)
    upload = save_upload_sheet(
        plan, options.output, system=options.system, changed_since=options.changed_since, site=options.site
    )
    if options.save_plan:
        save(with_handed_back(plan, upload), options.save_plan)
    tell(upload.warnings)
    counts = {"written": len(upload.rows), "unchanged": upload.unchanged, "left_out": upload.unknown}
    data = {"output": str(options.output), "system": upload.system, **counts, **problem_lists(upload.warnings)}
    give(options, data, f"{upload.summary}: written to {options.output}")
    return DONE
