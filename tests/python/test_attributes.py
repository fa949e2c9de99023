"""nodes=, labels, and the tables of a result."""

import pickle
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import moses

DOCS = Path(__file__).resolve().parents[2] / "docs"
EDGES = DOCS / "messages.csv"
STAFF = pd.read_csv(DOCS / "staff.csv")[:-1]


@pytest.fixture(scope="module")
def named():
    return moses.detect(EDGES, nodes=STAFF)


def saved(write):
    def save(frame, folder):
        getattr(frame, write)(folder / "table")
        return folder / "table"

    return save


FORMS = {
    "index": lambda frame, _: frame.set_index("id"),
    "shuffled": lambda frame, _: frame.sample(frac=1, random_state=1),
    "categories": lambda frame, _: frame.astype("category"),
    "floats": lambda frame, _: frame.astype({"age": float}),
    "nullable": lambda frame, _: frame.convert_dtypes(),
    "lists": lambda frame, _: frame.assign(tags=[[1]] * len(frame)),
    "Polars": lambda frame, _: pl.from_pandas(frame),
    "Arrow": lambda frame, _: pa.table(frame),
    "rows": lambda frame, _: frame.to_dict("records"),
    "dict": lambda frame, _: frame.set_index("id").to_dict("index"),
    "CSV": saved("to_csv"),
    "Parquet": saved("to_parquet"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_a_table_gives_the_same_attributes(named, form, tmp_path):
    attributes = moses.read(EDGES, nodes=FORMS[form](STAFF, tmp_path)).attributes
    assert attributes == named.graph.attributes
    assert attributes["age"] == list(STAFF.age.astype(str))
    assert attributes["team"].count(None) == 1


def test_gaps_in_numbers_stay_gaps():
    ages = {"node": [2, 1, 0], "age": [None, 2.5, 30]}
    for frame in pd.DataFrame(ages), pd.DataFrame(ages).convert_dtypes(), pl.DataFrame(ages):
        assert moses.Graph([(0, 1), (1, 2)], nodes=frame).attributes == {"age": ["30", "2.5", None]}


def test_other_libraries_graphs_bring_their_attributes():
    graph = nx.Graph([("z", "a")])
    graph.add_nodes_from([("z", {"team": "red", "pos": (0, 1)}), ("m", {"team": 7.0})])
    for each in graph, igraph.Graph.from_networkx(graph):
        assert moses.Graph(each).attributes == {"team": ["red", None, "7"]}
    for count in 100, 101:
        graph.nodes["z"].update({f"a{i}": 1 for i in range(count - 1)})
        made = moses.Graph(graph)
        assert (len(made.attributes), len(made.notes)) == (100, count - 100)


def test_a_table_that_does_not_fit_warns_or_is_refused(named):
    with pytest.warns(UserWarning, match="table lacks 47 nodes"):
        more = named.with_nodes({"e01": 5})
    assert list(more.graph.attributes) == [*named.graph.attributes, "value"]
    with pytest.raises(ValueError, match="'e01' has two rows, row 0 and row 48"):
        moses.detect(EDGES, nodes=pd.concat([STAFF, STAFF]))
    with pytest.raises(ValueError, match="no such column"):
        named.with_nodes(STAFF, column="who")
    with pytest.raises(TypeError, match="nodes must be a frame"):
        moses.detect(EDGES, nodes=7)


def test_each_call_takes_nodes_and_pickles_keep_them(named):
    results = (
        moses.score(EDGES, named, nodes=STAFF),
        moses.consensus(EDGES, [named, named], nodes=STAFF),
        moses.hierarchy(EDGES, nodes=STAFF).levels[-1],
        moses.Tracker(EDGES).update([("e01", "e48")]).with_nodes(STAFF),
        pickle.loads(pickle.dumps(named)),
    )
    for result in results:
        assert "team platform (100%)" in result.columns("communities")["label"]


@pytest.mark.parametrize(
    ("of", "flag"),
    [("communities", "--communities"), ("nodes", "--per-node"), ("pairs", "--pairs")],
)
@pytest.mark.parametrize("search", [moses.detect, moses.hierarchy])
def test_tables_are_the_command_lines(search, of, flag, program, tmp_path):
    found = search(EDGES, nodes=STAFF)
    program(search.__name__, EDGES, "--nodes", DOCS / "staff.csv", flag, tmp_path / "a.csv")
    found.write_table(tmp_path / "b.csv", of)
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    found.write_table(tmp_path / "c.parquet", of)
    text = pd.read_csv(tmp_path / "a.csv", dtype={"age": str})
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "c.parquet"), text, check_dtype=False)
    text = text.rename(columns={"community": "id", "other": "other_id"})
    pd.testing.assert_frame_equal(found.to_pandas(of)[text.columns], text, check_dtype=False)


def test_memberships_join_with_the_files_by_id(named, tmp_path):
    frame = named.to_pandas()
    assert list(frame) == ["node", "community", "strength", "id", "label", "team", "office", "age"]
    named.write(tmp_path / "m.csv")
    both = frame.merge(
        pd.read_csv(tmp_path / "m.csv"), left_on=["node", "id"], right_on=["node", "community"]
    )
    assert len(both) == len(frame)
    assert (both.label_x == both.label_y).all()
    assert (both.office_x == both.office_y).all()
    assert list(moses.hierarchy(EDGES, nodes=STAFF).to_pandas())[4:7] == ["parent", "label", "team"]


def test_labels_follow_the_graphs_order(edges):
    graph = nx.Graph()
    graph.add_nodes_from([-1, *range(299, -1, -1)])
    graph.add_edges_from(edges.tolist())
    result = moses.detect(graph)
    strongest = result.to_pandas().sort_values("strength", ascending=False, kind="stable")
    ids = strongest.groupby("node").id.first()
    assert result.labels().tolist() == [ids.get(node, 0) for node in graph]
    assert result.table("nodes")["node"].tolist() == list(graph)
    assert np.array_equal(result.table("nodes")["id"], result.labels())
    assert moses.score(graph, []).labels().tolist() == [0] * len(graph)


@pytest.mark.filterwarnings("ignore:Read 'NA' as a node")
def test_a_cover_in_parquet_keeps_its_nodes_and_ids(tmp_path):
    (tmp_path / "old.csv").write_text("node,community\n1,7\n2,7\n")
    path = tmp_path / "cover.parquet"
    for graph, nodes in (
        ([(1, 2), (2, 3)], [1, 2, 3]),
        ([("1", "2"), ("2", "NA")], ["1", "2", "NA"]),
    ):
        result = moses.score(graph, tmp_path / "old.csv")
        result.write(path)
        written = pl.read_parquet(path)
        assert (list(written["node"]), list(written["community"])) == (nodes, [7, 7, None])
        assert moses.score(graph, path).ids == [7]
        assert moses.compare(result, path).f1 == 1


def test_pajeks_numbers_name_its_vertices(tmp_path):
    (tmp_path / "g.net").write_text('*Vertices 3\n1 "c"\n2 "b"\n3 "a"\n*Edges\n1 2\n2 3\n')
    (tmp_path / "g.clu").write_text("*Vertices 3\n1\n1\n2\n")
    with pytest.warns(UserWarning, match="names no node"):
        assert moses.score(tmp_path / "g.net", tmp_path / "g.clu").communities == [
            {"b", "c"},
            {"a"},
        ]
