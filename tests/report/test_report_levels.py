"""The page of a hierarchy, held against the levels that the same command writes."""

import json
import random
import re
from itertools import combinations
from types import SimpleNamespace

import pytest
from report_tab import number


def hierarchy(moses, folder, edges):
    graph, levels, page = (folder / name for name in ("g.txt", "levels.json", "page.html"))
    graph.write_text("".join(f"n{u} n{v}\n" for u, v in edges))
    moses("hierarchy", graph, "-o", levels, "--report", page)
    return SimpleNamespace(levels=json.loads(levels.read_text())["levels"], page=page)


@pytest.fixture(scope="module")
def nested(moses, tmp_path_factory):
    """Blocks of 80 nodes that hold blocks of 10."""
    rng = random.Random(1)

    def chance(u, v):
        return 0.9 if u // 10 == v // 10 else 0.06 if u // 80 == v // 80 else 0.002

    edges = [pair for pair in combinations(range(240), 2) if rng.random() < chance(*pair)]
    made = hierarchy(moses, tmp_path_factory.mktemp("nested"), edges)
    assert len(made.levels) > 1
    return made


def parts_of(levels, depth, parent):
    below = levels[depth + 1] if depth + 1 < len(levels) else {"ids": [], "parents": []}
    return [q for q, above in zip(below["ids"], below["parents"], strict=True) if above == parent]


def test_page_opens_at_the_models_own_scale(nested, open_report):
    tab = open_report(nested.page, "")
    own = [level["kind"] for level in nested.levels].index("groups")
    assert [name.endswith("★") for name in tab.texts(".levels b")] == [
        depth == own for depth in range(len(nested.levels))
    ]
    assert tab.texts(".levels [aria-current=true] b") == [f"Level {own + 1} ★"]
    assert tab.count(".shape") == len(nested.levels[own]["ids"])


def test_each_view_shows_the_chosen_level(nested, open_report):
    tab = open_report(nested.page)
    counts = [len(level["ids"]) for level in nested.levels]
    assert [number(row["Communities"]) for row in tab.rows(tab.card("Levels"))] == counts
    tab.go("#communities")
    for depth, level in enumerate(nested.levels):
        tab.view.locator(".levels a").nth(depth).click()
        tab.view.locator("h1", has_text=f"Level {depth + 1}").wait_for()
        rows = {row["Community"]: row for row in tab.rows()}
        assert len(rows) == counts[depth]
        for q, members, parent in zip(
            level["ids"], level["communities"], level["parents"], strict=True
        ):
            row = rows[f"Community {q}"]
            assert int(row["Size"]) == len(members)
            assert row.get("Parent", "none") == (f"C{parent}" if parent else "none")
            assert int(row.get("Parts", 0)) == len(parts_of(nested.levels, depth, q))
    tab.follow("Summary")
    assert tab.figures()["Communities"] == counts[-1]
    assert tab.page.url.endswith(f"#summary/level/{len(counts)}")


def test_clicks_go_down_to_the_members_and_escape_goes_up(nested, open_report):
    places = {
        q: (depth, set(members), parent)
        for depth, level in enumerate(nested.levels)
        for q, members, parent in zip(
            level["ids"], level["communities"], level["parents"], strict=True
        )
    }
    tab = open_report(nested.page, "#map/level/1")
    way = []
    while "#map" in tab.page.url:
        shown = [int(name[1:]) for name in tab.texts(".caption text:first-child, .tag text")]
        if way:
            depth, members, parent = places[shown[0]]
            assert tab.heading == f"Inside community {way[-1]}"
            assert sorted(shown) == parts_of(nested.levels, depth - 1, parent)
            assert places[parent][1] == places[way[-1]][1]
            assert tab.count(".dot") >= len(places[parent][1])
        way.append(shown[0])
        tab.click(".shape, .tag")
    depth, members, parent = places[way[-1]]
    assert len(way) > 1
    assert tab.heading.startswith(f"Community {way[-1]}Level {depth + 1}")
    assert tab.texts(".trail > *") == ["Whole graph", *(f"C{q}" for q in way)]
    assert tab.texts(".figures .value a") == [f"C{parent}"]
    assert {row["Node"] for row in tab.rows(tab.card("Members"))} == members

    for address in [*(f"#map/{q}" for q in way[-2::-1]), "#map/level/1"]:
        tab.navigate(lambda: tab.page.keyboard.press("Escape"))
        assert tab.page.url.endswith(address)
    tab.go(f"#community/{way[0]}")
    assert {row["Community"] for row in tab.rows(tab.card("at level 2"))} == {
        f"Community {q}" for q in parts_of(nested.levels, 0, way[0])
    }


def test_node_view_names_its_communities_at_each_level(nested, open_report):
    tab = open_report(nested.page, size=(360, 900))
    tab.search("n42")
    shown = [re.findall(r"\d+", text) for text in tab.texts("dd.links")]
    assert [sorted(map(int, ids)) for ids in shown] == [
        [q for q, them in zip(level["ids"], level["communities"], strict=True) if "n42" in them]
        for level in nested.levels
    ]
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= 360


def test_no_level_is_said_plainly(moses, tmp_path, open_report):
    rng = random.Random(1)
    made = hierarchy(moses, tmp_path, [rng.sample(range(60), 2) for _ in range(300)])
    assert made.levels == []
    tab = open_report(made.page, "")
    for address in ["#map", "#summary", "#node", "#communities"]:
        tab.go(address)
        assert "the hierarchy has no level" in tab.text
        assert not re.search("NaN|undefined|null|false|How well it fits", tab.text)
