import json
import random
from itertools import product

import openpyxl
import pytest

from tests.studies.tables import answer_of, errors_of, matrix
from wrenchplan import load
from wrenchplan.cli import main
from wrenchplan.model.plan import OtherSheet
from wrenchplan.studies.assign import MOST_LISTED
from wrenchplan.studies.catalogue import STUDIES


def table(name, lines):
    return matrix(name, [f"C{n}" for n in range(len(lines))], [f"J{n}" for n in range(len(lines[0]))], lines)


def complete(lines):
    """Every assignment that covers as many jobs as can be."""
    options = [[None, *(job for job, cell in enumerate(line) if cell is not None)] for line in lines]
    tried = ([(crew, job) for crew, job in enumerate(jobs) if job is not None] for jobs in product(*options))
    valid = [tuple(pairs) for pairs in tried if len({job for _, job in pairs}) == len(pairs)]
    return [pairs for pairs in valid if len(pairs) == max(map(len, valid))]


def random_lines(dice):
    crews, jobs, density = dice.randint(1, 5), dice.randint(1, 5), dice.choice([0.25, 0.5, 0.9])
    lines = [[dice.randint(0, 3) / 10 if dice.random() < density else None for _ in range(jobs)] for _ in range(crews)]
    return lines if complete(lines)[0] else random_lines(dice)  # some crew can do some job


def test_where_no_crew_can_do_any_job_all_are_blocked():
    found = answer_of("assign", table("Costs", [[None, None], [None, None]]))
    assert list(map(list, found.assignments)) == [[]]
    assert found.data["blocked"] == {"jobs": ["J0", "J1"], "crews": []}


