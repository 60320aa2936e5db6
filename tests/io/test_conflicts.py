import io
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sparse
from harness import keywords, read_bytes, spelled

import grundy


def random_matrix(seed):
    random = np.random.default_rng(seed)
    shape = 2 * random.integers(2, 9, 2)
    return (random.random(shape) < random.choice([0.05, 0.2, 0.6])) * (1.5 + random.random(shape))


def sharing_a_row(dense, first=0):
    product = (dense != 0).T.astype(int) @ (dense != 0)
    return [(u + first, v + first) for u, v in np.argwhere(np.triu(product, 1)).tolist()]


def laplacian(side):
    path = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    return sparse.csr_array(sparse.kronsum(path, path).toarray())


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("conflicts", ["columns", "rows"])
def test_every_container_gives_the_graph_of_the_product(seed, conflicts):
    dense = random_matrix(seed)
    expected = sharing_a_row(dense if conflicts == "columns" else dense.T)
    stored = [sparse.coo_array(dense).asformat(name) for name in "coo csr csc lil dok dia".split()]
    for matrix in (dense, dense.tolist(), pd.DataFrame(dense), *stored):
        graph = grundy.Graph(matrix, conflicts=conflicts)
        assert graph.vertices == tuple(range(dense.shape[conflicts == "columns"]))
        assert graph.edges == expected
    np.savetxt("dense.csv", dense, delimiter=",")
    assert grundy.read("dense.csv", conflicts=conflicts).edges == expected
    for matrix in (dense, stored[0]):
        scipy.io.mmwrite("a.mtx", matrix)
        assert grundy.read("a.mtx", conflicts=conflicts).edges == [
            (u + 1, v + 1) for u, v in expected
        ]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "dia", "bsr"])
def test_a_saved_matrix_reads_like_the_one_in_memory(seed, layout):
    dense = random_matrix(seed)
    for matrix, conflicts in ((dense, "columns"), (dense, "rows"), (dense[:4, :4], "edges")):
        stored = sparse.coo_array(matrix)
        stored = stored.tobsr((2, 2)) if layout == "bsr" else stored.asformat(layout)
        sparse.save_npz("a.npz", stored, compressed=bool(seed % 2))
        saved = grundy.read("a.npz", conflicts=conflicts)
        assert (saved.name, saved.edges) == ("a", grundy.Graph(stored, conflicts=conflicts).edges)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("indices", [0, 9]),
        ("indices", [0, -1]),
        ("indptr", [0, 2, 1]),
        ("indptr", [0, 1]),
        ("shape", [2, -2]),
        ("format", "lil"),
        ("data", [None, None]),
    ],
)
def test_a_damaged_npz_is_refused(name, value):
    arrays = {"format": "csr", "shape": [2, 2], "data": [1, 1]}
    np.savez("a.npz", **arrays | {"indptr": [0, 1, 2], "indices": [0, 1], name: value})
    with pytest.raises(grundy.GrundyError, match=r"a\.npz: .*(damaged|do not fit)"):
        grundy.read("a.npz", conflicts="columns")


def test_an_npz_that_claims_a_huge_array_allocates_nothing():
    header = io.BytesIO()
    fields = {"descr": "<i8", "fortran_order": False, "shape": (10**13,)}
    np.lib.format.write_array_header_1_0(header, fields)
    with zipfile.ZipFile("a.npz", "w") as archive:
        for name in ("format.npy", "shape.npy"):
            archive.writestr(name, header.getvalue())
    with pytest.raises(grundy.GrundyError, match="damaged"):
        grundy.read("a.npz")


def test_a_stored_zero_is_an_entry():
    matrix = sparse.coo_array(([1.0, 0.0], ([0, 0], [0, 2])), shape=(1, 3))
    scipy.io.mmwrite("a.mtx", matrix)
    sparse.save_npz("a.npz", matrix)
    assert grundy.read("a.mtx", conflicts="columns").edges == [(1, 3)]
    assert grundy.read("a.npz", conflicts="columns").edges == [(0, 2)]
    for layout in ("coo", "csr", "csc"):
        assert grundy.Graph(matrix.asformat(layout), conflicts="columns").edges == [(0, 2)]


