"""Import each format on its first use, so that `--help` stays quick."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from grundy.io.labeled import LabeledGraph
    from grundy.io.sources.raw_graph import RawGraph


class Code(NamedTuple):
    """The functions of a format. Its `Sign` says what `read` and `matches` are given."""

    read: "Callable[[Any], Iterator[RawGraph]]"
    matches: Callable[[Any], bool] = lambda _: False
    write: "Callable[[LabeledGraph], Iterator[str]] | None" = None


def adjlist() -> Code:
    from grundy.io.formats import adjlist

    return Code(adjlist.read, adjlist.matches)


def arrows() -> Code:
    from grundy.io.formats import arrows

    return Code(arrows.read, arrows.matches)


def brackets() -> Code:
    from grundy.io.formats import brackets

    return Code(brackets.read, brackets.matches)


def csv() -> Code:
    from grundy.io.formats import edge_list

    return Code(edge_list.read, write=edge_list.write_csv)


def dimacs() -> Code:
    from grundy.io.formats import dimacs

    return Code(dimacs.read, dimacs.matches, write=dimacs.write)


def dimacs_binary() -> Code:
    from grundy.io.formats import dimacs_binary

    return Code(dimacs_binary.read, dimacs_binary.matches)


def dot() -> Code:
    from grundy.io.formats import dot

    return Code(dot.read, dot.matches)


def gexf() -> Code:
    from grundy.io.formats import gexf

    return Code(gexf.read, gexf.matches)


def gml() -> Code:
    from grundy.io.formats import gml

    return Code(gml.read, gml.matches, write=gml.write)


def graph6() -> Code:
    from grundy.io.formats import graph6

    return Code(graph6.read, graph6.matches, write=graph6.write)


def graphml() -> Code:
    from grundy.io.formats import graphml

    return Code(graphml.read, graphml.matches, write=graphml.write)


def json() -> Code:
    from grundy.io.formats import json_graphs

    return Code(json_graphs.read, json_graphs.matches)


def listg() -> Code:
    from grundy.io.formats import listg

    return Code(listg.read, listg.matches)


def lst() -> Code:
    from grundy.io.formats import house_of_graphs

    return Code(house_of_graphs.read, house_of_graphs.matches, write=house_of_graphs.write)


def metis() -> Code:
    from grundy.io.formats import metis

    return Code(metis.read, metis.matches, write=metis.write)


def mtx() -> Code:
    from grundy.io.formats import matrix_market

    return Code(matrix_market.read, matrix_market.matches, write=matrix_market.write)


def pace() -> Code:
    from grundy.io.formats import dimacs

    return Code(dimacs.read, write=dimacs.write_pace)


def pajek() -> Code:
    from grundy.io.formats import pajek

    return Code(pajek.read, pajek.matches, write=pajek.write)


def planar_code() -> Code:
    from grundy.io.formats import planar_code

    return Code(planar_code.read, planar_code.matches)


def sif() -> Code:
    from grundy.io.formats import sif

    return Code(sif.read)


def sparse6() -> Code:
    from grundy.io.formats import graph6

    return Code(graph6.read, graph6.matches, write=graph6.write_sparse)


def table() -> Code:
    from grundy.io.formats import edge_list

    return Code(edge_list.read, write=edge_list.write_plain)


def tgf() -> Code:
    from grundy.io.formats import tgf

    return Code(tgf.read, tgf.matches)


def tsv() -> Code:
    from grundy.io.formats import edge_list

    return Code(edge_list.read, write=edge_list.write_tsv)


def xlsx() -> Code:
    from grundy.io.formats import workbook

    return Code(workbook.read)
