"""Small files in each format and dialect."""

import dataclasses
import gzip
import io
import tarfile
import zipfile

import openpyxl

import grundy

MTX = "%%MatrixMarket matrix coordinate"
# Each is the path 1-2-3-4, and must be recognized from its content alone.
PATHS = {
    "dimacs": "c x\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n",
    "dimacs under empty comments": "c\nc\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n",
    "dimacs without a last newline": "p col 4 3\ne 1 2\ne 2 3\ne 3 4",
    "dimacs with doubled count": "p edges 4 6\ne 1 2\ne 2 3\ne 3 4\n",
    "dimacs with weights": "p band 4 3\nn 1 5\ne 1 2 7\nf 1 2\ne 2 3 1\ne 3 4 1\n",
    "dimacs arcs under a title": "Roads\nP SP 4 4\nA 1 2 9\nA 2 1 9\nA 2 3 1\nA 3 4 1\n",
    "pace": "p tw 4 3\n1 2\nc between\n2 3\n3 4\n",
    "mtx": f"{MTX} real symmetric\n% c\n4 4 3\n2 1 -1.5e3\n3 2 .5\n4 3 1\n",
    "mtx with one percent": f"{MTX[1:]} pattern symmetric\n4 4 3\n2 1\n3 2\n4 3\n",
    "mtx with commented size": f"{MTX} pattern general\n% 4 4 3\n2 1\n3 2\n4 3\n",
    "mtx with values and commented size": f"{MTX} integer general\n% 4 4 3\n2 1 5\n3 2 5\n4 3 5\n",
    "mtx with numbers in a comment": f"{MTX} real general\n% 9 9 9\n4 4 3\n2 1 5\n3 2 5\n4 3 5\n",
    "mtx without size": f"{MTX} pattern general\n2 1\n3 2\n4 3\n",
    "mtx array": "%%MatrixMarket matrix array real skew-symmetric\n4 4\n1\n0\n0\n2.5\n0\n1\n",
    "metis": "% c\n4 3\n2\n1 3\n2 4\n3\n",
    "metis with weights": "4 3 011 2\n1 1 2 9\n1 1 1 9 3 9\n1 1 2 9 4 9\n1 1 3 9\n",
    "snap": "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n2\t3\n3\t4\n",
    "konect": "% asym posweighted\n% 3 4 4\n1 2  1.5\n2 3  2\n3 4  1\n",
    "networkx edge list": "1 2 {}\n2 3 {'weight': 1, 'a': 2}\n3 4 {}\n",
    "savetxt": "1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 4.0e+00\n",
    "csv": "1,2\n2,3\n3,4\n",
    "csv with named columns": "id,Target,Source\n7,2,1\n8,3,2\n9,4,3\n",
    "csv with unknown header": "Report\n\nwho;whom;weight\n1;2;0,5\n;;\n2;3;1\n3;4;2\n",
    "csv from pandas": ",a,b\n0,1,2\n1,2,3\n2,3,4\n",
    "csv with quotes": 'sep=;\n"from";"to"\n"1";"2"\n"2";"3"\n"3";"4"\n',
    "table from R": '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n',
    "gml": 'Creator "x"\ngraph [ node [ id 1 ] node [ id 2 graphics [ id 9 ] ]'
    + " node [ id 3 ] node [ id 4 ]"
    + " edge [ source 1 target 2 ]" * 2
    + " edge [ source 2 target 3 ] edge [ target 3 source 4 ] ]",
    "gml with a word on each line": "graph\n[\n"
    + "".join(f"node\n[\nid {v}\n]\n" for v in range(1, 5))
    + "".join(f"edge\n[\nsource {v}\ntarget {v + 1}\n]\n" for v in range(1, 4))
    + "]",
    "pajek": "*Vertices 4\n*Arcs\n*Edges\n1 2 1\n2 3\n3 4\n",
    "pajek lists": "*network x\n*vertices 4\n*Arcslist\n2 1 3\n*Edgeslist\n3 4\n"
    "*Partition p\n*Vertices 4\n1\n",
    "pajek matrix": "*Vertices 4\n*Matrix\n0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n",
    "house of graphs": "1: 2\n2: 1 3\n3: 2 4\n4: 3\n\n",
    "graphml": '<?xml version="1.0" encoding="UTF-8"?><graphml><graph>'
    '<node id="1"/><node id="2"><graph>'
    '<node id="3"/><node id="4"/><edge source="3" target="4"/></graph></node>'
    '<edge source="1" target="2"/><edge source="2" target="3"/></graph></graphml>',
    "dimacs with a solution": "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\ns col 2\nl 1 1\nl 2 2\nb 2\n",
    "mtx from Fortran": "%%MatrixMarket matrix array real skew-symmetric\n4 4\n"
    "2.D0\n0.0D+00\n0.d0\n1.5-300\n0\n1.0Q+00\n",
    "mtx array in rows": "%%MatrixMarket matrix array real skew-symmetric\n4 4\n1 0 0\n1 0\n1\n",
    "gml with attributes like keys": "graph [ Node [ id 7 ] node [ id 1 ID 2 ] node [ ID 1 id 2 ]"
    ' node [ id 3 ] node [ id 4 ] edge [ source 1 target 2 Source "web" ]'
    " edge [ TARGET 1 source 2 target 3 ] edge [ source 3 target 4 ] ]",
    "gml in capitals": "GRAPH [ NODE [ ID 1 ] NODE [ ID 2 ] NODE [ ID 3 ] NODE [ ID 4 ]"
    + "".join(f" EDGE [ SOURCE {v} TARGET {v + 1} ]" for v in range(1, 4))
    + " ]",
    "gml with padded ids": "graph [ node [ id 001 ] node [ id +2 ] node [ id 3 ] node [ id 04 ]"
    + "".join(f" edge [ source {v} target 0{v + 1} ]" for v in range(1, 4))
    + " ]",
    "pajek with a remark": "*Vertices 4\n*Author me\n*Edges\n1 2\n2 3\n3 4\n*Note\n",
    "matrix named twice": ";1;2;3;4\n1;0;1;0;0\n2;1;0;2,5;0\n3;0;2,5;0;1\n4;0;0;1;0\n",
    "matrix from R": '"X1" "X2" "X3" "X4"\n"1" 0 1 0 0\n"2" 1 0 1 0\n"3" 0 1 0 1\n"4" 0 0 1 0\n',
    "matrix named above": "1,2,3,4\n0,7,0,0\n7,0,7,0\n0,7,0,7\n0,0,7,0\n",
    "matrix named left": "1 0 1 0 0\n2 1 0 1 0\n3 0 1 0 1\n4 0 0 1 0\n",
    "matrix with blanks, shuffled": "Ties\n,4,2,1,3\n1,,x,,\n2,,,,x\n3,x,,,\n4,,,,\n",
    "listg": "\nGraph 1, order 4.\n  1 : 2;\n  2 : 1\n  3;\n  3 : 2 4;\n  4 : 3;\n",
    "listg -e": "\nGraph 1, order 4.\n4 3\n1 2  2 3\n3 4\n",
    "listg -e -q": "4 3\n1 2  2 3  3 4\n",
    "listg -q": "4\n  1 : 2;\n  2 : 3;\n  3 : 4;\n  4 : ;\n",
    "pandas with numbered columns": ",0,1\n0,1,2\n1,2,3\n2,3,4\n",
    "pandas printed": "   from  to\n0     1   2\n1     2   3\n2     3   4\n",
    "markdown": "| from | to |\n|-----:|---:|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 4 |\n",
    "two named rows": "source,1,2,3\ntarget,2,3,4\n",
    "ragged lists": "1 2\n2 3\n3 4\n4\n",
    "networkx adjacency list": "#x.py\n# GMT Mon Jan  1\n# \n1 2\n2 3\n3 4\n4\n",
    "networkx multiline": "#\n# GMT Mon\n#\n1 1\n2 {}\n2 1\n3 {'w': 1}\n3 1\n4 {}\n4 0\n",
    "dashes": "1 -- 2;\n2 -- 3 -- 4;\n",
    "arrows with weights": "1 -> 2 0.5\n2->3: 7\n3 <- 4 [w=1]\n",
    "hyphens": "1-2, 2-3, 3-4\n",
    "mathematica": "{1 <-> 2, 2 <-> 3,\n 3 <-> 4}\n",
    "pairs in brackets": "(1, 2)\n(2, 3)\n(3, 4)\n",
    "a printed list": "E = [(1, 2, {'w': 1}), (2, 3, {}),\n (3, 4, {'w': 2})]\n",
    "a printed array": "[[1 2]\n [2 3]\n [3 4]]\n",
    "sets": "{{1,2},{2,3},{3,4}}\n",
    "tgf": "1\n2\n3\n4\n#\n1 2 likes it\n2 3\n3 4\n",
    "dot": '/* c */ strict digraph "a b" { rankdir=LR; graph [a=b]\n node [label=<<b>x</b>>]\n'
    '1 -> "2":p:n [label="]"] // c\n subgraph s { 3 } 2 -> subgraph s {}; 3 -> {4} }\n',
    "gexf": '<gexf xmlns="http://gexf.net/1.3" xmlns:viz="v"><graph><nodes><node id="1">'
    '<viz:color hex="#FF0000"/></node><node id="2"/><node id="3"/><node id="4"/></nodes><edges>'
    '<edge source="1" target="2" type="directed"/><edge source="2" target="3"/>'
    '<edge source="3" target="4" type="undirected"/></edges></graph></gexf>',
    "node-link": '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}],\n"links": ['
    + ", ".join(f'{{"source": {v}, "target": {v + 1}}}' for v in range(1, 4))
    + "]}",
}


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content := content.encode() if isinstance(content, str) else content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


