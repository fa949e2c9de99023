"""Labels, attributes and bridges."""

import csv
from pathlib import Path

import pytest
from report_tab import number

DOCS = Path(__file__).resolve().parents[2] / "docs"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def named(moses, tmp_path_factory):
    """The page, the table of communities and that of nodes. One team's name is markup."""
    folder = tmp_path_factory.mktemp("named")
    staff = (DOCS / "staff.csv").read_text().replace("design", MARKUP).replace("office", "<b>")
    (folder / "staff.csv").write_text(staff)
    inputs = DOCS / "messages.csv", "--nodes", folder / "staff.csv"
    tables = "--communities", folder / "c.csv", "--per-node", folder / "n.csv"
    moses("detect", *inputs, *tables, "-o", folder / "cover.json")
    moses("report", *inputs, folder / "cover.json", "-o", folder / "page.html")
    return folder / "page.html", *(
        list(csv.DictReader(path.read_text().splitlines())) for path in tables[1::2]
    )


def test_the_map_and_the_list_have_the_labels(named, open_report):
    page, communities, _ = named
    labels = sorted(row["label"] for row in communities)
    tab = open_report(page, "#map")
    assert sorted(tab.texts(".legend .title")) == labels
    tab.go("#communities")
    assert sorted(row["Label"] for row in tab.rows()) == labels
    assert any(MARKUP in label for label in labels)
    assert tab.count("main img") == 0


def test_a_disc_shows_the_value_that_names_it(moses, tmp_path, open_report):
    pairs = [(u, v) for u in range(240) for v in range(u // 60 * 60, u) if (u + v) % 3]
    (tmp_path / "g.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    (tmp_path / "n.csv").write_text(
        "id,long name\n" + "".join(f"{v},t{v // 60}\n" for v in range(240))
    )
    words = "--model", "groups", "--nodes", tmp_path / "n.csv", "--report", tmp_path / "page.html"
    moses("detect", tmp_path / "g.txt", *words)
    tab = open_report(tmp_path / "page.html", "#map")
    assert sorted(tab.texts(".caption .name")) == ["t0", "t1", "t2", "t3"]
    assert tab.texts(".caption text").count("long name") == 4
    tab.go("#bridges")
    assert "No member has edges into two" in tab.text


def test_nodes_and_communities_show_attributes(named, open_report):
    page, _, nodes = named
    tab = open_report(page)
    node = next(row for row in nodes if row["team"] == MARKUP)
    tab.search(node["node"])
    facts = tab.card("Its attributes").locator("dt, dd").all_text_contents()
    assert facts == ["team", MARKUP, "<b>", node["<b>"], "age", node["age"]]
    tab.go(f"#community/{node['community']}")
    members = tab.rows(tab.card("Members"))
    ages = {row["node"]: row["age"] for row in nodes}
    assert all(row["age"] == ages[row["Node"]] for row in members)
    share = sum(row["team"].startswith("<img") for row in members) / len(members)
    assert f"{MARKUP} {share:.1%}" in tab.card("Who is in it").text_content()


def test_bridges_are_ranked(named, open_report):
    page, _, nodes = named
    shown = open_report(page, "#bridges").rows()
    expected = {row["node"]: row for row in nodes if float(row["bridging"]) > 0}
    assert {row["Node"] for row in shown} == set(expected)
    values = [number(row["Bridging"]) for row in shown]
    assert values == sorted(values, reverse=True)
    for row, value in zip(shown, values, strict=True):
        own = expected[row["Node"]]
        assert value == pytest.approx(float(own["bridging"]), abs=6e-4)
        assert row["Main community"] == f"Community {own['community']} {own['label']}"


def test_a_page_keeps_its_size_and_its_first_hundred_bridges(moses, tmp_path, open_report):
    nodes = range(12000)
    (tmp_path / "g.txt").write_text("".join(f"{v} {(v + 1) % len(nodes)}\n" for v in nodes))
    (tmp_path / "c.txt").write_text("".join(f"{v} {v + 1} {v + 2}\n" for v in nodes[::3]))
    (tmp_path / "n.csv").write_text("id,text\n" + "".join(f"{v},{v:x>301}\n" for v in nodes))
    words = "--nodes", tmp_path / "n.csv", "--max-size", 3, "-o", tmp_path / "page.html"
    moses("report", tmp_path / "g.txt", tmp_path / "c.txt", *words)
    assert (tmp_path / "page.html").stat().st_size <= 3e6
    tab = open_report(tmp_path / "page.html", "#bridges")
    assert len(tab.rows()) == 100
    tab.search("0")
    assert tab.card("Its attributes").locator("dd").text_content() == "x" * 300 + "…"
