"""Runs in this process and on executors, and covers that are combined afterwards."""

import json
import multiprocessing
import pickle
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import moses


def written(result, tmp_path):
    result.write(tmp_path / "cover.json")
    return (tmp_path / "cover.json").read_text()


@pytest.fixture(scope="module")
def sure(edges):
    return moses.detect(edges, seed=5, runs=3)


def test_it_is_the_command_lines_and_survives_a_pickle(sure, graph_file, program, tmp_path):
    expected = program(
        "detect", graph_file, "--seed", 5, "--runs", 3, "--output-format", "json", "-q"
    )
    for result in sure, pickle.loads(pickle.dumps(sure)):
        assert written(result, tmp_path) == expected
        assert (result.runs, result.beyond_chance) == (3, True)
        assert result.agreement == json.loads(expected)["agreement"]
        assert result.confidences.tolist() == json.loads(expected)["confidences"]
    assert list(sure.to_pandas()) == ["node", "community", "strength", "confidence", "id"]
    assert moses.score(sure.graph, sure).confidences.tolist() == sure.confidences.tolist()


def test_a_plain_result_has_none(result):
    assert (result.runs, result.agreement, result.confidences) == (1, None, None)


@pytest.mark.parametrize("options", [{}, {"model": "groups", "count": 7, "assign_all": True}])
def test_an_executor_gives_the_same_bytes(edges, result, options, tmp_path):
    options = {"runs": 3, "init": result.communities[:3], **options}
    expected = written(moses.detect(edges, **options), tmp_path)
    spawn = multiprocessing.get_context("spawn")
    for executor in ThreadPoolExecutor(2), ProcessPoolExecutor(1, spawn):
        with executor:
            assert written(moses.detect(edges, executor=executor, **options), tmp_path) == expected


def test_a_dask_cluster_gives_the_same_bytes(edges, sure, tmp_path):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path,
    )
    with cluster, Client(cluster) as client:
        for executor in client, client.get_executor():
            found = moses.detect(edges, seed=5, runs=3, executor=executor)
            assert written(found, tmp_path) == written(sure, tmp_path)


class Stalling:
    """Runs its first tasks at once, and the others never."""

    def __init__(self, tasks):
        self.tasks, self.futures = tasks, []

    def submit(self, call, graph, start, options):
        self.futures.append(Future())
        if len(self.futures) <= self.tasks:
            self.futures[-1].set_result(call(graph, start, {**options, "time_limit": None}))
        return self.futures[-1]


def test_a_time_limit_leaves_an_executors_late_runs_out(edges):
    executor, seen = Stalling(2), []
    found = moses.detect(edges, runs=5, time_limit=0, executor=executor, progress=seen.append)
    assert (found.runs, found.finished) == (2, False)
    assert found.communities == moses.detect(edges, runs=2).communities
    assert "the 2 runs that finished" in found.notes[0]
    assert [future.cancelled() for future in executor.futures] == [False] * 2 + [True] * 3
    assert [(each.finished_runs, each.runs) for each in seen] == [(1, 5), (2, 5)]


def test_covers_of_any_form_combine(tmp_path):
    graph = [(u, v, 1 + u) for u in range(8) for v in range(u) if u // 4 == v // 4]
    first = moses.detect(graph, model="groups")
    first.write(tmp_path / "first.csv")
    found = moses.consensus(
        graph, [first, tmp_path / "first.csv", [[0, 1, 2]], dict.fromkeys(range(4), "a")]
    )
    assert (found.model, found.communities) == ("groups", [{0, 1, 2, 3}, {4, 5, 6, 7}])
    assert found.confidences.tolist() == [1, 0.5]
    assert found.to_pandas().confidence.tolist()[:4] == [1, 1, 1, 0.75]
    assert moses.consensus(graph, [first, []], "moses", min_confidence=0.6).communities == []


def test_mistakes_are_named(sure):
    with pytest.raises(ValueError, match="from 2 to 256 covers, not 0"):
        moses.consensus(sure.graph, [])
    with pytest.raises(TypeError, match="a list of covers"):
        moses.consensus(sure.graph, "cover.txt")
    with pytest.raises(ValueError, match="runs"):
        moses.detect(sure.graph, runs=0)
    with pytest.raises(TypeError, match="executor"):
        moses.detect(sure.graph, runs=2, executor=4)
    with pytest.warns(UserWarning, match="confidences of this consensus are dropped"):
        assert moses.Tracker(sure.graph, cover=sure).result.confidences is None
