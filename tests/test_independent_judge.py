"""The shared folder's judge shares no code with the product, and has to accept what the product writes."""

import subprocess
import sys

import pytest

from wrenchplan import load, save, schedule


def run_tool(shared, name, *arguments):
    done = subprocess.run([sys.executable, "-B", shared / "tools" / name, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def judge(shared, source, folder):
    result = schedule(load(source), time_limit=1)
    assert result.scheduled >= 20
    save(result.plan, folder / "out.xlsx")
    run_tool(shared, "check_schedule.py", source, folder / "out.xlsx")


@pytest.mark.parametrize("name", ["plastics-45", "mine-20"])
def test_published_examples(shared, tmp_path, name):
    judge(shared, shared / "examples" / f"{name}.xlsx", tmp_path)


@pytest.mark.parametrize("goal", [(), ("--shutdown",)])
@pytest.mark.parametrize("seed", ["2", "3"])
def test_synthetic_plants(shared, tmp_path, seed, goal):
    run_tool(shared, "make_plant.py", tmp_path / "plant.xlsx", "--orders", "1500", "--seed", seed, *goal)
    judge(shared, tmp_path / "plant.xlsx", tmp_path)
