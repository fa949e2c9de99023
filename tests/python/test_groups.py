"""The groups model, and weights from each kind of input."""

import math
import pickle
from itertools import combinations

import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import moses

# Complete, so its groups show only in the weights.
ROWS = [(u, v, 9.0 if u // 10 == v // 10 else 1.0) for u, v in combinations(range(40), 2)]
GROUPS = [set(range(first, first + 10)) for first in range(0, 40, 10)]


def groups(graph, **options):
    return moses.detect(graph, model="groups", **options)


def found(graph, **options):
    return sorted(groups(graph, **options).communities, key=min)


def as_networkx(rows=ROWS, name="weight"):
    graph = nx.Graph()
    graph.add_weighted_edges_from(rows, weight=name)
    return graph


def as_igraph(name="weight"):
    return igraph.Graph([row[:2] for row in ROWS], edge_attrs={name: [row[2] for row in ROWS]})


def as_frame(name="weight"):
    return pd.DataFrame(ROWS, columns=["source", "target", name])


def as_networkit():
    graph = networkit.Graph(40, weighted=True)
    for row in ROWS:
        graph.addEdge(*row)
    return graph


@pytest.mark.parametrize(
    "make",
    [
        as_networkx,
        as_igraph,
        as_networkit,
        as_frame,
        lambda: ROWS,
        lambda: as_networkx().to_directed(),
        lambda: as_networkx().edges(data=True),
        lambda: nx.to_scipy_sparse_array(as_networkx()),
        lambda: nx.to_pandas_adjacency(as_networkx()),
        lambda: as_frame().itertuples(),
        lambda: as_frame().set_index(["source", "target"])["weight"],
    ],
)
def test_weights_come_from_every_input(make):
    assert found(make()) == GROUPS
    graph = moses.Graph(make())
    assert sorted(graph.edge_weights()) == sorted(row[2] for row in ROWS)
    assert found(graph) == GROUPS
    assert found(graph, weight=None) != GROUPS
    assert "groups" in " ".join(moses.detect(make()).notes)


@pytest.mark.parametrize("make", [lambda name: as_networkx(name=name), as_igraph, as_frame])
def test_weights_may_have_any_name(make):
    assert found(make("minutes"), weight="minutes") == GROUPS
    with pytest.raises(ValueError, match="'hours'"):
        groups(make("minutes"), weight="hours")


def test_file_gives_what_the_command_line_gives(tmp_path, program):
    path = tmp_path / "graph.txt"
    path.write_text("".join(f"{u} {v} {weight}\n" for u, v, weight in ROWS))
    groups(path, count=6, resolution=2, assign_all=True).write(tmp_path / "cover.json")
    flags = ["--count", 6, "--resolution", 2, "--assign-all", "--output-format", "json"]
    assert (tmp_path / "cover.json").read_text() == program(
        "detect", path, "--model", "groups", *flags
    )
    assert moses.read(path, weights=False).edge_weights() is None


@pytest.mark.parametrize(
    ("bad", "cause"),
    [(-1, "negative"), (math.inf, "infinite"), (None, "no weight"), ("x", "not a number")],
)
@pytest.mark.filterwarnings("ignore:Edges of negative weight")
def test_bad_weight_stops_only_the_model_that_needs_it(bad, cause):
    graph = as_networkx([*ROWS, (40, 41, bad)])
    for given in (graph, moses.Graph(graph)):
        with pytest.raises(ValueError, match=rf"\(40, 41\).*{cause}"):
            groups(given)
        assert groups(given, weight=None).finished
        assert moses.detect(given).finished


def test_count_and_resolution_belong_to_the_model():
    assert len(groups(ROWS, count=7).communities) == 7
    for options in ({"count": 2}, {"resolution": 2}):
        with pytest.raises(ValueError, match="groups model"):
            moses.detect(ROWS, **options)


def test_score_agrees_with_detect():
    result = groups(ROWS, resolution=2)
    scored = moses.score(ROWS, result, "groups", resolution=2)
    assert scored.objective == pytest.approx(result.objective, abs=1e-3)


def test_pickles_keep_the_weights_and_the_verdict():
    result = groups(as_networkx())
    again = pickle.loads(pickle.dumps(result))
    assert (again.beyond_chance, again.model, again.communities) == (True, "groups", GROUPS)
    assert np.array_equal(again.graph.edge_weights(), result.graph.edge_weights())
    assert moses.detect(ROWS, model="degree-corrected").beyond_chance is None


def test_networkx_reads_the_weights_back(tmp_path):
    result = groups(ROWS)
    for name, read in {"g.graphml": nx.read_graphml, "g.gexf": nx.read_gexf}.items():
        result.write(tmp_path / name)
        assert read(tmp_path / name).size(weight="weight") == sum(row[2] for row in ROWS)


def test_negative_weights_warn_where_they_count_as_ties():
    with pytest.warns(UserWarning, match=r"negative weight \(1\)"):
        moses.detect([(0, 1, 2.0), (1, 2, -1.0), (2, 2, -1.0)])
