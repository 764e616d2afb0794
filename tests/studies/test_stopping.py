"""Ctrl+C is heard in every solver, and no time limit upsets one."""

import json
import math
import re
import signal
import threading
from pathlib import Path

import numpy as np
import pytest

import wrenchplan
from tests.studies.tables import matrix
from wrenchplan import Plan, example, save
from wrenchplan.cli import main
from wrenchplan.model.progress import Stopped
from wrenchplan.scheduling.exact.stopping import solved
from wrenchplan.studies import capacity, listing
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import Program
from wrenchplan.studies.sequence import exact

HANG_SECONDS = 60


@pytest.fixture(autouse=True)
def hears_ctrl_c():
    """A run that a shell starts in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


def test_ctrl_c_stops_a_solver_that_never_returns_to_python():
    stop = threading.Event()

    def solve():
        press_ctrl_c()
        stop.wait(HANG_SECONDS)

    with pytest.raises(KeyboardInterrupt):
        solved(solve, lambda: False, stop.set)
    assert stop.is_set()


def test_a_solver_that_cannot_be_stopped_is_left_behind():
    cancel, end = threading.Event(), threading.Event()
    with pytest.raises(Stopped):
        solved(lambda: (cancel.set(), end.wait(HANG_SECONDS)), cancel.is_set)
    end.set()


def test_ctrl_c_in_cp_sat_gives_the_best_so_far(tmp_path, monkeypatch, capsys):
    places, names = np.random.default_rng(0).integers(0, 900, (30, 2)), [f"J{n}" for n in range(30)]
    distances = np.abs(places[:, None] - places).sum(axis=2).tolist()
    save(Plan(other_sheets=(matrix("Changeovers", names, names, distances),)), tmp_path / "plan.wplan")
    stop, threads = threading.Event(), []

    def solve(*_):
        threads.append(threading.current_thread())
        press_ctrl_c()
        assert stop.wait(HANG_SECONDS)
        return exact.cp_model.UNKNOWN

    monkeypatch.setattr(exact.cp_model.CpSolver, "solve", solve)
    monkeypatch.setattr(exact.cp_model.CpSolver, "stop_search", lambda _: stop.set())
    assert main(["study", "sequence", str(tmp_path / "plan.wplan"), "--time-limit", "600"]) == 0
    assert "the best found" in capsys.readouterr().out
    assert len(threads) == 1
    assert threads[0] is not threading.main_thread()


@pytest.mark.parametrize(("module", "step"), [(listing, "_value"), (capacity, "best_use")])
def test_ctrl_c_before_there_is_an_answer_is_no_fault(tmp_path, monkeypatch, capsys, module, step):
    save(example("capacity"), tmp_path / "plan.wplan")
    usual = getattr(module, step)
    monkeypatch.setattr(module, step, lambda *given: (press_ctrl_c(), usual(*given))[1])
    assert main(["study", "capacity", str(tmp_path / "plan.wplan"), "--json"]) == 130
    said = capsys.readouterr().out
    assert ([one["code"] for one in json.loads(said)["errors"]] == ["stopped"]) if module is capacity else not said


@pytest.mark.parametrize("seconds", [-1, 0, math.nan, -math.inf, math.inf, 1e300])
def test_any_time_limit_is_understood(seconds):
    has_time, effort = seconds > 0, Effort(seconds)
    assert math.isfinite(effort.seconds_left)
    assert effort.is_over() != has_time
    statuses, solve = [], exact.cp_model.CpSolver.solve
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact.cp_model.CpSolver, "solve", lambda *given: statuses.append(solve(*given)) or statuses[0])
        trip, _ = exact.shortest_circuit(np.ones((3, 3), np.int64), ~np.eye(3, dtype=bool), None, seconds, Effort(60))
    assert statuses != [exact.cp_model.MODEL_INVALID]
    assert trip or not has_time
    program = Program()
    program.variables(2.5, is_whole=True)
    found = program.whole(np.array([-1.0]), seconds, Effort(60))
    assert found.total == -2 if found else not has_time


def test_every_time_limit_goes_the_one_way():
    setting = re.compile(r'max_time_in_seconds|max_deterministic_time|set_time_limit|SetTimeLimit|"time_limit":')
    sources = (path for path in Path(wrenchplan.__file__).parent.rglob("*.py") if path.name != "stopping.py")
    lines = [line for path in sources for line in path.read_text("utf-8").splitlines() if setting.search(line)]
    assert lines
    assert [line for line in lines if "usable_seconds(" not in line] == []
