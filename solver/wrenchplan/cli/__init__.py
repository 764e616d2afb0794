"""The `wrenchplan` command, from its arguments to its exit code."""

import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType

from wrenchplan.cli.arguments import VERBS, parser
from wrenchplan.cli.output import BAD_INPUT, DONE, INTERRUPTED, interruptible_compiling, report_failure
from wrenchplan.cli.streams import guarded_streams
from wrenchplan.model.problems import Place, PlanError, Problem, Severity, refusal
from wrenchplan.model.progress import Stopped


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        with guarded_streams():
            return _exit_code(list(sys.argv[1:] if arguments is None else arguments))
    except BrokenPipeError:
        return INTERRUPTED


def _exit_code(words: list[str]) -> int:
    options = Namespace(json="--json" in words)
    try:
        options = _options(list(map(_without_password, words)))
        code = _run(options)
        sys.stdout.flush()
        return code
    except PlanError as error:
        report_failure(options, error.problems)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Stopped:
        report_failure(options, [Problem("stopped", Severity.ERROR, Place(), "stopped before there was an answer")])
        return INTERRUPTED
    except BrokenPipeError:
        raise
    except Exception as error:
        from wrenchplan.files.error_log import logged

        report_failure(options, [Problem("unexpected", Severity.ERROR, Place(), logged(error))])
    return BAD_INPUT


def _without_password(word: str) -> str:
    """Before argparse, which repeats the words that it refuses."""
    flag = word[: word.find("=") + 1] if word.startswith("--") else ""
    given = word.removeprefix(flag)
    if not re.search("://|@|=", given) or re.match(r"(?i)[\s(]*(select|with)\s", given):
        return word
    from wrenchplan.files.databases.addresses import address_of, is_mistyped, is_url

    return flag + address_of(given).url if is_url(given) or is_mistyped(given) else word


def _options(words: list[str]) -> Namespace:
    if words == ["--compile"]:
        return Namespace(verb="compile")
    if len(words) == 1 and "://" in words[0]:
        return Namespace(verb=None, example=None, file=words[0])
    if len(words) == 1 and words[0] not in VERBS and (Path(words[0]).suffix or os.path.isfile(words[0])):  # noqa: PTH113
        return Namespace(verb=None, example=None, file=Path(words[0]))
    return parser().parse_args(words)


def _run(options: Namespace) -> int:
    if options.verb is None:
        return int(desktop("application").run(getattr(options, "file", None), options.example))
    with _notes_on_terminal(), interruptible_compiling():
        if options.verb == "compile":
            import_module("wrenchplan.scheduling.warm_up").fill_cache()
            return DONE
        return int(import_module(f"wrenchplan.cli.{options.verb}_verb").run(options))


@contextmanager
def _notes_on_terminal() -> Iterator[None]:
    """The library logs why it takes long, as when it compiles. Like progress, that is for a terminal only."""
    import logging

    log, handler = logging.getLogger("wrenchplan"), logging.StreamHandler()
    level = log.level
    if sys.stderr.isatty():
        log.addHandler(handler)
        log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def desktop(module: str) -> ModuleType:
    """The one way from the command line to Qt, which only the window and `print` take."""
    try:
        return import_module(f"wrenchplan_desktop.{module}")
    except ImportError as error:
        is_bundle = getattr(sys, "frozen", False)
        cure = "install that system library" if is_bundle else "run `python3 packaging/bootstrap.py` to set it up"
        message = f"Qt cannot be loaded ({error}); {cure}"
        raise refusal("no-qt", message) from error
