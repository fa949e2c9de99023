"""Following a graph that changes."""

import json
import multiprocessing
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import moses

STORED = Path(__file__).parent / "stored"
CLUB = [f"new{i}" for i in range(8)]


def named(result):
    return dict(zip(result.ids, result.communities, strict=True))


@pytest.fixture
def tracker():
    return moses.Tracker(nx.ring_of_cliques(6, 8), verify=True)


@pytest.mark.parametrize("model", ["moses", "degree-corrected", "groups"])
def test_nodes_arrive_and_leave(model):
    tracker = moses.Tracker(nx.ring_of_cliques(6, 8), model=model)
    before = tracker.result
    assert (before.ids, before.changes) == ([1, 2, 3, 4, 5, 6], None)
    result = tracker.update(combinations(CLUB, 2), removed_nodes=before.communities[1])
    assert result.changes == moses.Changes(born=[7], ended=[2])
    assert named(result) == {i: c for i, c in named(before).items() if i != 2} | {7: set(CLUB)}
    assert result.graph.nodes == [v for v in range(48) if v not in before.communities[1]] + CLUB
    assert set(result.to_pandas().query("id == 7")["node"]) == set(CLUB)
    assert before.graph.num_nodes == 48
    assert not tracker.update().changes
    assert tracker.update(removed_nodes=["new3"]).changes == moses.Changes(changed=[7])


@pytest.mark.parametrize(
    "form",
    [list, np.array, nx.Graph, lambda rows: pd.DataFrame(rows, columns=["source", "target"])],
)
def test_batches_come_in_any_form(tracker, form):
    rows = [(48, v) for v in range(8)]
    assert set(range(8)) | {48} in tracker.update(form(rows)).communities
    assert tracker.update(removed=form(rows)).unassigned == {48}


def test_neither_threads_nor_order_change_the_bytes(edges, tmp_path):
    def follow(threads):
        tracker = moses.Tracker(edges[200:], threads=threads)
        rows = [*map(tuple, edges[:200].tolist()), *combinations(CLUB, 2)]
        random.Random(threads).shuffle(rows)
        tracker.update(rows, edges[-50:]).write(tmp_path / f"{threads}.json")
        return (tmp_path / f"{threads}.json").read_text()

    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(follow, [1, 2, 5]))) == 1


def test_it_is_the_command_lines_mechanism(edges, graph_file, tmp_path, program):
    old, cover = tmp_path / "old.txt", tmp_path / "cover.json"
    old.write_text("".join(f"{u} {v}\n" for i, (u, v) in enumerate(edges) if i % 50))
    program("detect", old, "-o", cover)
    moses.Tracker(old, cover=cover).update(edges[::50]).write(tmp_path / "new.json")
    printed = program("update", old, cover, graph_file, "--output-format", "json")
    assert json.loads(printed) == json.loads((tmp_path / "new.json").read_text())


@pytest.mark.parametrize(
    ("batch", "error", "cause"),
    [
        ({"removed": [(0, 20)]}, ValueError, "from 0 to 20, which is not in the graph"),
        ({"removed": [(0, "x")]}, ValueError, "'x' is not a node"),
        ({"removed_nodes": [77]}, ValueError, "77 is not a node"),
        ({"removed_nodes": "abc"}, TypeError, "collection of nodes"),
        ({"progress": lambda _: 1 / 0}, ZeroDivisionError, "zero"),
    ],
)
def test_a_failure_changes_nothing(tracker, batch, error, cause):
    before = tracker.result
    with pytest.raises(error, match=cause):
        tracker.update([(0, "late")], **batch)
    assert tracker.result is before
    assert tracker.update([(1, "later")]).graph.nodes == [*range(48), "later"]


