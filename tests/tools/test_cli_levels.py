"""The hierarchy, reading one of its levels, and the bounds on size."""

import csv
import json
import os
import pty
import random
from itertools import combinations
from pathlib import Path

import pytest


def load(name):
    return json.loads(Path(name).read_text())


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


@pytest.fixture
def graph(moses):
    """Three wings, each of two cliques."""
    rng = random.Random(1)
    pairs = combinations(range(48), 2)
    edges = [
        (u, v) for u, v in pairs if u // 8 == v // 8 or (u // 16 == v // 16 and rng.random() < 0.2)
    ]
    Path("graph.txt").write_text("".join(f"n{u} n{v}\n" for u, v in edges))
    return "graph.txt"


def test_json_and_tables_have_the_same_levels(moses, graph):
    said = moses("hierarchy", graph, "-o", "levels.json", "--communities", "sizes.csv").stderr
    found = load("levels.json")
    wings, cliques = found["levels"]
    assert (found["format"], found["format_version"], found["next_id"]) == (
        "moses-hierarchy",
        1,
        10,
    )
    assert (wings["ids"], wings["parents"]) == ([1, 2, 3], [None] * 3)
    assert sorted(cliques["parents"]) == [1, 1, 2, 2, 3, 3]
    assert "Found 2 levels" in said
    assert json.loads(moses("hierarchy", graph).stdout) == found

    expected = {
        (node, str(own), str(number), str(parent or 0))
        for number, level in enumerate(found["levels"], 1)
        for own, parent, members in zip(
            level["ids"], level["parents"], level["communities"], strict=True
        )
        for node in members
    }
    moses("hierarchy", graph, "-o", "levels.csv")
    keys = ("node", "community", "level", "parent")
    assert {tuple(row[key] for key in keys) for row in rows_of("levels.csv")} == expected
    assert {tuple(row[key] for key in keys[1:]) for row in rows_of("sizes.csv")} == {
        row[1:] for row in expected
    }


def test_a_terminal_gets_a_table(moses, graph):
    screen, terminal = pty.openpty()
    moses("hierarchy", graph, "-q", stdout=terminal)
    rows = [line.split() for line in os.read(screen, 4096).decode().splitlines()]
    os.close(screen)
    os.close(terminal)
    assert [row[0] for row in rows] == ["level", "1", "2"]
    assert [row[2:5] for row in rows[1:]] == [["3", "16", "16"], ["6", "8", "8"]]


@pytest.mark.parametrize("name", ["levels.json", "levels.csv"])
def test_a_level_is_a_cover_with_its_ids_and_none_is_an_error(moses, graph, name):
    moses("hierarchy", graph, "-o", name)
    assert "3 communities), 2 (" in moses("score", graph, name, status=1).stderr
    assert "no level 3; set --level" in moses("score", graph, name, "--level", 3, status=1).stderr
    moses("score", graph, name, "--level", 2, "-o", "cover.json")
    assert load("cover.json")["ids"] == [4, 5, 6, 7, 8, 9]
    assert (
        json.loads(moses("compare", name, "cover.json", "--level", 2, "--json").stdout)["f1"] == 1
    )


def test_an_update_of_a_level_takes_its_model_and_gives_no_id_of_another_level(moses, graph):
    moses("hierarchy", graph, "-o", "levels.json")
    # As another tool may save it.
    Path("levels.json").write_text(json.dumps(dict(reversed(load("levels.json").items()))))
    more = "".join(f"x{u} x{v}\n" for u, v in combinations(range(9), 2))
    Path("later.txt").write_text(Path(graph).read_text() + more)
    moses("update", graph, "levels.json", "later.txt", "--level", 1, "-o", "cover.json")
    cover = load("cover.json")
    assert cover["params"]["model"] == "groups"
    assert {own for own in cover["ids"] if own > 3} <= set(range(10, 17))
    assert max(cover["ids"]) >= 10


def test_other_levels_and_a_level_column_alone_are_no_hierarchy(moses):
    Path("a.json").write_text('{"levels": [{"communities": [["x"]]}], "communities": [["a", "b"]]}')
    Path("b.csv").write_text("node,community,level\na,1,senior\nb,1,junior\n")
    assert json.loads(moses("compare", "a.json", "b.csv", "--json").stdout)["f1"] == 1
    Path("b.csv").write_text("node,community,level,parent\na,1,senior,0\n")
    assert "whole number" in moses("compare", "a.json", "b.csv", "--level", 1, status=1).stderr


def test_no_level_is_a_result_and_a_format_without_levels_is_bad_usage(moses):
    Path("path.txt").write_text("a b\nb c\n")
    assert "There is no level" in moses("hierarchy", "path.txt", "-o", "levels.json").stderr
    assert load("levels.json")["levels"] == []
    assert "no level" in moses("score", "path.txt", "levels.json", "--level", 1, status=1).stderr
    assert "not as gexf" in moses("hierarchy", "missing.txt", "-o", "levels.gexf", status=2).stderr


def test_an_update_inherits_the_bounds(moses, graph):
    moses("detect", graph, "--min-members", 5, "--max-members", 6, "-o", "cover.json")
    more = "".join(f"x{u} x{v}\n" for u, v in combinations(range(12), 2))
    Path("later.txt").write_text(Path(graph).read_text() + more)
    moses("update", graph, "cover.json", "later.txt", "-o", "later.json")
    later = load("later.json")
    assert {len(members) for members in later["communities"]} <= {5, 6}
    assert (later["unassigned"], later["params"]["max_members"]) == ([], 6)
    assert (
        "at least 7"
        in moses("detect", graph, "--min-members", 7, "--max-members", 6, status=2).stderr
    )
