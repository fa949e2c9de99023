"""moses update, and the ids in each output."""

import csv
import json
from itertools import combinations
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parent / "samples"
OLD = {
    name: [f"{name}{i}" for i in range(size)]
    for name, size in zip("abcd", (9, 8, 7, 6), strict=True)
}
NEW = {"e": [f"e{i}" for i in range(10)], "a": OLD["a"], "c": OLD["c"][1:], "d": OLD["d"]}
IDS = {"e": 5, "a": 1, "c": 3, "d": 4}


def write(name, cliques):
    edges = (pair for members in cliques.values() for pair in combinations(members, 2))
    Path(name).write_text("".join(f"{u} {v} 2\n" for u, v in edges))


def load(name):
    return json.loads(Path(name).read_text())


def ids_in(name):
    cover = load(name)
    return {members[0][0]: i for members, i in zip(cover["communities"], cover["ids"], strict=True)}


def rows_of(name):
    with Path(name).open() as file:
        return list(csv.DictReader(file))


@pytest.fixture
def update(moses):
    write("old.txt", OLD)
    write("new.txt", NEW)
    moses("detect", "old.txt", "-o", "old.json")
    return lambda cover, *words, **options: moses(
        "update", "old.txt", cover, "new.txt", *words, **options
    )


def test_says_what_happened(update):
    done = update("old.json", "-o", "new.json", "--summary", "summary.json", "--verify")
    assert ids_in("new.json") == IDS
    assert "1 born, 1 ended, 0 merged, 0 split, 1 changed, 2 the same" in done.stderr
    changes = {"born": [5], "ended": [2], "merged": {}, "split": {}, "changed": [3]}
    assert load("summary.json")["changes"] == changes


def test_an_id_is_never_used_again(moses, update):
    update("old.json", "-o", "old.json")
    moses("update", "new.txt", "old.json", "old.txt", "-o", "old.json")
    assert ids_in("old.json") == {"a": 1, "b": 6, "c": 3, "d": 4}
    write("less.txt", {name: OLD[name] for name in "acd"})
    moses("update", "old.txt", "old.json", "less.txt", "-o", "less.json")
    moses("update", "less.txt", "less.json", "new.txt", "-o", "new.json")
    assert ids_in("new.json")["e"] == 7


def test_tables_and_xml_use_the_ids(moses, update):
    update("old.json", "-o", "new.csv", "--communities", "table.csv")
    assert {row["node"][0]: int(row["community"]) for row in rows_of("new.csv")} == IDS
    assert [int(row["community"]) for row in rows_of("table.csv")] == list(IDS.values())
    moses("update", "new.txt", "new.csv", "new.txt", "-o", "new.json")
    assert ids_in("new.json") == IDS
    moses("score", "new.txt", "new.json", "-o", "new.graphml")
    node = Path("new.graphml").read_text().split('<node id="e0"')[1].split("</node>")[0]
    assert '"community">5<' in node
    assert '"communities">5<' in node


def test_a_plain_cover_counts_from_one_and_cannot_keep_ids(moses, update):
    moses("detect", "old.txt", "-o", "cover.txt")
    assert "holds no ids" not in update("cover.txt", "-o", "new.json").stderr
    assert ids_in("new.json") == IDS
    assert "holds no ids" in update("cover.txt").stderr


@pytest.mark.parametrize("name", ["cover.json", "cover.tsv", "cover.csv", "cover.txt"])
def test_covers_of_the_first_release_are_valid_input(moses, name):
    graph = SAMPLES / "graph.csv"
    moses("update", graph, SAMPLES / name, graph, "-o", "new.json")
    assert load("new.json")["communities"] == load(SAMPLES / "cover.json")["communities"]
    assert load("new.json")["ids"] == [1, 2]


def test_the_model_is_the_recorded_one_unless_named(moses, update):
    flags = ("--model", "groups", "--count", 4, "--resolution", 2, "--no-weights", "--assign-all")
    moses("detect", "old.txt", *flags, "-o", "groups.json")
    update("groups.json", "-o", "new.json")
    assert load("new.json")["params"] == load("groups.json")["params"]
    update("groups.json", "--model", "moses", "-o", "new.json")
    assert load("new.json")["params"]["model"] == "moses"
    assert "needs --model groups" in update("old.json", "--count", 2, status=2).stderr
    assert "cannot update" in update("old.json", "--engine", "reference", status=2).stderr


@pytest.mark.parametrize(
    ("ids", "cause"),
    [
        ([1, 2, 3], "3 ids for 4"),
        ([1, 2, 3, 3], "the id 3"),
        ([1, 2, 3, "x"], "whole number"),
        ([1, 2, 3, -4], "whole number"),
        ([1, 2, 3, 4.5], "whole number"),
        ([1, 2, 3, 2.0**53], "whole number"),
    ],
)
def test_bad_ids_stop_only_an_update(moses, update, ids, cause):
    Path("bad.json").write_text(json.dumps(load("old.json") | {"ids": ids}))
    assert cause in update("bad.json", status=1).stderr
    moses("score", "old.txt", "bad.json")


def test_ids_may_be_written_as_reals(update):
    reals = {"ids": [1.0, 2.0, 3.0, 2.0**53 - 3], "next_id": 2.0**53 - 1}
    Path("reals.json").write_text(json.dumps(load("old.json") | reals))
    update("reals.json", "-o", "new.json")
    assert ids_in("new.json") == {"a": 1, "c": 3, "d": 2**53 - 3, "e": 2**53 - 1}


def test_the_cover_must_be_the_old_graphs(moses, update):
    assert "not in the graph" in moses("update", "new.txt", "old.json", "old.txt", status=1).stderr
    assert "also an input" in update("old.json", "-o", "old.txt", status=1).stderr


def test_the_next_update_does_what_one_that_was_cut_short_left(moses, update):
    done = update("old.json", "--time-limit", 0, "-o", "old.json")
    assert "the next update" in done.stderr
    assert set(load("old.json")["pending"]) >= set(NEW["e"])
    moses("update", "new.txt", "old.json", "new.txt", "-o", "old.json")
    assert ids_in("old.json") == IDS
    assert "pending" not in load("old.json")


def test_a_cover_that_cannot_keep_the_work_is_not_replaced(moses, update):
    moses("detect", "old.txt", "-o", "old.csv")
    before = Path("old.csv").read_text()
    done = update("old.csv", "--time-limit", 0, "-o", "old.csv", status=1)
    assert "the old cover stays" in done.stderr
    assert Path("old.csv").read_text() == before
    assert "update again from the old" in update("old.csv", "--time-limit", 0).stderr


def test_another_resolution_is_applied(moses):
    ring = {str(c): [f"{c}-{i}" for i in range(5)] + [f"{(c + 1) % 30}-0"] for c in range(30)}
    write("ring.txt", ring)
    moses("detect", "ring.txt", "--model", "groups", "--resolution", 0.05, "-o", "coarse.json")
    moses("detect", "ring.txt", "--model", "groups", "--resolution", 2, "-o", "fine.json")
    moses("update", "ring.txt", "coarse.json", "ring.txt", "--resolution", 2, "-o", "new.json")
    coarse, fine, new = (len(load(f"{name}.json")["ids"]) for name in ("coarse", "fine", "new"))
    assert coarse < fine == new