def test_weights_are_set_and_checked():
    pairs = list(combinations(range(30), 2))
    tracker = moses.Tracker(
        [(u, v, 9 if u // 10 == v // 10 else 1) for u, v in pairs], model="groups"
    )
    result = tracker.update([(0, v, 9 if v >= 20 else 1) for v in range(1, 30)])
    assert {0, *range(20, 30)} in result.communities
    for rows, cause in {((0, 1, -1),): "negative", ((0, 1),): "the graph has weights"}.items():
        with pytest.raises(ValueError, match=cause):
            tracker.update(rows)


def test_nodes_of_equal_text_are_one(tracker, tmp_path):
    result = tracker.update([("7", 20), (50, 1), ("50", 2)])
    assert result.graph.nodes == [*range(48), 50]
    assert tracker.communities_of("7") == tracker.communities_of(7)
    tracker.save(tmp_path / "saved")
    assert moses.Tracker.load(tmp_path / "saved").result.graph.num_edges == result.graph.num_edges


def test_a_row_of_weight_zero_is_an_edge_in_every_form(tmp_path):
    (tmp_path / "batch.txt").write_text("0 20 0\n")
    frame = pd.DataFrame({"source": [0], "target": [20], "weight": [0.0]})
    ring = [(u, v, 2) for u, v in nx.ring_of_cliques(6, 8).edges]
    tracker = moses.Tracker(ring, model="groups")
    for batch in ([(0, 20, 0)], frame, tmp_path / "batch.txt"):
        graph = tracker.update(batch).graph
        assert (graph.num_edges, graph.edge_weights().min()) == (len(ring) + 1, 0)
        assert tracker.update(removed=batch).graph.num_edges == len(ring)


def test_a_node_leaves_and_returns_in_one_batch(tracker):
    result = tracker.update([(3, v) for v in range(8, 16)], removed_nodes=[3])
    assert {3, *range(8, 16)} in result.communities
    assert len(tracker.communities_of(3)) == 1


def test_a_replayed_removal_may_pass(tracker):
    batch = {"removed": [(2, 3), (2, 4)], "removed_nodes": [4]}
    first = tracker.update(**batch)
    assert tracker.update(**batch, missing_ok=True).graph.num_edges == first.graph.num_edges


def test_a_directed_tie_lasts_until_both_directions_go(tmp_path):
    tracker = moses.Tracker([(0, 1), (1, 0), (1, 2), (2, 3)], directed=True)
    tracker.save(tmp_path / "saved")
    for each in (
        tracker,
        pickle.loads(pickle.dumps(tracker)),
        moses.Tracker.load(tmp_path / "saved"),
    ):
        assert each.update(removed=[(0, 1), (1, 2)]).graph.num_edges == 2
        with pytest.raises(ValueError, match="from 3 to 2"):
            each.update(removed=[(3, 2)])
        assert each.update(removed=[(1, 0)]).graph.num_edges == 1


def test_look_ups(tracker):
    (own,) = tracker.communities_of(3)
    assert tracker.members(own) == set(range(8))
    assert list(tracker.place([*range(8), "stranger"])) == [own]
    assert tracker.place([]) == {}
    assert tracker.result.graph.num_nodes == 48
    for call, missing in ((tracker.communities_of, "stranger"), (tracker.members, 7)):
        with pytest.raises(KeyError):
            call(missing)


@pytest.mark.parametrize("way", ["time_limit", "stop"])
def test_the_next_update_does_what_one_left(tracker, tmp_path, way):
    stop = threading.Event()
    stop.set()
    cut = tracker.update(combinations(CLUB, 2), **{way: stop if way == "stop" else 0})
    assert not cut.finished
    cut.write(tmp_path / "cover.json")
    for each in (
        pickle.loads(pickle.dumps(tracker)),
        moses.Tracker(cut.graph, cover=tmp_path / "cover.json"),
        moses.Tracker(cut.graph, cover=pickle.loads(pickle.dumps(cut))),
        tracker,
    ):
        assert set(CLUB) in each.update().communities
    assert not moses.Tracker(cut.graph, stop=stop).result.finished
    assert not moses.detect(cut.graph, stop=stop).finished


def test_results_that_are_held_keep_their_nodes():
    """The roster folds in its lists when more than 8 * 28 nodes have come or gone."""
    tracker = moses.Tracker(nx.ring_of_cliques(40, 20))
    nodes, held = list(range(800)), []
    for step in range(120):
        leaver = nodes.pop(5 * step)
        nodes.append(f"new{step}")
        result = tracker.update([(nodes[-1], nodes[0])], removed_nodes=[leaver])
        held.append((result, nodes.copy()))
    for result, expected in held[:3] + held[110:115]:
        assert result.graph.nodes == expected
    assert {i: tracker.members(i) for i in tracker.result.ids} == named(tracker.result)


def next_ids(tracker):
    return tracker.update(combinations(CLUB, 2)).ids


def test_copies_go_on_with_the_same_ids(tracker, tmp_path):
    result = tracker.update(removed_nodes=range(40, 48))
    tracker.save(tmp_path / "saved.gz")
    result.write(tmp_path / "cover.json")
    copies = [
        pickle.loads(pickle.dumps(tracker)),
        moses.Tracker.load(tmp_path / "saved.gz"),
        moses.Tracker(result.graph, cover=result),
        moses.Tracker(result.graph, cover=tmp_path / "cover.json"),
    ]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        forked = pool.apply_async(next_ids, (tracker,)).get(60)
    assert [forked, *map(next_ids, copies)] == [[1, 2, 3, 4, 5, 7]] * 5
    assert copies[1].update(removed_nodes=[0]).changes.changed == [1]


def test_stored_trackers_open(tmp_path):
    with pytest.warns(UserWarning, match="scored anew") as notes:
        trackers = [
            pickle.loads((STORED / "tracker-1.pickle").read_bytes()),
            moses.Tracker.load(STORED / "tracker-1.moses"),
        ]
    assert len(notes) == 2
    for stored in (*trackers, *(moses.Tracker.load(STORED / f"tracker-{n}.moses") for n in (2, 3))):
        scored = moses.score(stored.result.graph, stored.result, "groups")
        assert stored.result.objective == scored.objective
        assert (stored.result.model, stored.result.graph.edge_weights().max()) == ("groups", 2)
        assert stored.update([(u, v, 2) for u, v in combinations(CLUB, 2)]).ids == [5, 2, 3, 4]
    (tmp_path / "cut").write_bytes((STORED / "tracker-1.moses").read_bytes()[:-1])
    with pytest.raises(ValueError, match="cut: the saved tracker is damaged"):
        moses.Tracker.load(tmp_path / "cut")


def test_a_stored_tracker_keeps_the_parameters_of_its_nodes():
    result = moses.Tracker.load(STORED / "tracker-1-degree-corrected.moses").result
    assert (result.model, result.ids) == ("degree-corrected", [1, 2, 3, 4])
    assert result.objective == pytest.approx(-79.516, abs=1e-3)
