"""What a long run says while it works."""

import io
import json
import sys
import threading

import pytest

from calcsheets.cli import ticker
from calcsheets.cli.solve import Options, solve_models
from calcsheets.working.progress import announce, track
from tests.support.models import TEMPLATES


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written = threading.Condition()

    def isatty(self):
        return True

    def flush(self):
        with self.written:
            self.written.notify_all()

    def comes_to_show(self, text):
        with self.written:
            return self.written.wait_for(lambda: text in self.getvalue(), timeout=10)

    def line(self):
        """What stands on it now."""
        shown = ""
        for text in self.getvalue().split("\r"):
            shown = text + shown[len(text) :]
        return shown


class Log(Terminal):
    def isatty(self):
        return False


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(ticker, "DELAY", 0.0)
    monkeypatch.setattr(ticker, "LOG_DELAY", 0.0)
    monkeypatch.setattr(ticker, "INTERVAL", 0.002)


def test_each_step_shows_and_is_rubbed_out(at_once, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with ticker.showing_progress("Reading"):
        assert terminal.comes_to_show("Reading (")
        announce("Solving")
        assert terminal.comes_to_show("Solving (")
        for number in track([1, 2], "Running the trains"):
            assert terminal.comes_to_show(f"Running the trains: {number} of 2")
    assert terminal.line().strip() == ""
    assert terminal.getvalue().endswith("\r")


def test_a_quick_run_shows_nothing(monkeypatch):
    monkeypatch.setattr(ticker, "DELAY", 60.0)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with ticker.showing_progress("Reading"):
        announce("Solving")
    assert terminal.getvalue() == ""


def test_a_log_gets_one_plain_line_for_each_step(at_once, monkeypatch):
    monkeypatch.setattr(sys, "stderr", log := Log())
    with ticker.showing_progress("Reading"):
        assert log.comes_to_show("Reading")
        for _ in track([1, 2], "Running the trains"):
            assert log.comes_to_show("Running")
    assert log.getvalue() == "Reading...\nRunning the trains...\n"


def test_a_log_hears_at_once_only_of_a_run_that_will_be_long(monkeypatch):
    monkeypatch.setattr(ticker, "LOG_DELAY", 60.0)
    monkeypatch.setattr(sys, "stderr", log := Log())
    with ticker.showing_progress("Reading"):
        announce("Solving")
    with ticker.showing_progress("Solving the models", is_long=True):
        pass
    assert log.getvalue() == "Solving the models...\n"


@pytest.mark.slow
def test_a_solve_names_its_steps_and_leaves_the_json_alone(at_once, capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    options = Options(tmp_path, (), pdf=True, json=True, force=False)
    assert solve_models([TEMPLATES / "portal-frame.xlsx"], options, watch=False) == 0
    for step in ("Solving", "Laying out the report", "Laying out the workbook", "Writing the workbook's tabs"):
        assert step in terminal.getvalue()
    assert terminal.line().strip() == ""
    assert json.loads(capsys.readouterr().out)["cases"]
