"""What the grammars of GML, GraphML and Pajek allow, against igraph where it reads that too."""

from pathlib import Path

import igraph
import pytest
from harness import read_bytes, spelled

import grundy

NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"
GML = [
    f'Creator "a graph [ of mine ]"\nVersion 1\ngraph [ {NODES} edge [ source 1 target 2 ] ]',
    f'graph\n# a comment with ] and "\n[ edge [ target 2 source 1 ] {NODES} ]',
    f'graph [ {NODES} edge [ label "source 3\n]" source +1 weight -1.5E+3 target 02 ] ]',
    f"graph[{NODES} edge[source 1 graphics[source 3 Line[point[x 0.5]]] target 2]]",
    f"graph [ id 9 directed 1 {NODES} edge [ sourcePort 3 source 1 target 2 targetx 3 ] ]",
    f"graph [ {NODES} edge [ source 1 target 2 graphics [ target 3 ] ] ]",
]
PAJEK = [
    "*Network x\n*Vertices 3\n% no lines\n*Arcs\n*Edges\n1 2 0.5 c Blue\n",
    "*VERTICES 3\n*Arcslist\n1 -2\n3\n",
    "*Vertices 3 1\n*Matrix\n2.5 0\n",
    "*Vertices 3\n*Matrix\n0 1 0\n0 0 0\n0 0 0\n",
    "*Vertices 3\n2\n*Edges\n2 1\n",
]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("content", GML + PAJEK)
def test_agreement_with_igraph(content):
    assert spelled(*read_bytes(content)) == "1-2 3"
    theirs = igraph.read("input", "gml" if content in GML else "pajek")
    assert (theirs.vcount(), set(map(frozenset, theirs.get_edgelist()))) == (3, {frozenset((0, 1))})


@pytest.mark.parametrize(
    "content",
    [
        '*Vertices 3\n1 "1" [1-5,7-*]\n*Arcs :1 "likes"\n1 2 1 [3]\n*Arcs :2 "knows"\n2: 2 1\n',
        "*Vertices 3 % three\n*Edgeslist\n1 2 % not 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
        '<graphml><desc>x</desc><key id="k"><default><node id="9"/></default></key><graph>'
        '<edge source="1" target="2" sourceport="p"><graph><node id="3"/></graph></edge>'
        '<node id="1"><port name="p"><port name="q"/></port><graph><node id="2"/></graph></node>'
        '<data key="k"><edge source="1" target="3"/></data></graph></graphml>',
        '<!DOCTYPE graphml SYSTEM "g.dtd"><g:graphml xmlns:g="u"><g:graph><g:node id="&#49;"/>'
        "<g:node id='2'/><g:node id='3'/><![CDATA[<node id='4'/>]]><!-- <node id='5'/> -->"
        "<g:edge source='1' target='2' directed='true'/></g:graph></g:graphml>",
    ],
)
def test_times_relations_ports_and_nesting(content):
    assert spelled(*read_bytes(content)) == "1-2 3"


def test_a_graph_inside_a_gml_node_is_refused():
    with pytest.raises(grundy.GrundyError, match="inside another list"):
        read_bytes("graph [ node [ id 1 graph [ node [ id 2 ] ] ] ]")


def test_a_quote_in_a_pajek_label_comes_back_from_igraph():
    graph = igraph.Graph([(0, 1)], vertex_attrs={"id": ['a"b', "c"], "name": ['a"b', "c"]})
    graph.write_pajek("g.net")
    assert grundy.read(Path("g.net")).vertices == ('a"b', "c")
