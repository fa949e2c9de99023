"""A result's views agree with each other, and with the command line."""

import base64
import dataclasses
import json
import pickle
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import moses

MODELS = ["moses", "degree-corrected"]


@pytest.fixture(scope="module", params=MODELS)
def named(request, edges):
    """On a graph whose own order of nodes is not the engine's."""
    graph = nx.Graph()
    graph.add_node("alone")
    graph.add_edges_from((f"n{u}", f"n{v}") for u, v in edges[::-1])
    return moses.detect(graph, model=request.param)


def test_finds_the_planted_cover(cliques):
    found = moses.detect(cliques.graph, verify=True)
    assert moses.compare(found, cliques.truth).nmi_lfk > 0.95


def test_summary(result):
    sizes = list(map(len, result.communities))
    assert sizes == sorted(sizes, reverse=True)
    assert result.finished
    assert 0 < result.p_out < result.p_in < 1
    assert f"{len(sizes)} communities on {result.graph.num_nodes} nodes" in repr(result)


def test_views_agree(named):
    nodes = named.graph.nodes
    pairs = {(node, q) for q, members in enumerate(named.communities) for node in members}
    assert len(pairs) > 100
    assert {(node, q) for node, of in named.memberships.items() for q in of} == pairs
    assert {(nodes[row], q) for row, q in np.transpose(named.to_sparse().nonzero())} == pairs
    frame = named.to_pandas()
    assert set(zip(frame.node, frame.community, strict=True)) == pairs
    assert named.unassigned == set(nodes) - {node for node, _ in pairs} >= {"alone"}
    assert named.overlap == pytest.approx(len(pairs) / (len(nodes) - 1))
    assert len(named.gains) == len(named.densities) == len(named.communities)


def test_cdlib_can_work_with_it(result):
    clustering = result.to_cdlib()
    assert list(map(set, clustering.communities)) == result.communities
    assert clustering.overlap
    assert clustering.node_coverage == 1 - len(result.unassigned) / result.graph.num_nodes
    assert clustering.internal_edge_density().score > 0.3
    assert json.loads(clustering.to_json())["algorithm"] == "MOSES"


def test_weights_belong_to_their_nodes(edges, result):
    graph = nx.Graph(edges[::-1].tolist())
    assert result.weights is None
    hub = max(result.communities[0])
    graph.add_edges_from((hub, v) for v in range(0, 300, 2) if v != hub)
    weights = moses.score(graph, result, "degree-corrected").weights
    assert max(weights, key=weights.get) == hub


def test_pickle_keeps_everything(named, tmp_path):
    copy = pickle.loads(pickle.dumps(named))
    for name in ("communities", "memberships", "objective", "p_in", "weights", "seconds", "model"):
        assert getattr(copy, name) == getattr(named, name)
    named.write(tmp_path / "a.json")
    copy.write(tmp_path / "b.json")
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()
    assert moses.detect(copy.graph, model=named.model).communities == named.communities


@pytest.mark.parametrize("name", ["cover.txt", "cover.csv", "cover.json", "cover.graphml"])
@pytest.mark.parametrize("model", MODELS)
def test_files_equal_the_command_lines(name, model, edges, graph_file, program, tmp_path):
    options = ("--seed", 4, "--preset", "fast", "--model", model)
    program("detect", graph_file, "-o", tmp_path / name, *options)
    moses.detect(edges, 4, None, "fast", model).write(tmp_path / f"python-{name}")
    assert (tmp_path / f"python-{name}").read_text() == (tmp_path / name).read_text()


def test_score_and_compare_equal_the_command_lines(result, planted, graph_file, program, tmp_path):
    found, truth = tmp_path / "found.txt", tmp_path / "truth.txt"
    result.write(found)
    truth.write_text("".join(" ".join(map(str, members)) + "\n" for members in planted.truth))

    expected = json.loads(program("score", graph_file, truth, "--json"))
    for graph in (graph_file, result.graph):
        for cover in (truth, planted.truth):
            scored = moses.score(graph, cover)
            for key in ("objective", "ratio", "p_in", "p_out", "overlap"):
                assert getattr(scored, key) == pytest.approx(expected[key], rel=1e-6)

    expected = json.loads(program("compare", found, truth, "--json"))
    for first in (found, result, moses.detect(graph_file), result.to_cdlib()):
        for second in (truth, planted.truth):
            for key, value in dataclasses.asdict(moses.compare(first, second)).items():
                assert value == pytest.approx(expected[key], rel=1e-6)


