"""The verbs and their flags. This imports nothing slow, so that --help answers at once."""

import argparse
import math
from pathlib import Path
from typing import Any

from wrenchplan.cli.print_flags import add_print_flags
from wrenchplan.studies.catalogue import STUDIES

VERBS = ("schedule", "check", "explain", "convert", "print", "study", "example")
ANY_FILE = "a workbook, a .wplan file, a list from SAP or Maximo, or an MS Project XML or Primavera XER file"


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"wrenchplan {version('wrenchplan')}")
        parser.exit()


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise argparse.ArgumentTypeError(f'"{text}" is not a number of seconds, 0 or more')
    return seconds


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f'"{text}" is not a whole number, 1 or more')
    return int(text)


def _range(text: str) -> tuple[int, int]:
    ends = text.split("-")
    if len(ends) > 2 or not all(end.isdecimal() for end in ends) or int(ends[0]) > int(ends[-1]):
        raise argparse.ArgumentTypeError(f'"{text}" is not a priority or a range such as 1-2')
    return int(ends[0]), int(ends[-1])


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="wrenchplan",
        usage="wrenchplan [FILE]\n       wrenchplan VERB ...",
        description="Turns a maintenance backlog into a valid schedule. With no verb, it opens the window.",
        epilog="Exit codes: 0 done; 1 no valid schedule, or a schedule that breaks a rule; 2 bad input or usage.",
    )
    top.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    top.add_argument("--example", metavar="NAME", help="open the window on a built-in example")
    verbs = top.add_subparsers(dest="verb", title="verbs", metavar="VERB", prog="wrenchplan")

    def verb(name: str, does: str, output: str = "") -> argparse.ArgumentParser:
        one = verbs.add_parser(name, help=does, description=f"{does[0].upper()}{does[1:]}.")
        if name != "example":
            several = "+" if name == "convert" else None
            one.add_argument("file", metavar="FILE", type=Path, nargs=several, help=ANY_FILE)
            _add_reading_flags(one)
        if output:
            one.add_argument("-o", "--output", metavar="OUT", type=Path, required=name != "example", help=output)
        one.add_argument("--json", action="store_true", help="give the result as one JSON object")
        return one

    plan_file = "the file to write: .xlsx, .wplan, .xml for MS Project, or .csv for the dates alone"
    schedule = verb("schedule", "find the best valid schedule", plan_file)
    seconds = "seconds of search (10); 0 gives the priority rule's plan"
    schedule.add_argument("--time-limit", metavar="S", type=_seconds, help=seconds)
    schedule.add_argument("--threads", metavar="N", type=_count, help="threads to search with (all cores)")
    schedule.add_argument("--seed", metavar="N", type=int, default=0, help="the seed of the search (0)")
    goals = ("Priority", "Shortest")
    schedule.add_argument("--goal", type=str.capitalize, choices=goals, help="a goal in place of the plan's own")
    methods = ("auto", "search", "cp-sat", "flow", "free-completion")
    schedule.add_argument("--method", type=str.lower, choices=methods, default="auto", help="how to search (auto)")
    repeatable = "count work instead of seconds, so that the same seed and limit give the same plan"
    schedule.add_argument("--repeatable", action="store_true", help=repeatable)
    schedule.add_argument(
        "--replan", action="store_true", help="disturb the baseline least or, with none, the schedule"
    )
    schedule.add_argument("--priorities", metavar="N-M", type=_range, help="only orders of these priorities")
    schedule.add_argument("--type", action="append", default=[], help="only orders of this type; may be repeated")
    schedule.add_argument(
        "--tag", action="append", default=[], help="only orders at or below this TAG; may be repeated"
    )
    verb("check", "judge the data and, where there is one, the schedule")
    explain = verb("explain", "say why a scheduled file is as it is: its bottlenecks, or one order or operation")
    explain.add_argument("name", metavar="NAME", nargs="?", help="an order, or an operation as Order/Operation")
    _add_import_flags(verb("convert", "import, merge or export", plan_file))
    add_print_flags(
        verb("print", "print the Gantt chart or another report to a file", "the .pdf, .png or .svg file to write"),
        _count,
    )
    _add_studies(verbs.add_parser("study", help="answer a question beside the schedule"))
    verb("example", "list the built-in examples, or write one", plan_file).add_argument(
        "name", metavar="NAME", nargs="?"
    )
    return top


def _add_reading_flags(verb: argparse.ArgumentParser) -> None:
    flags = verb.add_argument_group("where a file leaves something open")
    flags.add_argument("--mapping", metavar="FILE", type=Path, help="a mapping that the import wizard has saved")
    flags.add_argument("--dates", choices=("day-first", "month-first"), default="", help="how to read 03/04/2027")
    flags.add_argument("--decimal", choices=("point", "comma"), default="", help="how to read 1.500")
    flags.add_argument("--encoding", metavar="NAME", default="", help="of a text file, such as cp1250")
    flags.add_argument("--start", metavar="DATE", help="when a list's period starts (next Monday)")
    flags.add_argument("--end", metavar="DATE", help="when it ends (with that week)")


def _add_import_flags(verb: argparse.ArgumentParser) -> None:
    flags = verb.add_argument_group("merging")
    flags.add_argument("--into", metavar="PLAN", type=Path, help="the plan to merge the files into")
    flags.add_argument("--prefer", choices=("plan", "file"), help="whose value counts where both have changed (plan)")
    flags.add_argument(
        "--missing", choices=("keep", "done"), default="keep", help="work that a list no longer has (keep)"
    )
    flags.add_argument("--no-pins", action="store_true", help="pass over a Start that was edited in Excel")


def _add_studies(verb: argparse.ArgumentParser) -> None:
    studies = verb.add_subparsers(dest="study", title="studies", metavar="STUDY", required=True)
    for study in STUDIES.values():
        one = studies.add_parser(study.name, help=study.question, description=study.question)
        one.add_argument("file", metavar="FILE", type=Path, help="a workbook or a .wplan file")
        one.add_argument("-o", "--output", metavar="OUT", type=Path, help="an .xlsx file to write the result to")
        one.add_argument("--json", action="store_true", help="give the result as one JSON object")
        one.add_argument("--time-limit", metavar="S", type=_seconds, help=f"seconds of search ({study.seconds:g})")
        if study.gives_plan:
            one.add_argument("--save-plan", metavar="OUT", type=Path, help=f"write {study.gives_plan}")
        for option in study.options:
            one.add_argument(f"--{option.name}", type=str.lower, choices=list(option.choices), help=option.help)
