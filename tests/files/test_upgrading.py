import json

import openpyxl
import pytest

from tests.files.test_round_trip import FROZEN, through
from wrenchplan import check, load


def format_1_with_own_names(folder, ending):
    """A column and a sheet of the planner's own, under names that format 2 uses."""
    if ending == ".wplan":
        document = json.loads((FROZEN / "format-1.wplan").read_bytes())
        document["Operations"][0]["Fixed names"] = "ask stores"
        document["custom columns"]["Operations"] = ["Fixed names"]
        document["other sheets"]["People"] = [["Person", "Trade"], ["Ana", "Boss"]]
        (folder / "old.wplan").write_text(json.dumps(document))
    else:
        book = openpyxl.load_workbook(FROZEN / "format-1.xlsx")
        book["Operations"]["Z1"], book["Operations"]["Z2"] = "Fixed names", "ask stores"
        people = book.create_sheet("People")
        people.append(["Person", "Trade"])
        people.append(["Ana", "Boss"])
        book.save(folder / "old.xlsx")
    return folder / f"old{ending}"


@pytest.mark.parametrize("ending", [".xlsx", ".wplan"])
def test_the_planners_own_sheet_and_column_step_aside(tmp_path, ending):
    plan = load(format_1_with_own_names(tmp_path, ending))
    assert plan.operations[0].custom == (("Fixed names - own", "ask stores"),)
    assert dict(plan.other_sheets)["People - own"] == (("Person", "Trade"), ("Ana", "Boss"))
    assert {problem.code for problem in check(plan)} == ({"set-aside"} if ending == ".xlsx" else set())
    assert through(plan, tmp_path / "new.xlsx") == plan


@pytest.mark.parametrize("ending", [".xlsx", ".wplan"])
def test_format_2_has_its_people(ending):
    plan = load(FROZEN / f"format-2{ending}")
    seal = plan.operations[2]
    assert (len(plan.people), len(plan.absences), len({one.operation for one in plan.assignments})) == (22, 1, 114)
    assert (seal.crew, seal.fixed_names, seal.standard_hours) == ("Red", ("Ana Duarte",), 4.5)
    assert (seal.qualifications, plan.resources[4].from_people) == ((("Confined space", 1),), True)


@pytest.mark.parametrize("ending", [".xlsx", ".wplan"])
def test_format_2_has_its_week(ending):
    plan = load(FROZEN / f"format-2{ending}")
    assert {one.key: (one.start, one.finish) for one in plan.baseline} == plan.schedule.spans
    assert (plan.settings.status_date, plan.orders[-1].break_in) == (plan.settings.start, True)
    assert (plan.operations[2].actual_hours, plan.archive[0].actual_hours) == (1.5, 2.5)
    assert ([one.compliance_by_hours for one in plan.weeks], len(plan.scenarios[0].people)) == ([0.9], 22)