def test_score_keeps_the_order_and_forgives_repeats(result):
    backwards = [[*members, *members] for members in reversed(result.communities)]
    scored = moses.score(result.graph, backwards)
    assert scored.communities == result.communities[::-1]
    assert scored.objective == pytest.approx(result.objective)
    assert scored.gains == pytest.approx(result.gains[::-1], rel=1e-3)


def test_search_starts_from_the_initial_cover(cliques):
    graph, truth = cliques
    unchanged = moses.detect(graph, init=truth[:7], time_limit=0)
    assert not unchanged.finished
    assert "cut short" in repr(unchanged)
    assert sorted(map(sorted, unchanged.communities)) == sorted(map(sorted, truth[:7]))


def test_reference_engine_equals_the_command_lines(result, graph_file, program):
    lines = program("detect", graph_file, "--engine", "reference").splitlines()
    found = moses.detect(result.graph, engine="reference").communities
    assert found == [set(map(int, line.split())) for line in lines] != result.communities


@pytest.mark.parametrize("kind", ["model", "cliques", "lfr"])
def test_generators_equal_the_command_lines(kind, program, tmp_path):
    path = tmp_path / "graph.txt"
    program("generate", kind, "--seed", 2, "-o", path, "--truth", tmp_path / "truth.txt")
    graph, truth = getattr(moses.generate, kind)(seed=2)
    assert graph.nodes == list(range(2000))
    assert np.array_equal(graph.edges(), moses.read(path).edges().astype(int))
    lines = (tmp_path / "truth.txt").read_text().splitlines()
    assert truth == [set(map(int, line.split())) for line in lines]


def test_report_is_the_command_lines_page(result, graph_file, program, tmp_path):
    result.write(tmp_path / "cover.txt")
    program("report", graph_file, tmp_path / "cover.txt", "-o", tmp_path / "program.html")
    result.write_report(tmp_path / "python.html", title="Our own title")
    ours, theirs = ((tmp_path / f"{name}.html").read_text() for name in ("python", "program"))
    # Users' text travels as base64. Only the stream that says how the cover was made may differ.
    ours, theirs = (set(re.findall(r"[\w+/=]+", page)) for page in (ours, theirs))
    (origin,) = ours - theirs
    assert b"Our own title" in base64.b64decode(origin)


@pytest.mark.parametrize("model", ["moses", "degree-corrected"])
def test_pickles_of_the_first_release_still_open(model, tmp_path):
    stored = pickle.loads((Path(__file__).parent / f"stored/0.1.0-{model}.pickle").read_bytes())
    ring = [{f"n{v % 40}" for v in range(first, first + 10)} for first in range(0, 40, 8)]
    assert sorted(map(sorted, stored.communities)) == sorted(map(sorted, ring))
    assert (stored.model, stored.notes, stored.graph.num_edges) == (model, (), 220)
    assert moses.compare(moses.score(stored.graph, ring, model), stored).nmi_max == pytest.approx(1)
    stored.write(tmp_path / "cover.json")
    assert json.loads((tmp_path / "cover.json").read_text())["params"]["seed"] == 3


def test_advice_is_the_command_lines_and_survives_a_pickle(result, program, tmp_path):
    (tmp_path / "pair.txt").write_text("1 2\n")
    program("detect", tmp_path / "pair.txt", "--summary", tmp_path / "summary.json")
    empty = pickle.loads(pickle.dumps(moses.detect([(1, 2)])))
    assert list(empty.notes) == json.loads((tmp_path / "summary.json").read_text())["notes"]
    assert empty.notes[0] == (
        "No community was found: the search found no cover that fits better than the empty one."
    )
    assert result.notes == ()


def test_rmat_is_the_command_lines(program, tmp_path):
    path = tmp_path / "graph.txt"
    program("generate", "rmat", "--scale", 9, "-a", 0.5, "-b", 0.2, "--seed", 2, "-o", path)
    graph = moses.generate.rmat(scale=9, a=0.5, b=0.2, seed=2)
    assert graph.num_nodes == 512
    assert moses.detect(graph).objective == moses.detect(path).objective
