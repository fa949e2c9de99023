"""What the page shows, held against `moses score` and against plain counts."""

import json
import re
from itertools import combinations, pairwise

import pytest
from report_samples import LABELS, Sample, planted
from report_tab import number

MARKUP = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "<b>bold</b>",
    "<!--<script>",
    "]]>&amp;",
    "\"quoted\", and 'so'",
    "${alert(1)}`\\",
    "@data@",
    "__proto__",
    "two  spaces\u2028",
    "東京 😀 Ünï",
    "שלום",
]

TOOLTIPS = """all => all.map(element => {
  element.dispatchEvent(new PointerEvent('pointermove'));
  return document.getElementById('tooltip').innerText;
})"""


def scored(moses, sample, model):
    """What `moses score` prints, and the cover that it writes."""
    arguments = ["score", sample.graph_file, sample.cover_file, "--model", model]
    written = sample.graph_file.with_name("scored.json")
    moses(*arguments, "-o", written)
    return moses(*arguments, "--json"), json.loads(written.read_text())


def to_decimals(value, decimals):
    return pytest.approx(value, abs=0.56 * 10**-decimals)


def check_summary(tab, score):
    assert tab.figures() == {
        "Nodes": score["nodes"],
        "Edges": score["edges"],
        "Communities": 30,
        "Overlap": to_decimals(score["overlap"], 2),
        "Unassigned": score["unassigned"],
        "Edges covered": to_decimals(score["edge_coverage"], 3),
        "Ratio": to_decimals(score["ratio"], 3),
        "Objective": to_decimals(score["objective"], 1),
        "p_in": pytest.approx(score["p_in"], rel=0.005),
        "p_out": pytest.approx(score["p_out"], rel=0.005),
    }
    assert "leaves out" not in tab.text


def check_community(tab, sample, model, fit):
    tab.open_community(6)
    assert tab.heading == "Community 7"

    expected = {name: to_decimals(value, 3) for name, value in sample.measures(6).items()}
    expected["Gain"] = to_decimals(fit["gains"][6], 1)
    members = tab.rows(tab.card("Members"))
    if model != "moses":
        expected["Fitted density"] = pytest.approx(fit["fitted_densities"][6], rel=0.005)
        weights = {row["Node"]: number(row["Weight"]) for row in members}
        assert weights == {v: to_decimals(fit["weights"][v], 2) for v in sample.cover[6]}
    assert tab.figures() == expected
    strengths = zip(fit["communities"][6], fit["strengths"][6], strict=True)
    assert {row["Node"]: number(row["Strength"]) for row in members} == {
        label: to_decimals(strength, 1) for label, strength in strengths
    }

    shared = {q + 1: len(other & sample.cover[6]) for q, other in enumerate(sample.cover) if q != 6}
    overlaps = tab.rows(tab.card("Overlaps with"))
    assert {row["Community"]: int(row["Shared"]) for row in overlaps} == {
        f"Community {q}": count for q, count in shared.items() if count
    }
    assert tab.page.locator(".dot").count() == len(sample.cover[6])
    assert tab.page.get_attribute(".edges", "d").count("M") == sample.measures(6)["Edges"]


@pytest.mark.parametrize("model", ["moses", "degree-corrected", "groups"])
def test_summary_and_community_agree_with_score(moses, sample, open_report, model):
    score, fit = scored(moses, sample, model)
    tab = open_report(sample.report(moses, "--model", model))
    check_summary(tab, score)
    check_community(tab, sample, model, fit)


def test_bars_count_what_they_say(common, open_report):
    tab = open_report(common.page_file)
    for title, values in {
        "Community size": [len(members) for members in common.cover],
        "Degree": [len(others) for others in common.neighbours.values()],
        "Communities for each node": [len(common.communities_of(v)) for v in common.neighbours],
    }.items():
        total = 0
        for tooltip in tab.card(title).locator(".bar").evaluate_all(TOOLTIPS):
            *span, count = map(int, re.findall(r"\d+", tooltip))
            assert count == sum(span[0] <= value <= span[-1] for value in values), title
            total += count
        assert total == len(values), title


