"""Every form of a graph gives the command line's cover, in the caller's own objects."""

import gzip
import io
import random
import zipfile
from dataclasses import dataclass

import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import moses


def matrix(edges, nodes=300):
    return scipy.sparse.coo_array((np.ones(len(edges)), edges.T), shape=(nodes, nodes))


def in_networkit(edges):
    graph = networkit.Graph(int(edges.max()) + 1)
    for u, v in edges.tolist():
        graph.addEdge(u, v)
    return graph


def shuffled(edges):
    pairs = [pair[:: random.Random(i).choice((1, -1))] for i, pair in enumerate(edges.tolist())]
    random.Random(0).shuffle(pairs)
    return pairs


FORMS = {
    "int32": lambda e: e.astype(np.int32),
    "uint64": lambda e: e.astype(np.uint64),
    "big-endian": lambda e: e.astype(">i4"),
    "floats": lambda e: e.astype(float),
    "objects": lambda e: e.astype(object),
    "column-major": np.asfortranarray,
    "strided": lambda e: np.column_stack([e, e])[::-1, 1:3],
    "records": lambda e: np.rec.fromarrays(e.T),
    "repeats and loops": lambda e: np.vstack([e, e[:, ::-1], e[:, [0, 0]]]),
    "lists": shuffled,
    "generator": lambda e: ((u, v) for u, v in e),
    "weighted pairs": lambda e: [(u, v, 0.5) for u, v in e.tolist()],
    "networkx": lambda e: nx.Graph(shuffled(e)),
    "networkx multidigraph": lambda e: nx.MultiDiGraph(shuffled(e) * 2),
    "networkx edge view": lambda e: nx.Graph(shuffled(e)).edges(data=True),
    "networkx plain edge view": lambda e: nx.Graph(shuffled(e)).edges,
    "igraph": lambda e: igraph.Graph(shuffled(e)),
    "igraph names": lambda e: igraph.Graph.TupleList(shuffled(e), directed=True),
    "networkit": in_networkit,
    "coo_array": matrix,
    "csr_matrix": lambda e: scipy.sparse.csr_matrix(matrix(e) + matrix(e).T),
    "lil_array with isolated nodes": lambda e: matrix(e, 400).tolil(),
    "frame": pd.DataFrame,
    "frame by names": lambda e: pd.DataFrame({"w": 0.5, "Target": e[:, 1], "Source": e[:, 0]}),
    "frame from and to": lambda e: pd.DataFrame({"k": 1, "from": e[:, 0], "to": e[:, 1]}),
    "frame with its index": lambda e: pd.DataFrame(e, columns=["p", "q"]).reset_index(),
    "frame with a saved index": lambda e: pd.read_csv(io.StringIO(pd.DataFrame(e).to_csv())),
    "frame with weights first": lambda e: pd.DataFrame({"weight": 1, "p": e[:, 0], "q": e[:, 1]}),
    "frame of two columns": lambda e: pd.DataFrame(e, columns=["word", "label"]),
    "nullable frame": lambda e: pd.DataFrame(e).astype("Int64"),
    "mixed frame": lambda e: pd.DataFrame(e).astype({0: "uint64", 1: "float64"}),
    "categorical frame": lambda e: pd.DataFrame(e).astype("category"),
    "moses": moses.Graph,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.filterwarnings("ignore:Took")
def test_form_does_not_change_the_result(form, edges, result):
    found = moses.detect(FORMS[form](edges))
    assert found.communities == result.communities
    assert found.objective == result.objective


NAMINGS = {
    "numbers": lambda v: v,
    "negative": lambda v: 7 * v - 1000,
    "64 bits": lambda v: 2**63 - 1 - v,
    "beyond 64 bits": lambda v: 10**30 - v,
    "digits": lambda v: f"{v * 37 % 1000:04}",
    "words": lambda v: f"{'äbÇ名'[v % 4]}{v}",
    "mixed": lambda v: v if v % 2 else f"n{v}",
}


@pytest.mark.parametrize("naming", NAMINGS)
def test_cover_equals_the_command_lines(naming, edges, program, tmp_path):
    pairs = [tuple(map(NAMINGS[naming], pair)) for pair in shuffled(edges)]
    path = tmp_path / "graph.txt"
    path.write_text("".join(f"{u} {v}\n" for u, v in pairs))
    expected = [set(line.split()) for line in program("detect", path, "--seed", 5).splitlines()]
    assert len(expected) > 20
    for graph in (pairs, np.array(pairs), pd.DataFrame(pairs), nx.Graph(pairs), path):
        found = moses.detect(graph, seed=5).communities
        assert [set(map(str, members)) for members in found] == expected


def test_the_fixture_can_tell_orders_apart(edges, result):
    assert moses.detect(299 - edges).objective != result.objective


class Person:
    pass


@dataclass(frozen=True)
class Place:
    number: int


@pytest.mark.parametrize(
    "make",
    [lambda v: Person(), Place, lambda v: (v, "x"), lambda v: b"\xff%d" % v, "\ud800{}".format],
)
def test_nodes_come_back_as_the_callers_own_objects(make, cliques):
    nodes = [make(v) for v in range(300)]
    found = moses.detect(nx.Graph((nodes[u], nodes[v]) for u, v in cliques.graph.edges()))
    assert {id(node) for members in found.communities for node in members} <= set(map(id, nodes))
    truth = [{nodes[v] for v in members} for members in cliques.truth]
    assert moses.compare(found, truth).nmi_lfk > 0.95


def test_nodes_keep_the_callers_order_and_isolated_ones_count():
    graph = nx.Graph()
    graph.add_nodes_from(["z", "alone", 1, "1"])
    graph.add_edges_from([("z", 1), (1, "1")])
    with pytest.warns(UserWarning, match="two nodes"):
        assert moses.Graph(graph).nodes == ["z", "alone", 1, "1"]
    assert moses.Graph(matrix(np.array([[3, 1]]), 5)).nodes == [0, 1, 2, 3, 4]
    assert moses.Graph(np.array([[9, 2], [5, 5]])).nodes == [2, 5, 9]
    with_hole = in_networkit(np.array([[0, 1], [1, 2], [2, 4]]))
    with_hole.removeNode(1)
    assert moses.Graph(with_hole).nodes == [0, 2, 3, 4]
    assert moses.Graph(with_hole).edges().tolist() == [[2, 4]]


def test_a_stored_zero_is_no_edge():
    stored = scipy.sparse.csr_array(([0.0, 2.0], ([0, 1], [1, 2])), shape=(3, 3))
    assert moses.Graph(stored).edges().tolist() == [[1, 2]]


@pytest.mark.parametrize(
    "empty",
    [
        [],
        np.empty((0, 2)),
        nx.Graph(),
        igraph.Graph(),
        networkit.Graph(),
        pd.DataFrame([], [], [0, 1]),
    ],
)
def test_an_empty_graph_has_an_empty_cover(empty):
    found = moses.detect(empty)
    assert (found.communities, found.memberships, found.unassigned) == ([], {}, set())
    assert "0 communities" in repr(found)
    assert found.to_sparse().shape == (0, 0)
    assert found.to_pandas().empty
    assert found.to_cdlib().communities == []


def test_read_takes_the_command_lines_options(tmp_path):
    path = tmp_path / "graph.csv.gz"
    path.write_bytes(gzip.compress("w;von;zu\n1;007;Zoë\n5;Zoë;Al B\n".encode("latin-1")))
    graph = moses.read(
        path, encoding="latin1", delimiter=";", header=True, columns=["von", 3, "w"], min_weight=2
    )
    assert sorted(graph.nodes) == ["007", "Al B", "Zoë"]
    assert graph.edges().tolist() == [["Al B", "Zoë"]]
    assert graph.notes
    assert repr(graph) == "<moses.Graph: 3 nodes, 1 edge>"


def test_read_takes_a_sheet_by_its_name(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as book:
        sheets = "".join(f'<sheet name="s{i}" r:id="{i}"/>' for i in (1, 2))
        link = '<Relationship Id="{0}" Type="x/worksheet" Target="{0}.xml"/>'.format
        book.writestr("xl/workbook.xml", f"<workbook><sheets>{sheets}</sheets></workbook>")
        links = f"<Relationships>{link(1)}{link(2)}</Relationships>"
        book.writestr("xl/_rels/workbook.xml.rels", links)
        for i in (1, 2):
            row = f"<sheetData><row><c><v>{i}</v></c><c><v>9</v></c></row></sheetData>"
            book.writestr(f"xl/{i}.xml", f"<worksheet>{row}</worksheet>")
    assert moses.read(tmp_path / "book.xlsx", sheet="s2").nodes == ["2", "9"]


def weights(data):
    found = moses.Graph(data).edge_weights()
    return None if found is None else sorted(found)


PARALLEL = [(0, 1), (1, 0), (0, 1), (1, 2)]


@pytest.mark.parametrize(
    "graph",
    [
        nx.MultiGraph(PARALLEL),
        nx.MultiDiGraph(PARALLEL),
        nx.MultiGraph(PARALLEL).edges,
        igraph.Graph(PARALLEL),
    ],
)
def test_parallel_edges_are_weights_or_else_noted(graph):
    assert weights(graph) == [1, 3]
    assert moses.detect(graph).graph.notes == ("Dropped 2 repeated edges.",)


def test_weights_are_what_their_library_means():
    assert weights(nx.MultiDiGraph([(0, 1), (1, 0), (1, 2)])) is None
    assert weights(nx.Graph([(0, 1, {"weight": 5}), (1, 2)])) == [1, 5]
    repeated = matrix(np.array([(0, 1), (0, 1), (1, 2)]))
    assert weights(repeated) == [1, 2]
    assert repeated.nnz == 3


def test_igraph_keeps_the_nodes_of_networkx():
    assert moses.Graph(igraph.Graph.from_networkx(nx.Graph([(5, "a")]))).nodes == [5, "a"]


def test_numpys_numbers_in_a_tuple_are_written_plainly(tmp_path):
    ends = (np.int64(1), (np.str_("a"),)), (np.float32(0.5),)
    moses.score([ends], [ends]).write(tmp_path / "cover.txt")
    assert (tmp_path / "cover.txt").read_text() == '"(0.5,)" "(1, (\'a\',))"\n'