def gzipped(data):
    return gzip.compress(data, mtime=0)


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "core" not in name}


PLANAR_PATH = bytes([4, 2, 0, 1, 3, 0, 2, 4, 0, 3, 0])
# The same path in files that are no text.
BINARY_PATHS = {
    "planar_code": b">>planar_code<<" + PLANAR_PATH,
    "planar_code in words": b">>planar_code be<<\0" + bytes(b for v in PLANAR_PATH for b in (0, v)),
    "planar_code, no order": b">>planar_code<<\0" + bytes(b for v in PLANAR_PATH for b in (0, v)),
    "network repository": zipped(
        {"readme.html": "<html>", "a.edges": "1 2\n2 3\n3 4\n", "a.node_labels": "1,5\n2,5\n"}
    ),
    "zip from a mac": zipped({"a/b.col": PATHS["dimacs"], "__MACOSX/a/._b.col": b"\0\5"}),
    "suitesparse": gzipped(
        tarred({"a/a_b.mtx": "x", "a/a.mtx": PATHS["mtx"], "a/a_nodename.txt": "u v\n"})
    ),
    "konect": tarred({"a/README.a": "Hello you", "a/meta.a": "a: b", "a/out.a": PATHS["konect"]}),
    "gzip in a zip": zipped({"a.gml.gz": gzipped(PATHS["gml"].encode())}),
    "workbook": workbook(
        empty=[],
        ties=[["Ties"], [], [None, "From", "To"], *([None, v, v + 1.0] for v in (1, 2, 3))],
    ),
}


def result_with(trace, **fields):
    """A result of 4 s on 30 vertices that has this trace, as a campaign could have stored it."""
    seconds, value = trace[-1]
    return dataclasses.replace(
        grundy.solve([(1, 2)]),
        num_vertices=30,
        order=list(range(30)),
        colors=[min(color, value) for color in range(1, 31)],
        num_colors=value,
        seconds=4.0,
        seconds_to_best=seconds,
        trace=trace,
        **fields,
    )
