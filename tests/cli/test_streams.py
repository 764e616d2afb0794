import errno
import io
import os
import subprocess
import sys

import pytest

from wrenchplan.cli import main


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "closed"),
    [
        ("-m wrenchplan example", ["stdout"]),
        ("-u -m wrenchplan example", ["stdout"]),
        ("-m wrenchplan --help", ["stdout"]),
        ("-m wrenchplan check missing.xlsx --json", ["stdout"]),
        ("-m wrenchplan check missing.xlsx --json", ["stdout", "stderr"]),
    ],
)
def test_a_closed_pipe_ends_the_command_quietly(words, closed):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stderr": subprocess.PIPE} | dict.fromkeys(closed, writing)
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run([sys.executable, *words.split()], **streams, env=buffered, text=True, timeout=120)
    os.close(writing)
    assert done.returncode == 130
    assert [line for line in (done.stderr or "").splitlines() if "no such file" not in line] == []


def invalid_argument(*_):
    raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("fails", ["write", "flush"])
def test_a_closed_pipe_as_windows_reports_it(tmp_path, capsys, monkeypatch, fails):
    with (tmp_path / "out").open("w") as file, monkeypatch.context() as patch:
        pipe = type("Pipe", (io.StringIO,), {fails: invalid_argument, "fileno": lambda _: file.fileno()})()
        patch.setattr(sys, "stdout", pipe)
        assert main(["example"]) == 130
    assert capsys.readouterr().err == ""


def test_another_invalid_argument_is_not_taken_for_a_closed_pipe(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("platformdirs.user_log_path", lambda *_, **__: tmp_path)
    monkeypatch.setattr("wrenchplan.cli.example_verb.run", invalid_argument)
    assert main(["example"]) == 2
    assert "Invalid argument" in capsys.readouterr().err


def test_a_windowed_program_has_no_streams(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["example", "template", "-o", str(tmp_path / "a.wplan")]) == 0
    assert main(["check", str(tmp_path / "missing.wplan"), "--json"]) == 2
