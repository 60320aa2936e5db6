import gzip
import json
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest
from graph6_lines import code, saved
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import atlas, brute_force, graphs, nested_graphs

import grundy
from grundy.censuses import pipeline, values
from grundy.cli.entry import run

HARD = nx.gnp_random_graph(90, 0.5, seed=1)


@pytest.fixture
def cli(capfd):
    def call(*arguments):
        return run(["census", *arguments]), *capfd.readouterr()

    return call


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_every_graph_of_up_to_six_vertices_against_brute_force(encode):
    some = atlas(6, 0)
    expected = [(code(g), len(g), brute_force(g, False), brute_force(g, True)) for g in some]
    assert [entry[:4] for entry in grundy.census_each(saved(some, encode))] == expected
    assert [entry[1:4] for entry in grundy.census_each(some)] == [row[1:] for row in expected]


def test_the_connected_graphs_on_seven_vertices():
    counts = grundy.census(saved(filter(nx.is_connected, atlas(7, 7)))).counts
    assert sum(counts.values()) == 853
    assert {key: n for key, n in counts.items() if key[1] > key[2] + 1} == {
        (7, 4, 2): 6,
        (7, 5, 3): 1,
    }


@given(st.lists(graphs(16, 7) | nested_graphs(16), min_size=1, max_size=5))
@settings(max_examples=40)
def test_batches_agree_with_the_ordinary_solver(some):
    some = list(map(nx.convert_node_labels_to_integers, some))
    for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        entries = list(grundy.census_each(saved(some, encode), threads=1))
        assert [entry.graph for entry in entries] == list(map(code, some))
    for graph, entry in zip(some, entries, strict=True):
        results = [grundy.solve(graph, connected=c, threads=1) for c in (False, True)]
        assert [(r.num_colors, r.upper_bound) for r in results] == list(entry[4:])


def test_output_keeps_the_order_of_the_input_over_many_chunks(monkeypatch):
    monkeypatch.setattr(pipeline, "_CHUNK_BYTES", 64)
    some = [*atlas(6), nx.cycle_graph(30), *atlas(5)]
    found = [entry.graph for entry in grundy.census_each(saved(some), threads=3)]
    assert found == list(map(code, some))


def test_a_graph_that_the_kernel_gives_up_goes_to_the_solver(monkeypatch):
    def gives_up(batch, is_wanted, connected):
        fill(batch, is_wanted, connected)
        batch.connected[is_wanted & (batch.vertices == 6)] = values.GAVE_UP

    fill = values.fill_tiny
    monkeypatch.setattr(values, "fill_tiny", gives_up)
    path = saved(map(nx.cycle_graph, (5, 6, 7)))
    assert grundy.census(path).counts == {(5, 3, 3): 1, (6, 3, 2): 1, (7, 3, 3): 1}
    assert list(grundy.census_where(path, "connected < 3")) == [code(nx.cycle_graph(6))]


def test_only_what_is_needed_is_computed(monkeypatch):
    calls, fill = [], values.fill_tiny
    monkeypatch.setattr(
        values,
        "fill_tiny",
        lambda b, w, connected: (calls.append((int(w.sum()), connected)), fill(b, w, connected)),
    )
    path = saved([*atlas(4, 4), HARD])
    assert len(list(grundy.census_where(path, "edges = 3"))) == 3
    assert calls == []
    assert len(list(grundy.census_where(path, ["plain == 3", "edges = 3"]))) == 2
    assert calls == [(3, False)]
    assert len(list(grundy.census_where(path, "complement == 3 or edges != 3"))) == 11
    assert calls[1:] == [(3, False)]


def test_the_three_outputs(cli):
    path = saved([nx.path_graph(4), nx.empty_graph(1), nx.path_graph(4), nx.cycle_graph(18)])
    ring = code(nx.cycle_graph(18))
    assert cli(path, "--csv")[1] == "vertices,plain,connected,count\n1,1,1,1\n4,3,2,2\n18,3,2,1\n"
    assert cli(path)[1].split()[-6:] == ["18", "3", "2", "1", "4", "graphs"]
    assert cli(path, "--each")[1] == f"Ch 4 3 2\n@ 1 1 1\nCh 4 3 2\n{ring} 18 3 2\n"
    assert cli(path, "--where", "connected < plain") == (0, f"Ch\nCh\n{ring}\n", "")
    assert cli(path, "--where", "edges < 2", "--csv")[1].endswith("count\n1,1,1,1\n")
    assert cli(path, "--show", "clique, edges")[1].splitlines()[-2:] == [
        "Ch 4 3 2 2 3",
        f"{ring} 18 3 2 2 18",
    ]
    lines = cli(path, "--each", "--csv", "--where", "edges < 9")[1].split()
    assert lines == ["graph,vertices,plain,connected", "Ch,4,3,2", "'@,1,1,1", "Ch,4,3,2"]


