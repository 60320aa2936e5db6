"""A notebook's streams take only text, and are no terminals."""

import contextlib
import io

import grundy
from grundy.system.terminal import StatusLine


class OutStream(io.StringIO):
    __module__ = "ipykernel.iostream"


def test_graphs_are_written_to_and_read_from_streams_of_text(monkeypatch):
    with contextlib.redirect_stdout(OutStream()) as output:
        grundy.write([("é", "b")], "-", "csv")
    assert output.getvalue() == "source,target\né,b\n"
    monkeypatch.setattr("sys.stdin", io.StringIO(output.getvalue()))
    assert grundy.read("-").edges == [("é", "b")]


def test_a_notebook_sees_the_progress_of_a_solve():
    with contextlib.redirect_stderr(OutStream()) as errors:
        grundy.solve(grundy.generate("random", 99, 0.5), time_limit=0.7, progress=True)
    assert "colors, at most" in errors.getvalue()
    assert "\x1b" not in errors.getvalue()


def test_a_shorter_text_covers_a_longer_one_and_is_wiped():
    with (
        contextlib.redirect_stderr(OutStream()) as errors,
        contextlib.closing(StatusLine(True)) as line,
    ):
        line.show("long")
        line.show("ab")
    assert errors.getvalue() == "\rlong\rab  \r  \r"
