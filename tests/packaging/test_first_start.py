"""Where machine code is kept, and what is said while it is made."""

import errno
import os
import signal
import subprocess
import sys
import tempfile
import threading

import pytest

from wrenchplan.cli import main
from wrenchplan.scheduling import warm_up
from wrenchplan.scheduling.compilation import cache, functions
from wrenchplan.scheduling.kernel import compiling

posix_only = pytest.mark.skipif(os.name != "posix", reason="it is about POSIX's owners, modes and signals")

PROGRAM = """
import logging
from wrenchplan.scheduling.kernel.compiling import compiled

@compiled
def answer():
    return {}

logging.basicConfig(level=logging.INFO)
print(answer())
"""


@pytest.fixture
def no_users_cache(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()  # which stops root too
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "a file" / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def test_code_is_compiled_again_when_its_text_changes_and_not_when_it_moves(tmp_path):
    def run(folder, number):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "study.py").write_text(PROGRAM.format(number))
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, tmp_path / folder / "study.py"]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        return int(done.stdout), "Compiling" in done.stderr

    assert [run("here", 1), run("there", 1), run("here", 2)] == [(1, True), (1, False), (2, True)]


def test_the_temporary_folder_stands_in_for_the_users_cache(no_users_cache, tmp_path):
    folder = cache._cache_folder()
    assert folder.is_dir()
    assert folder.parent.parent == tmp_path


@posix_only
def test_a_temporary_folder_that_others_can_write_to_is_not_used(no_users_cache):
    cache._cache_folder().parent.chmod(0o777)
    assert cache._cache_folder() is None


def test_a_function_runs_with_no_cache_at_all(monkeypatch):
    monkeypatch.setattr(cache, "CACHE_FOLDER", None)
    double = compiling.compiled(lambda number: 2 * number)
    assert double(21) == 42
    assert double.stats.cache_path is None


def triple(number):
    return 3 * number


@pytest.fixture
def filled(tmp_path, monkeypatch):
    """A cache of its own, which holds `triple` for whole numbers."""
    monkeypatch.setattr(cache, "CACHE_FOLDER", tmp_path)
    monkeypatch.setattr(cache, "write_failed", threading.Event())
    assert compiles_again()
    cache.mark_complete()
    return tmp_path


def compiles_again(number=14):
    function = compiling.compiled(triple)
    assert function(number) == 3 * number
    return bool(function.stats.cache_misses)


def garbled(content):
    """Within the machine code, where the pickle around it stays sound."""
    at = max(content.find(b"\x7fELF"), 0) + 40
    return content[:at] + bytes(byte ^ 0x55 for byte in content[at : at + 16]) + content[at + 16 :]


DAMAGE = {
    "empty": lambda path: path.write_bytes(b""),
    "truncated": lambda path: path.write_bytes(path.read_bytes()[:-99]),
    "zeros": lambda path: path.write_bytes(bytes(path.stat().st_size)),
    "garbled": lambda path: path.write_bytes(garbled(path.read_bytes())),
    "missing": lambda path: path.unlink(),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("name", ["*.nbi", "*.nbc", cache.MARK])
def test_a_damaged_file_is_noticed_and_made_again_once(filled, name, damage):
    assert cache.is_complete()
    (path,) = filled.glob(name)
    DAMAGE[damage](path)
    assert not cache.is_complete()
    assert [compiles_again(), compiles_again()] == [name != cache.MARK, False]
    cache.mark_complete()
    assert cache.is_complete()


def test_a_new_index_does_not_lead_to_the_code_for_other_arguments(filled):
    (code,), (index,) = filled.glob("*.nbc"), filled.glob("*.nbi")
    for_whole_numbers = code.read_bytes()
    index.unlink()
    assert compiles_again(0.5)
    code.write_bytes(for_whole_numbers)  # as if only the index had been written
    assert compiles_again(0.5)


def test_a_full_disk_stops_nothing_and_leaves_nothing_behind(filled, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    for path in filled.iterdir():
        path.unlink()
    monkeypatch.setattr(os, "fsync", full_disk)
    assert compiles_again()
    cache.mark_complete()
    assert list(filled.iterdir()) == []


INTERRUPTED = """
import os, signal
from numba.extending import intrinsic
from wrenchplan.cli import main
from wrenchplan.cli.output import stopped_by_interrupt
from wrenchplan.scheduling import warm_up
from wrenchplan.scheduling.kernel.compiling import compiled

@intrinsic
def press_ctrl_c(_):
    os.kill(os.getpid(), signal.SIGINT)

@compiled
def quick():
    return 1

@compiled
def slow():
    return press_ctrl_c()

def verb():
    with stopped_by_interrupt() as cancel:
        quick()
        os.kill(os.getpid(), signal.SIGINT)
        print(cancel.wait(10), flush=True)
    with stopped_by_interrupt():
        slow()

signal.signal(signal.SIGINT, signal.default_int_handler)
warm_up.fill_cache = verb
main(["--compile"])
"""


@posix_only
def test_ctrl_c_ends_a_verb_while_it_compiles_and_else_keeps_the_best(tmp_path):
    (tmp_path / "verb.py").write_text(INTERRUPTED)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, tmp_path / "verb.py"], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (-signal.SIGINT, "True\n", "")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_verb_says_that_it_compiles_on_a_terminal_only(is_terminal, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setattr(warm_up, "fill_cache", functions._announce.__wrapped__)
    assert main(["--compile"]) == 0
    assert ("Compiling" in capsys.readouterr().err) == is_terminal


def test_a_program_with_no_console_runs_a_verb(tmp_path):
    start = "import sys; sys.stdout = sys.stderr = None; from wrenchplan.cli import main; sys.exit(main())"
    for words in (["example", "level", "-o", "in.wplan"], ["schedule", "in.wplan", "-o", "out.csv", "--time-limit=0"]):
        subprocess.run([sys.executable, "-c", start, *words], cwd=tmp_path, check=True)
    assert (tmp_path / "out.csv").stat().st_size


def test_the_window_opens_before_any_slow_library_is_loaded():
    slow = {"numba", "ortools", "matplotlib", "scipy", "networkx", "sqlalchemy", "openpyxl", "holidays"}
    script = (
        "import os, sys; from wrenchplan_desktop import application as a;"
        "application = a.QApplication([]); window = a.MainWindow(); print(*sys.modules, flush=True); os._exit(0)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "wrenchplan_desktop.pages.people.page" in loaded
    assert slow & set(loaded) == set()


LOADING_BESIDE_THREADS = """
import faulthandler, threading
from wrenchplan_desktop.pictures import chart

faulthandler.dump_traceback_later(120, exit=True)
loading = threading.Thread(target=chart._renderer)
loading.start()
while loading.is_alive():
    threading.Thread().start()
print(chart._renderer().__name__)
"""


@pytest.mark.skipif(os.name != "nt", reason="it is about how Windows loads a library")
def test_other_jobs_can_start_while_the_first_chart_loads_matplotlib():
    done = subprocess.run([sys.executable, "-c", LOADING_BESIDE_THREADS], capture_output=True, text=True)
    assert "renderer" in done.stdout, done.stderr