def test_node_view_draws_shared_members_in_several_colours(common, open_report):
    label = common.busiest()
    own = common.communities_of(label)
    tab = open_report(common.page_file)
    tab.search(label)
    assert tab.heading == f"Node {label}"
    assert f"{len(common.neighbours[label])} neighbours and is in {len(own)} comm" in tab.text
    assert sorted(tab.page.locator(".legend .badge").all_text_contents()) == sorted(
        f"C{q + 1}" for q in own
    )

    others = set().union(*(common.cover[q] for q in own)) - {label}
    shared = {v: sum(v in common.cover[q] for q in own) for v in others}
    colours = tab.page.locator(".dot").evaluate_all(
        "dots => dots.map(d => [...d.querySelectorAll('path')].map(p => p.getAttribute('fill')))"
    )
    assert max(shared.values()) > 1
    assert sorted(len(set(slices)) for slices in colours) == sorted(shared.values())
    assert len(set().union(*colours)) == len(own)

    marked = {row["Node"]: row["Neighbour"] == "yes" for row in tab.rows(tab.card("Who shares"))}
    assert marked == {v: v in common.neighbours[label] for v in others}
    assert {row["Node"] for row in tab.rows(tab.card("Its neighbours"))} == common.neighbours[label]


def test_clicks_in_drawings_lead_on_and_back_returns(common, open_report):
    tab = open_report(common.page_file)
    tab.search("n7")
    tab.navigate(tab.page.locator(".tag:not(.centre)").first.click)
    members = common.cover[int(tab.heading.removeprefix("Community ")) - 1]
    assert "n7" in members
    tab.navigate(tab.page.locator(".dot").first.click)
    assert tab.heading.removeprefix("Node ") in members
    for _ in range(2):
        tab.navigate(tab.page.go_back)
    assert tab.heading == "Node n7"


def test_table_sorts_by_each_column(common, open_report):
    tab = open_report(common.page_file, "#communities")
    for column in ["Size", "Density", "Conductance", "Gain"]:
        for falling in [True, False]:
            tab.page.get_by_role("button", name=column).click()
            values = [number(row[column]) for row in tab.rows()]
            assert len(values) == 30
            assert values == sorted(values, reverse=falling), column


def test_search_prefers_the_exact_label_and_forgives_case_and_accents(moses, tmp_path, open_report):
    labels = ["Zürich West", "ZURICH", "Zürich", "zurich", "007", "7"]
    tab = open_report(Sample(tmp_path, list(pairwise(labels)), [labels]).report(moses))
    for query, found in [*zip(labels, labels, strict=True), ("rich w", "Zürich West")]:
        tab.search(query)
        assert tab.heading == f"Node {found}"
    tab.page.get_by_role("combobox").fill("Basel")
    assert tab.page.inner_text("#results").strip() == "No label matches."


def test_markup_stays_text(moses, tmp_path, open_report):
    name = "<img src=x onerror=alert(1)>.csv"
    cover = [MARKUP[:8], MARKUP[4:]]
    edges = [pair for members in cover for pair in combinations(members, 2)]
    tab = open_report(Sample(tmp_path, edges, cover, name).report(moses))
    assert tab.page.text_content("#title") == name
    for label in MARKUP:
        tab.search(label)
        assert tab.heading == f"Node {label}"
        tab.page.locator(".dot").first.dispatch_event("pointermove")
        assert tab.page.text_content("#tooltip .label") in MARKUP
    tab.page.locator(".dot").last.hover()
    assert tab.page.text_content("#tooltip .label") in MARKUP
    tab.open_community(0)
    assert {row["Node"] for row in tab.rows(tab.card("Members"))} == set(cover[0])
    for address in ["#community/1", "#map"]:
        tab.go(address)
        assert tab.count("img, .label *") == 0
        assert tab.count("script") == 3


