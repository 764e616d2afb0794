"""From the command's arguments to its exit code."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType

from wrenchplan.cli.arguments import VERBS, parser
from wrenchplan.cli.output import BAD_INPUT, INTERRUPTED, report_failure
from wrenchplan.model.problems import Place, PlanError, Problem, Severity


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console's code page may lack a user's letters
    names_file = len(words) == 1 and words[0] not in VERBS and (Path(words[0]).suffix or os.path.isfile(words[0]))  # noqa: PTH113
    options = Namespace(verb=None, example=None, file=Path(words[0])) if names_file else parser().parse_args(words)
    try:
        code = _run(options)
        if sys.stdout:
            sys.stdout.flush()
        return code
    except PlanError as error:
        report_failure(options, error.problems)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        return INTERRUPTED
    except Exception as error:
        from wrenchplan.files.error_log import logged

        report_failure(options, [Problem("unexpected", Severity.ERROR, Place(), logged(error))])
    return BAD_INPUT


def _run(options: Namespace) -> int:
    if options.verb is None:
        return int(desktop("application").run(getattr(options, "file", None), options.example))
    return int(import_module(f"wrenchplan.cli.{options.verb}_verb").run(options))


def desktop(module: str) -> ModuleType:
    """The one way from the command line to Qt, which only the window and `print` take."""
    try:
        return import_module(f"wrenchplan_desktop.{module}")
    except ImportError as error:
        message = f"Qt cannot be loaded ({error}); run `python3 packaging/bootstrap.py` to set it up"
        raise PlanError([Problem("no-qt", Severity.ERROR, Place(), message)]) from error