def test_the_stored_half_of_a_symmetric_matrix_stands_for_both():
    scipy.io.mmwrite("a.mtx", matrix := laplacian(4), symmetry="symmetric")
    assert grundy.read("a.mtx", conflicts="columns").edges == sharing_a_row(matrix.toarray(), 1)


@pytest.mark.parametrize("line_end", ["\n", ",\n"])
def test_a_table_keeps_the_names_of_its_columns_and_rows(line_end):
    Path("a.csv").write_text(",x,y,z\nf,1,0,2.5\ng,0,3.5,4\n".replace("\n", line_end))
    assert grundy.read("a.csv", conflicts="columns").edges == [("x", "z"), ("y", "z")]
    assert grundy.read("a.csv", conflicts="rows").edges == [("f", "g")]


EXAMS = "Art-Law Art-Math Law-Math Math-Music"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("row,col,value\n0,0,2.0\n0,1,-1\n1,1,0\n1,3,2.0\n", "0-1 1-3"),
        ("0110\n1000\n", "1-2 0 3"),
        ("0,1,2\n1,0,0\n0,1,1\n", "1-2 0"),
        ("0,1,2\n1.5,0.0,0.0\n0.0,2.0,1.0\n", "1-2 0"),
        ('"x" "y" "z"\n"1" 1 0 0\n"2" 0 1 1\n', "y-z x"),
        ("Plan,,\n\nname,a,b\nf,1,\ng,x,x\n", "a-b"),
        ("id,a,b\n0,1,0\n1,0,1\n", "a b"),
        (",a,b,c\n101,1,0,0\n102,0,1,1\n", "b-c a"),
    ],
)
def test_names_and_indices_are_no_entries(content, expected):
    assert spelled(*read_bytes(content, conflicts="columns")) == expected


@pytest.mark.parametrize(
    ("content", "option", "expected"),
    [
        (
            "student,exam\nAnn,101\nAnn,102\nBo,102\nBo,103\n",
            "--columns student,exam",
            "101-102 102-103",
        ),
        ("1 1 0.5\n1 2 0.5\n2 2 0.5\n2 3 0.5\n", "--columns 1,2", "1-2 2-3"),
        ("[[0, 0, 1, 1, 2], [0, 1, 1, 2, 3]]", "--format edge-rows", "0-1 1-2 3"),
        (
            "Student,Exam 1,Exam 2,Exam 3\nAnn,Art,Law,Math\nBo,Math,Music,\n",
            "--format adjlist",
            EXAMS,
        ),
        ("Exam 1,Exam 2,Exam 3\nArt,Law,Math\nMath,Music,\n", "--format adjlist", EXAMS),
        (
            "No,Name,Exam 1,Exam 2,Exam 3\n1,Al,Art,Law,Math\n2,Al,Math,Music,\n",
            "--format adjlist",
            EXAMS,
        ),
        ("n1,n2,n3\n1,2,3\n3,4,5\n", "--format adjlist", "1-2 1-3 2-3 3-4 3-5 4-5"),
        ("101,102,103\n1,1,0\n0,0,1\n", "--header", "101-102 103"),
        ("2,1,0\n1,2,1\n0,1,2\n", "--format matrix", "0-1 0-2 1-2"),
    ],
)
def test_numbers_that_may_be_ids_are_refused_with_the_way_on(content, option, expected):
    with pytest.raises(grundy.GrundyError, match=option):
        read_bytes(content, conflicts="columns")
    assert spelled(*read_bytes(content, conflicts="columns", **keywords(option))) == expected


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("student,a,b\n101,1,0\n102,0,1\n", {}, "first column may number the rows"),
        ("no,a,b\n0,1,0\n1,0,1\n2,0,0\n", {}, "first column may number the rows"),
        ("eq,x,y,Total\nf,1,0,1\ng,0,1,1\n", {}, "'Total', may hold totals"),
        (
            "Student,Exam 1,Exam 2\nAnn,Art,Law\n",
            {"format": "edgelist", "header": True},
            "--format adjlist",
        ),
        (",x,y\nf,NA,0\ng,0,1\n", {}, "no finite number"),
    ],
)
def test_what_would_add_false_entries_is_refused(content, options, cause):
    with pytest.raises(grundy.GrundyError, match=cause):
        read_bytes(content, conflicts="columns", **options)


