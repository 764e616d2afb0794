"""The installer and what it installs, on a new Windows under Wine. Run `python3 packaging/wine.py bundle` first."""

import re
import subprocess
import time

import pytest

from build_bundle import DIST, VERSION
from tests.installed.user import PROJECT, User, wait_for
from wine import windows_python
from wine_prefix import running_windows, windows_path
from wrenchplan import load

INSTALLER = DIST / f"wrenchplan-{VERSION}-setup.exe"


class WindowsUser(User):
    def __init__(self, place, environment):
        self.prefix = place / "prefix"
        self.profile = next(one for one in (self.prefix / "drive_c/users").iterdir() if one.name != "Public")
        self.installed = self.profile / "AppData/Local/Programs/Wrenchplan"
        super().__init__(place, self.installed / "wrenchplan.exe", drops_root=False)
        self.environment = environment

    def start(self, *command, **options):
        return super().start("wine", *command, errors="replace", **options)

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *words], env=self.environment, capture_output=True, text=True).stdout.split()

    def press(self, keys, title):
        """In the window of that title, once it is there."""
        window = wait_for(lambda: self.xdotool("search", "--onlyvisible", "--name", title), title)[0]
        self.xdotool("mousemove", "--window", window, "300", "3", "windowfocus", window, "sleep", "1", "key", keys)

    def registered(self, root):
        """The lines of the registry that name the product."""
        listed = self.run("reg", "query", f"{root}\\Software", "/s")
        return [line.strip() for line in listed.splitlines() if re.search(r"(?i)wrenchplan|\.wplan", line)]

    def traces(self):
        return [path for path in (self.prefix / "drive_c").rglob("*") if "wrenchplan" in path.name.lower()]


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    place, python = tmp_path_factory.mktemp("windows"), windows_python("test")
    with running_windows(place / "prefix", python.with_name("ucrtbase.dll")) as environment:
        user = WindowsUser(place, environment)
        libraries = {"WINEPATH": windows_path(python.parent / "Library/bin")}
        user.run(python, PROJECT / "tests/windows/add_printer.py", env=environment | libraries)
        yield user


@pytest.fixture
def installed(user):
    if not user.program.exists():
        user.run(INSTALLER, "/S")


def test_it_asks_for_no_administrator_and_writes_only_what_is_the_users(user, installed):
    """Under Wine everybody is an administrator, so this looks at what the installer asks for and touches."""
    assert b'level="asInvoker"' in INSTALLER.read_bytes()[:500_000]
    assert all(path.is_relative_to(user.profile) for path in user.traces())
    assert list(user.profile.glob("**/Start Menu/Programs/Wrenchplan.lnk"))
    assert user.registered("HKLM") == []
    assert any("Uninstall\\Wrenchplan" in line for line in user.registered("HKCU"))


def test_the_window_schedules_on_its_first_start_and_prints(user, installed):
    plan, printed = user.desk / "Semaine nº 2.wplan", user.prefix / "drive_c/printed.ps"
    user.ask("example", "week", "-o", plan.name)
    opens = next(line for line in user.registered("HKCU") if line.endswith('"%1"')).split("REG_SZ")[1].split('"')[1]
    with user.start(opens, plan.name, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as window:
        try:
            user.press("F9", "(Riverside|Semaine).* Wrenchplan$")
            user.press("ctrl+s", r"\*.* Wrenchplan$")
            first = wait_for(lambda: load(plan).schedule.spans, "the first week")
            assert not list(user.profile.glob("AppData/Local/Wrenchplan/Cache/kernel-*/complete"))
            time.sleep(2)
            user.press("ctrl+s", r"\*.* Wrenchplan$")
            wait_for(lambda: len(load(plan).schedule.spans) > len(first), "the better week")

            while not user.xdotool("search", "--onlyvisible", "--name", "^Print$"):  # the first shows the preview
                user.press("ctrl+p", "Wrenchplan$")
                time.sleep(3)
            user.press("Return", "^Print$")
            wait_for(lambda: printed.exists() and printed.read_bytes().rstrip().endswith(b"%%EOF"), "the printer")

            assert user.start(INSTALLER, "/S", stderr=subprocess.DEVNULL).wait() != 0, "it is open"
            assert (user.installed / "_internal/imports.txt").exists()
            user.press("ctrl+q", "Wrenchplan$")
            assert window.wait(60) == 0
        finally:
            window.kill()
    assert user.ask("check", plan.name)["violations"] == []
    assert b"media=A3" in printed.read_bytes()
    assert int(re.findall(rb"%%Pages: (\d+)", printed.read_bytes())[-1]) > 1


def test_the_verbs_do_the_main_job_and_a_study_in_cp_sat(user, installed):
    user.do_the_main_job()
    user.ask("example", "sequence", "-o", "study.wplan")
    assert user.ask("study", "sequence", "study.wplan")["status"] == "optimal"


def test_an_upgrade_leaves_no_old_library_and_uninstalling_leaves_the_planners_files(user, installed):
    old, own = user.installed / "_internal/old.dll", user.installed / "my week.xlsx"
    old.touch()
    own.touch()
    user.run(INSTALLER, "/S")
    assert not old.exists()
    assert user.run(user.program, "--version").split() == ["wrenchplan", VERSION]

    user.run(user.installed / "uninstall.exe", "/S")  # which hands the work to a copy of itself
    wait_for(lambda: not user.registered("HKCU"), "the end of uninstalling")
    assert list(user.installed.iterdir()) == [own]
    assert not list(user.profile.glob("**/Wrenchplan.lnk"))