def test_empty_cover_explains_itself(moses, tmp_path, open_report):
    tab = open_report(Sample(tmp_path, list(pairwise(LABELS)), []).report(moses))
    assert tab.figures()["Unassigned"] == len(LABELS)
    for view in ["Map", "Node view", "Communities", "Summary"]:
        tab.follow(view)
        assert "This cover has no communities" in tab.text
        assert not re.search("NaN|undefined|null|false", tab.text)


def test_odd_communities_are_drawn(moses, tmp_path, open_report):
    """One member, no inner edge, a copy, more members than are drawn, and a hub in all of them."""
    leaves = [f"leaf{i}" for i in range(700)]
    cover = [["hub"], leaves[:2], ["hub", *leaves]] + [["hub", *leaves[:3]]] * 11
    sample = Sample(tmp_path, [("hub", leaf) for leaf in leaves], cover)
    tab = open_report(sample.report(moses))
    for position, dots in enumerate([1, 2, 150, 4]):
        tab.open_community(position)
        assert tab.page.locator(".dot").count() == dots
        assert not re.search("NaN|undefined|null|false", tab.text)
    tab.go("#map")
    assert tab.count(".shape") == len(cover)
    assert "NaN" not in tab.page.inner_html("main")
    tab.search("hub")
    assert tab.page.locator(".petal").count() == 10
    tab.page.locator("aside").get_by_role("button", name="Next").click()
    assert tab.page.locator(".petal").count() == 3


def test_large_graph_says_what_it_left_out(moses, tmp_path, open_report):
    labels = [f"{i} {'is a long label that takes up room ' * 4}" for i in range(6000)]
    sample = Sample(tmp_path, *planted(labels, communities=1500, sizes=(6, 8), stray_edges=2000))
    path = sample.report(moses, "--max-size", "1")
    assert 900_000 < path.stat().st_size <= 1_000_000

    tab = open_report(path)
    assert tab.figures()["Nodes"] == len(sample.neighbours)
    note = re.search(r"within 1 MB, .* edges, .* nodes\D* (\S+) of the 1,500 comm", tab.text)
    tab.follow("Communities")
    assert f"of {1500 - int(number(note[1])):,}" in tab.page.inner_text(".pager")
    tab.navigate(tab.page.locator("td a").first.click)
    position = int(tab.heading.removeprefix("Community ")) - 1
    members = {row["Node"].split()[0] for row in tab.rows(tab.card("Members"))}
    assert members == {label.split()[0] for label in sample.cover[position]}
    assert tab.page.get_attribute(".edges", "d").count("M") == sample.measures(position)["Edges"]
    tab.follow("Node view")
    assert tab.page.locator(".petal").count() > 0


def test_edges_left_out_do_not_read_as_absent(moses, tmp_path, open_report):
    labels = [f"{i}{'.' * 55}" for i in range(6500)]
    sample = Sample(tmp_path, *planted(labels, communities=500, sizes=(24, 28)))
    tab = open_report(sample.report(moses, "--max-size", "1"), "#communities")
    tab.page.get_by_role("button", name="Gain").click()
    tab.navigate(tab.page.locator("td a").first.click)
    assert "so it is not drawn" in tab.text
    tab.navigate(tab.card("Members").locator("td a").first.click)
    neighbours = sample.neighbours[tab.heading.removeprefix("Node ")]
    answers = {row["Node"]: row["Neighbour"] for row in tab.rows(tab.card("Who shares"))}
    assert "unknown" in answers.values()
    assert all(
        answer in {"unknown", "yes" if v in neighbours else "no"} for v, answer in answers.items()
    )


