"""The map of a plain cover, saved drawings, and the page in a notebook's frame."""

import base64
import json
import math
import re
import struct
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from report_samples import Sample, ring_of_cliques

SVG = "{http://www.w3.org/2000/svg}"
DISCS = """all => all.map(({__data__: {community, x, y, r}}) => [community.number, x, y, r])"""


def discs(tab):
    """The centre and radius of each disc, by its community's id."""
    return {q: ((x, y), r) for q, x, y, r in tab.view.locator(".shape").evaluate_all(DISCS)}


def saved(tab, kind, drawing=0):
    with tab.page.expect_download() as download:
        tab.view.locator(f'button[aria-label="Save as {kind}"]').nth(drawing).dispatch_event(
            "click"
        )
    assert download.value.suggested_filename.endswith(f".{kind.lower()}")
    return download.value.path().read_bytes()


@pytest.fixture(scope="module")
def ring(moses, tmp_path_factory):
    sample = Sample(tmp_path_factory.mktemp("ring"), *ring_of_cliques(range(4, 34)))
    sample.report(moses)
    return sample


def test_discs_are_sized_by_members_and_lie_near_their_neighbours(ring, open_report):
    tab = open_report(ring.page_file, "")
    assert tab.heading == "Map"
    assert "leaves out" not in tab.text
    found = discs(tab)
    areas = [found[q + 1][1] ** 2 / len(members) for q, members in enumerate(ring.cover)]
    assert areas == pytest.approx([areas[0]] * 30)

    def gap(q, r):
        return math.dist(found[q][0], found[r][0]) - found[q][1] - found[r][1]

    assert min(gap(*pair) for pair in combinations(found, 2)) > 0
    assert max(gap(q, q % 30 + 1) for q in found) < min(gap(q, (q + 14) % 30 + 1) for q in found)
    assert tab.count("g.links path") == 60, "an edge between two shared members reaches two steps"
    assert tab.texts(".shape >> nth=0 >> text")[:2] == ["C30", "33 members"]
    assert discs(open_report(ring.page_file, "#map")) == found


def test_a_click_leads_to_the_members_and_there_are_ways_back(ring, open_report):
    tab = open_report(ring.page_file, "#map")
    tab.click(".shape")
    assert tab.heading == "Community 30"
    assert tab.count(".dot") == 33
    tab.follow("Whole graph")
    tab.view.locator(".legend a").nth(1).focus()
    assert tab.count(".shape:not(.dimmed)") == 5
    tab.navigate(lambda: tab.page.keyboard.press("Enter"))
    assert tab.heading == "Community 29"
    tab.navigate(lambda: tab.page.keyboard.press("Escape"))
    assert tab.heading == "Map"


@pytest.mark.parametrize("communities", [300, 301])
def test_the_largest_are_shown_and_the_rest_counted(moses, tmp_path, open_report, communities):
    sample = Sample(tmp_path, *ring_of_cliques([3] * (communities - 300) + [4] * 300))
    tab = open_report(sample.report(moses), "#map")
    assert sorted(discs(tab)) == list(range(communities - 299, communities + 1))
    note = "shows the 300 largest, down to 4 members, and leaves out 1."
    assert (note in tab.text) == ("leaves out" in tab.text) == (communities == 301)


@pytest.mark.parametrize(
    ("sizes", "is_whole"),
    [([21] * 10, True), ([21] * 9 + [22], False), ([3] * 24, True), ([3] * 25, False)],
)
def test_a_small_graph_is_drawn_whole(moses, tmp_path, open_report, sizes, is_whole):
    """The limits are 200 nodes and 24 communities."""
    sample = Sample(tmp_path, *ring_of_cliques(sizes))
    tab = open_report(sample.report(moses), "#map")
    assert tab.count(".shape") == (0 if is_whole else len(sizes))
    colours = tab.view.locator(".dot").evaluate_all(
        "dots => dots.map(d => new Set([...d.querySelectorAll('path')]"
        ".map(p => p.getAttribute('fill'))).size)"
    )
    expected = [len(sample.communities_of(v)) for v in sample.neighbours if is_whole]
    assert sorted(colours) == sorted(expected)


def with_label(path, label):
    """Gives a page's only community, which is small, a text column after its gain."""
    page = path.read_text(encoding="utf-8")
    data = re.search(r'application/json">(.*?)</script>', page)[1]
    payload = json.loads(data)
    level = payload["levels"][0]
    columns, record = (base64.b64decode(level[key]) for key in ("columns", "communities"))
    end = re.match(rb".{7}[\x80-\xff]*.", record, re.DOTALL).end()
    text = label.encode()
    level["columns"] = base64.b64encode(columns + b"\1\2\0\5label\0").decode()
    record = record[:end] + bytes([len(text)]) + text + record[end:]
    level["communities"] = base64.b64encode(record).decode()
    path.write_text(page.replace(data, json.dumps(payload)), encoding="utf-8")
    return path


@pytest.mark.parametrize(("nodes", "caption"), [(9, ".tag text"), (201, ".caption text")])
def test_a_label_is_the_caption(moses, tmp_path, open_report, nodes, caption):
    labels = [f"n{i}" for i in range(nodes)]
    sample = Sample(tmp_path, list(pairwise(labels)), [labels[:5]])
    tab = open_report(with_label(sample.report(moses), "<b>Soups"), "#map")
    assert tab.texts(caption)[0] == "<b>Soups"
    assert "<b>Soups" in tab.view.inner_text(".legend")


def test_saved_drawings_stand_alone_and_keep_text_as_text(moses, tmp_path, open_report):
    labels = ["</text><script>", "a&b", "bell\a", "東京 😀"]
    sample = Sample(tmp_path, list(combinations(labels, 2)), [labels])
    tab = open_report(sample.report(moses), "#map", scheme="dark")
    for address in ["#map", "#community/1", "#node/0", "#summary"]:
        tab.go(address)
        assert tab.count("moses-drawing") == tab.count(".save") > 0
        text = saved(tab, "SVG")
        svg = ElementTree.fromstring(text)
        assert not re.search(rb"class=|style=|var\(|currentColor|file:", text), address
        assert svg.find(f"{SVG}rect").get("fill") == "rgb(27, 33, 43)"
        assert svg.find(f".//{SVG}script") is None
        if address != "#summary":
            texts = {element.text for element in svg.iter(f"{SVG}text")}
            assert texts >= {"</text><script>", "a&b", "bell\ufffd", "東京 😀"}, address
    assert b'fill="rgb(63, 144, 218)"' in text, "the bars' colour, which the style sheet gives"


def test_page_works_in_a_notebooks_frame(ring, open_report):
    tab = open_report(ring.page_file, "", framed=True)
    history = tab.page.evaluate("history.length")
    box = tab.view.locator(".card").evaluate("card => card.getBoundingClientRect().toJSON()")
    assert box["right"] <= 900
    assert 600 < box["bottom"] <= 650

    svg = ElementTree.fromstring(saved(tab, "SVG"))
    png = saved(tab, "PNG")
    assert struct.unpack(">II", png[16:24]) == tuple(
        3 * int(svg.get(s)) for s in ("width", "height")
    )
    assert len(png) > 50_000, "more than a blank"

    tab.click(".shape")
    assert tab.heading == "Community 30"
    tab.search("n7")
    assert tab.heading == "Node n7"
    tab.follow("Communities")
    tab.view.get_by_label("Go to community").fill("3")
    tab.click(".jump button")
    assert tab.heading == "Community 3"
    for heading in ["Communities", "Node n7"]:
        tab.click("#back")
        assert tab.heading == heading
    assert tab.page.evaluate("history.length") == history
