"""Following a graph that changes."""

import json
import multiprocessing
import pickle
import random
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
        ({"removed_nodes": [0]}, ValueError, "a node that it removes"),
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
    for stored in (*trackers, moses.Tracker.load(STORED / "tracker-2.moses")):
        scored = moses.score(stored.result.graph, stored.result, "groups")
        assert stored.result.objective == scored.objective
        assert (stored.result.model, stored.result.graph.edge_weights().max()) == ("groups", 2)
        assert stored.update([(u, v, 2) for u, v in combinations(CLUB, 2)]).ids == [5, 2, 3, 4]
    (tmp_path / "cut").write_bytes((STORED / "tracker-1.moses").read_bytes()[:-1])
    with pytest.raises(ValueError, match="cut: the saved tracker is damaged"):
        moses.Tracker.load(tmp_path / "cut")
