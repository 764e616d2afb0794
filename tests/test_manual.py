import argparse
import re
import shlex
import shutil
from pathlib import Path

import pytest

from wrenchplan.cli import main
from wrenchplan.cli.arguments import parser
from wrenchplan.files.lists.mapping import ImportMapping, save_mapping
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.help.manual import TROUBLESHOOTING, anchor_of

PROJECT = Path(__file__).parents[1]
DOCS = PROJECT / "docs"
PAGES = {page: page.read_text("utf-8") for page in [PROJECT / "README.md", *sorted(DOCS.rglob("*.md"))]}
COMMANDS = {
    page.relative_to(PROJECT).as_posix(): lines
    for page, text in PAGES.items()
    if (
        lines := re.findall(r"^wrenchplan (.+)", "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)), re.MULTILINE)
    )
}


def test_commands_are_found_in_the_manual():
    assert len(COMMANDS) >= 3


@pytest.mark.slow
def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGES[DOCS / "reference" / "python.md"], re.DOTALL)[1], {})
    assert (tmp_path / "shutdown.xlsx").exists()


@pytest.mark.parametrize("page", COMMANDS)
@pytest.mark.slow
def test_the_commands_run(page, tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    for export in ("export.xls", "next-week.xls"):
        shutil.copy(PROJECT / "tests" / "data" / "sap-operations-mhtml.xls", export)
    save_mapping(ImportMapping(), Path("site.json"))
    for line in COMMANDS[page]:
        words = shlex.split(line, comments=True)
        assert main(words + ["--time-limit", "0.5"] * (words[0] == "schedule")) == 0, line
        assert "-o" not in words or Path(words[words.index("-o") + 1]).stat().st_size


def flags_of(verb):
    for action in verb._actions:
        yield from [flag for flag in action.option_strings if flag.startswith("--")]
        if isinstance(action, argparse._SubParsersAction):
            for one in action.choices.values():
                yield from flags_of(one)


def test_the_manual_names_every_flag_and_no_other():
    for_planners = [
        text for page, text in PAGES.items() if page.parent.name != "developing" and page.stem != "installing"
    ]
    named = set(re.findall(r"--[a-z][a-z-]+", "".join(for_planners)))
    assert named ^ set(flags_of(parser())) == {"--output"}  # the manual writes -o


def test_links_lead_somewhere_and_to_everything():
    reached = set()
    for page, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            reached.add(target := (page.parent / name).resolve() if name else page)
            assert target.exists(), f"{page.name}: {name}"
            headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
            assert not anchor or anchor in map(anchor_of, headings), f"{page.name}: {name}#{anchor}"
    assert {*PAGES, *(DOCS / "pictures").iterdir()} - reached == {PROJECT / "README.md"}


def test_the_messages_quoted_for_troubleshooting_stand_in_the_source():
    """Apart from what is in italics, which is the plan's own."""
    source = "".join(file.read_text("utf-8") for top in ("solver", "desktop") for file in (PROJECT / top).rglob("*.py"))
    source = re.sub(r'"\n +f?"', "", source)  # a message may run over several lines
    quoted = re.findall(r'"([^"]+)"', " ".join(PAGES[DOCS / TROUBLESHOOTING].split()))
    parts = [part.strip() for message in quoted for part in re.split(r"\*.*?\*", message)]
    assert len(quoted) > 40
    assert [part for part in parts if part not in source] == []


def pages_listed(contents):
    return [DOCS / name for name in re.findall(r"^- \[.*?\]\((.*?)\): \S", contents, re.MULTILINE)]


def test_the_contents_have_a_line_for_each_page():
    assert sorted(pages_listed(PAGES[DOCS / "README.md"])) == sorted(DOCS.glob("*/*.md"))


def test_a_planners_pages_have_no_json_keys():
    above_the_line = pages_listed(PAGES[DOCS / "README.md"].partition("## For programmers")[0])
    no_keys = {"wrenchplan_schedule", "est_hrs"}  # a table that the window names, and a heading of a planner's list
    for page in {*above_the_line, *DOCS.glob("learning/*.md"), *DOCS.glob("tasks/*.md")}:
        keys = set(re.findall(r"`([a-z][a-z\d]*(?:_[a-z\d]+)+|--json)`", PAGES[page])) - no_keys
        assert not keys, f"{page.name}: these belong in reference/json.md"


@pytest.mark.parametrize(
    "study", [study for study in STUDIES.values() if not study.is_of_the_plan], ids=lambda one: one.name
)
@pytest.mark.slow
def test_quoted_answers_are_those_of_the_examples(study, tmp_path, capsys):
    """Not for the studies of the plan, whose answers depend on how far a search gets."""
    section = "".join(PAGES.values()).partition(f"\n## {study.question}\n")[2]
    quoted = set(re.findall(r"^> (.+)", re.split(r"(?m)^##? ", section)[0], re.MULTILINE))
    example = str(tmp_path / "example.wplan")
    main(["example", study.name, "-o", example])
    tables = [["--table", table] for option in study.options if option.name == "table" for table in option.choices]
    for flags in tables or [[]]:
        main(["study", study.name, example, *flags])
    assert quoted
    assert quoted <= set(capsys.readouterr().out.splitlines())