def test_the_published_tables_have_their_known_answers(shared, capsys):
    def study(name, *flags):
        assert main(["study", "assign", str(shared / "examples" / f"{name}.xlsx"), "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    turbines = study("turbine-crews-6")
    published = [["E1", "L5"], ["E2", "L4"], ["E3", "L3"], ["E4", "L6"], ["E5", "L2"], ["E6", "L1"]]
    assert turbines["optima"] == 16
    assert published in [one["pairs"] for one in turbines["assignments"]]
    assert len(study("heuristic-trap-6")["pairs"]) == 6
    assert len(study("heuristic-trap-6", "--method", "fewest-options")["pairs"]) == 5
    first, second = (study(f"contractors-5{letter}", "--show", "complete") for letter in "ab")
    assert (len(first["assignments"]), first["total"], first["optima"]) == (40, 18, 3)
    assert [one["total"] for one in second["assignments"]] == [9, 10, 12, 12, 13, 13, 13, 14, 14, 15, 16, 16]


@pytest.mark.parametrize("seed", range(60))
def test_every_objective_lists_the_optima_of_brute_force(seed):
    lines = random_lines(random.Random(seed))
    every, sheet = complete(lines), table("Costs", lines)
    figures = {"cost": sum, "profit": lambda own: -sum(own), "longest": lambda own: max(own, default=0)}
    for objective, figure in figures.items():
        worth = {pairs: round(figure([lines[crew][job] for crew, job in pairs]), 6) for pairs in every}
        found = answer_of("assign", sheet, objective=objective).assignments
        assert sorted(map(tuple, found)) == sorted(pairs for pairs in every if worth[pairs] == min(worth.values()))
    assert sorted(map(tuple, answer_of("assign", sheet, show="complete").assignments)) == sorted(every)


@pytest.mark.parametrize("seed", range(60))
def test_blocked_jobs_the_cover_and_what_would_help_are_those_of_brute_force(seed):
    lines = random_lines(random.Random(seed))
    every, found = complete(lines), answer_of("assign", table("Costs", lines))
    jobs, crews, covered = range(len(lines[0])), range(len(lines)), len(every[0])
    waiting = [job for job in jobs if any(job not in dict(pairs).values() for pairs in every)]
    able = [crew for crew in crews if any(lines[crew][job] is not None for job in waiting)]
    assert found.data["blocked"] == {"jobs": [f"J{job}" for job in waiting], "crews": [f"C{crew}" for crew in able]}
    cover, helps = found.data["cover"], found.data["would_help"]
    assert len(cover["crews"]) + len(cover["jobs"]) == covered
    for crew, job in product(crews, jobs):
        assert lines[crew][job] is None or f"C{crew}" in cover["crews"] or f"J{job}" in cover["jobs"]
        more = [[1 if (c, j) == (crew, job) else lines[c][j] for j in jobs] for c in crews]
        assert (len(complete(more)[0]) > covered) == (f"C{crew}" in helps["crews"] and f"J{job}" in helps["jobs"])


@pytest.mark.parametrize("method", ["fewest-options", "cheapest-pair"])
@pytest.mark.parametrize("seed", range(20))
def test_a_rule_of_thumb_gives_valid_pairs_and_stops_only_when_none_is_left(method, seed):
    lines = random_lines(random.Random(seed))
    pairs = dict(answer_of("assign", table("Costs", lines), method=method).assignments[0])
    assert len(set(pairs.values())) == len(pairs)
    for crew, job in product(range(len(lines)), range(len(lines[0]))):
        assert (lines[crew][job] is None and pairs.get(crew) != job) or crew in pairs or job in pairs.values()


def test_cheapest_pair_first_can_miss_the_best():
    found = answer_of("assign", table("Costs", [[1, 2], [2, 9]]), method="cheapest-pair")
    assert (found.data["total"], found.sentences) == (10, ["At best, 2 of 2 jobs get a crew, 4 in hours or money."])


def test_the_reason_names_the_jobs_their_crews_and_what_would_help():
    found = answer_of("assign", table("Qualifications", [["x", "yes", 0], [0, None, 1], [0, 0, 1]]))
    assert found.data["blocked"] == {"jobs": ["J0", "J1"], "crews": ["C0"]}
    assert "2 jobs (J0 and J1) have only 1 crew (C0), so 1 of them must wait." in found.sentences
    assert "One more job gets a crew if C1 or C2 becomes able to do J0 or J1." in found.sentences


def test_pairs_can_be_forced_and_forbidden():
    costs, headings = table("Costs", [[1, 5, 5], [5, 1, 5], [5, 5, 1]]), ("Crew", "Job", "Rule")
    rules = OtherSheet.of("Pairs", [headings, ("C0", "J1", "Force"), ("C2", "J2", "forbid"), ("C9", "J0", "Force")])
    found = answer_of("assign", costs, rules)
    assert found.data["pairs"] == [["C0", "J1"], ["C1", "J2"], ["C2", "J0"]]
    assert [warning.place.cell for warning in found.warnings] == ["row 4"]


def test_thirty_by_thirty_ones_give_a_capped_list():
    found = answer_of("assign", table("Qualifications", [[1] * 30] * 30))
    assert (len(set(map(tuple, found.assignments))), found.data["more_optima"]) == (MOST_LISTED, True)


def test_a_fault_is_named_at_its_cell():
    assert [str(error) for error in errors_of("assign", table("Costs", [[1, -3], ["soon", 2]]))] == [
        'Costs C2: C0, J1: "-3" is below 0',
        'Costs B3: C1, J0: "soon" is not a number',
    ]


@pytest.mark.parametrize("name", STUDIES)
@pytest.mark.slow
def test_each_study_answers_its_example_and_writes_a_workbook(name, tmp_path, capsys):
    assert main(["example", name, "-o", str(tmp_path / "in.xlsx")]) == 0
    assert main(["study", name, str(tmp_path / "in.xlsx"), "-o", str(tmp_path / "out.xlsx"), "--time-limit", "2"]) == 0
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Answer"]["A1"].value in capsys.readouterr().out


def test_a_workbook_with_only_a_study_opens_and_is_not_scheduled(tmp_path, capsys):
    book = openpyxl.Workbook()
    book.active.title = "costs"
    for line in (("Crew", "A"), ("Red", 2)):
        book.active.append(line)
    book.save(tmp_path / "costs.xlsx")
    assert load(tmp_path / "costs.xlsx").other_sheets[0].rows == (("Crew", "A"), ("Red", 2))
    assert main(["schedule", str(tmp_path / "costs.xlsx"), "-o", str(tmp_path / "out.xlsx")]) == 2
    assert main(["study", "sequence", str(tmp_path / "costs.xlsx")]) == 2
    assert "no sheet named Changeovers or Preferences" in capsys.readouterr().err