def visit_each_view(tab):
    for go in [
        lambda: tab.search("n7"),
        lambda: tab.open_community(0),
        lambda: tab.follow("Communities"),
        lambda: tab.follow("Summary"),
        lambda: tab.follow("Map"),
    ]:
        go()
        yield tab.heading


def test_tab_key_reaches_every_control(common, open_report):
    tab = open_report(common.page_file)
    for view in visit_each_view(tab):
        controls = tab.page.locator("a, button, input, summary").locator("visible=true")
        controls.evaluate_all("all => all.forEach(e => e.onfocus = () => e.dataset.reached = '')")
        controls.first.blur()
        controls.first.focus()
        for _ in range(controls.count() - 1):
            tab.page.keyboard.press("Tab")
        assert controls.and_(tab.page.locator(":not([data-reached])")).count() == 0, view


def test_keyboard_alone_finds_a_node_and_opens_its_community(common, open_report):
    tab = open_report(common.page_file)
    keys = tab.page.keyboard
    for _ in range(6):
        keys.press("Tab")
    keys.type("n7")
    keys.press("ArrowDown")
    tab.navigate(lambda: keys.press("Enter"))
    assert tab.heading == "Node n70"
    for _ in range(3):  # past the two buttons that save the drawing
        keys.press("Tab")
    tab.navigate(lambda: keys.press("Enter"))
    assert int(tab.heading.removeprefix("Community ")) - 1 in common.communities_of("n70")


def test_narrow_window_needs_no_sideways_scrolling(moses, sample, open_report):
    tab = open_report(sample.report(moses, "--model", "degree-corrected"), size=(360, 900))
    for view in visit_each_view(tab):
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 360, view


def test_narrow_window_shows_the_column_that_sorts(common, open_report):
    tab = open_report(common.page_file, "#communities", (380, 900))
    assert tab.page.get_by_role("button", name="Gain").bounding_box()["x"] < 330


def test_watch_notices_errors_and_requests(common, open_report):
    tab = open_report(common.page_file)
    with tab.page.expect_console_message():
        tab.page.evaluate("console.error('planted')")

    tab.page.goto(common.cover_file.as_uri())
    assert tab.faults == ["console: planted", common.cover_file.as_uri()]
    tab.faults.clear()
    tab.file = None


def test_weights_and_settings_of_the_groups_model_reach_the_page(moses, tmp_path, open_report):
    graph, cover, page = (tmp_path / name for name in ("g.txt", "cover.json", "page.html"))
    pairs = combinations(range(40), 2)
    graph.write_text("".join(f"n{u} n{v} {9 if u // 10 == v // 10 else 0.5}\n" for u, v in pairs))
    moses("detect", graph, "--model", "groups", "--resolution", 2, "-o", cover)
    moses("report", graph, cover, "-o", page)
    tab = open_report(page)
    assert tab.figures()["Objective"] == to_decimals(json.loads(cover.read_text())["objective"], 1)
    tab.follow("Communities")
    assert [number(row["Edge weight"]) for row in tab.rows()] == [45 * 9] * 4
    tab.search("n13")
    assert "Its edges weigh 96 in all" in tab.text
    edges = {row["Node"]: number(row["Edge"]) for row in tab.rows(tab.card("Neighbours"))}
    assert edges == {f"n{v}": 9 if v // 10 == 1 else 0.5 for v in range(40) if v != 13}


def test_communities_go_by_their_ids(moses, sample, open_report):
    ids = [5_000_000_000 - 7 * position for position in range(len(sample.cover))]
    sample.cover_file.write_text(
        json.dumps(json.loads(sample.cover_file.read_text()) | {"ids": ids})
    )
    tab = open_report(sample.report(moses), "#communities")
    box = tab.page.get_by_label("Go to community")
    box.fill(str(ids[6]))
    tab.navigate(lambda: box.press("Enter"))
    assert tab.heading == f"Community {ids[6]}"
    assert tab.figures()["Size"] == len(sample.cover[6])