def test_an_unproved_graph_is_never_shown_as_exact(cli):
    arguments = saved([nx.path_graph(4), HARD]), "--time-limit", "0"
    found = grundy.census("s.g6", time_limit=0)
    assert (found.counts, found.num_read) == ({(4, 3, 2): 1}, 2)
    (((size, plain, connected), count),) = found.unproved.items()
    assert (size, count, plain[0] < plain[1], connected[0] < connected[1]) == (90, 1, True, True)
    assert f"{plain[0]}..{plain[1]}" in cli(*arguments)[1].partition("Not proved")[2]
    _, output, errors = cli(*arguments, "--csv")
    assert output.endswith("\n90,,,1\n")
    assert "1 graph not proved" in errors
    assert cli(*arguments, "--each")[1].count("..") == 2
    assert cli(*arguments, "--where", "plain > 5")[1] == f"{code(HARD)}\n"
    _, output, errors = cli(*arguments, "--where", "plain > 35")
    assert (output, code(HARD) in errors) == ("", True)


@pytest.mark.parametrize(
    "content",
    [
        b"Ch\r\nC~\r\n",
        b"Ch\rC~",
        b">>graph6<<Ch\n\n C~ \n",
        "Ch\r\nC~\r\n".encode("utf-16"),
        "Ch\nC~\n".encode("utf-8-sig"),
        gzip.compress(b"Ch\n:CcKI\n", mtime=0),
    ],
)
def test_lines_as_they_are_saved(content):
    Path("s.g6").write_bytes(content)
    assert grundy.census("s.g6").counts == {(4, 3, 2): 1, (4, 4, 4): 1}


def test_other_formats_and_an_empty_stream(cli):
    grundy.write(nx.path_graph(4), "a b.col")
    assert cli("a b.col", "--each")[1] == '"a b" 4 3 2\n'
    Path("none").write_text("")
    warning = "grundy: warning: none is empty\n"
    assert cli("none") == (0, "0 graphs\n", warning)
    assert cli("none", "--csv")[1] == "vertices,plain,connected,count\n"
    assert cli("none", "--where", "plain > 1") == (0, "", warning)
    assert cli(saved(atlas(3, 3)), "--where", "plain > 3") == (0, "", "grundy: 0 of 4 matched\n")


@pytest.mark.parametrize("line", ["C", "Chh", "C!", ":"])
def test_a_bad_line_is_named_and_keeps_the_counts_before_it(cli, line):
    Path("s.g6").write_text(f"Ch\nCh\n{line}\nCh\n")
    status, output, errors = cli("s.g6", "--csv")
    assert (status, output.split()[1:]) == (2, ["4,3,2,2"])
    assert "partial" in errors
    assert "s.g6:3" in errors.replace(", line ", ":")


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", "grundy", "census", "-", *arguments]
    return subprocess.Popen(command, text=True, bufsize=1, **pipes)


def test_a_slow_producer_is_answered_at_once():
    with start("--each") as process:
        for line, answer in (("Ch", "Ch 4 3 2\n"), ("C~", "C~ 4 4 4\n")):
            process.stdin.write(f"{line}\n")
            assert process.stdout.readline() == answer
        process.stdin.close()
        assert process.wait() == 0


@pytest.mark.posix
def test_ctrl_c_prints_the_counts_so_far():
    with start() as process:
        process.stdin.write("Ch\nCh\n:Cdv\n:A_\n:@\n:AF\n")  # the last has a loop, which is said
        next(line for line in process.stderr if "loop" in line)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
        output = process.stdout.read()
    assert "partial" in output
    assert Counter(map(tuple, map(str.split, output.splitlines())))["4", "3", "2", "3"] == 1


def test_a_graph_from_its_code():
    graph = nx.petersen_graph()
    for text in (nx.to_graph6_bytes(graph), nx.to_sparse6_bytes(graph).decode(), code(graph)):
        assert grundy.from_graph6(text).edges == sorted(graph.edges)
    for bad in ("", "Ch\nCh", "C", 5):
        with pytest.raises(grundy.GrundyError):
            grundy.from_graph6(bad)


def test_a_long_line_on_standard_input_is_its_own_name():
    line = nx.to_sparse6_bytes(nx.cycle_graph(200), header=False).decode()
    command = [sys.executable, "-m", "grundy", "bounds", "-", "--json"]
    output = subprocess.check_output(command, input=line, text=True)
    assert json.loads(output)["graph"]["name"] == line.strip()