def test_the_index_of_a_frame_is_never_a_column():
    students = pd.Series([101, 101, 102, 102, 103], name="student")
    table = pd.crosstab(students, pd.Series(list("ABBCD")))
    assert spelled(grundy.Graph(table, conflicts="columns")) == "A-B B-C D"
    assert spelled(grundy.Graph(table, conflicts="rows")) == "101-102 103"
    with pytest.raises(grundy.GrundyError, match="totals"):
        grundy.Graph(pd.crosstab(students, students, margins=True), conflicts="columns")


@pytest.mark.parametrize("seed", range(10))
def test_distance_two_is_the_square_of_the_graph(seed):
    graph = nx.gnp_random_graph(3 * seed, 0.12, seed)
    expected = sorted(map(tuple, map(sorted, nx.power(graph, 2).edges)))
    grundy.write(graph, "a.g6")
    assert grundy.read("a.g6", conflicts="distance-2").edges == expected
    assert grundy.Graph(graph, conflicts="distance-2").edges == expected
    assert grundy.Graph(grundy.Graph(graph), conflicts="distance-2").edges == expected


def test_a_census_and_a_campaign_take_conflicts():
    grundy.write(star := nx.star_graph(3), "star.g6")
    for graphs in ("star.g6", [star]):
        assert grundy.census(graphs, conflicts="distance-2").counts == {(4, 4, 4): 1}
    grundy.bench("star.g6", output="runs", conflicts="distance-2", jobs=1)
    assert grundy.report("runs").rows[0]["max"] == 4


def test_the_laplacian_has_two_answers_and_says_which_it_gives(cli):
    scipy.io.mmwrite("a.mtx", laplacian(9))
    as_edges, as_columns = cli("solve a.mtx"), cli("solve a.mtx --conflicts columns")
    assert "without 81 entries on its diagonal" in as_edges.out
    assert "--conflicts columns" in as_edges.out
    assert "is 5: proved" in as_edges.out
    assert "warning" not in as_edges.err
    assert "(columns that share a row)\nThe Grundy number is 13: proved" in as_columns.out


def test_refusals_name_the_way_on():
    scipy.io.mmwrite("a.mtx", wide := sparse.coo_array(np.ones((2, 5))))
    sparse.save_npz("a.npz", wide)
    for source in ("a.mtx", "a.npz", wide, np.ones((3, 7))):
        with pytest.raises(grundy.GrundyError, match=r"conflicts.'?columns"):
            grundy.solve(source)
    with pytest.raises(grundy.GrundyError, match=r"needs a matrix.*distance-2"):
        grundy.solve(nx.path_graph(3), conflicts="rows")
    with pytest.raises(grundy.GrundyError, match="ask for different graphs"):
        grundy.read("a.mtx", "biadjacency", conflicts="rows")
    with pytest.raises(grundy.GrundyError, match="choose from edges, columns, rows, distance-2"):
        grundy.read("a.mtx", conflicts="cols")


def test_a_graph_that_would_not_fit_is_refused_with_its_longest_row(monkeypatch):
    matrix = sparse.vstack([sparse.eye_array(2, 50_000), np.ones((1, 50_000))])
    scipy.io.mmwrite("a.mtx", matrix)
    with pytest.raises(grundy.GrundyError, match="row 3 alone joins 50,000 vertices"):
        grundy.read("a.mtx", conflicts="columns")
    with pytest.raises(grundy.GrundyError, match="column 2 alone joins 50,000 vertices"):
        grundy.Graph(matrix.T, conflicts="rows")
    monkeypatch.setattr("grundy.graph.shared_rows.MAX_EDGES", 100)  # over it only in the sum
    with pytest.raises(grundy.GrundyError, match="over 100 edges"):
        grundy.Graph(laplacian(9), conflicts="columns")


@pytest.mark.parametrize("size", [np.inf, np.nan, 2.5])
def test_an_npz_whose_shape_is_not_whole_is_damaged(size):
    np.savez("a.npz", format="coo", shape=[size, size], data=[1], row=[0], col=[1])
    with pytest.raises(grundy.GrundyError, match="damaged"):
        grundy.read("a.npz")
