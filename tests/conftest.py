import os
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from PySide6.QtCore import QLocale

SLOW_FOLDERS = ("journeys", "limits", "packaging", "printing")
QUICK_SEEDS, QUICK_EXAMPLES = 5, 10  # of each property test

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # where the offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
QLocale.setDefault(QLocale.c())
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of public files and independent tools."""
    if not os.environ.get("WRENCHPLAN_SHARED"):
        pytest.skip("WRENCHPLAN_SHARED does not name the shared folder")
    return Path(os.environ["WRENCHPLAN_SHARED"])


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the quick tier, for use while working")


def pytest_configure(config):
    if config.getoption("--quick"):
        settings.register_profile("quick", settings.get_profile("seeded"), max_examples=QUICK_EXAMPLES)
        settings.load_profile("quick")


def is_quick(item):
    parameters = item.callspec.params if hasattr(item, "callspec") else {}
    needs_more = {"shared", "server"} & set(item.fixturenames)
    is_slow = item.path.parent.name in SLOW_FOLDERS or item.get_closest_marker("slow") or needs_more
    return not is_slow and parameters.get("seed", parameters.get("first", 0)) < QUICK_SEEDS


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        config.hook.pytest_deselected(items=[item for item in items if not is_quick(item)])
        items[:] = filter(is_quick, items)


def pytest_terminal_summary(terminalreporter):
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", ()))
    for reason, count in reasons.items():
        terminalreporter.write_line(f"{count} passed over: {reason.removeprefix('Skipped: ')}")
