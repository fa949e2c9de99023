"""The verdict, and the confidences of a consensus."""

import json

import pytest
from report_tab import number


@pytest.fixture
def unsure(sample):
    """Every third community is unsure, and the first member of each."""
    cover = [sorted(members) for members in sample.cover]
    written = {
        "communities": cover,
        "confidences": [1 if q % 3 else 0.5 for q in range(len(cover))],
        "member_confidences": [[0.75] + [1] * (len(members) - 1) for members in cover],
        "agreement": 0.62,
    }
    sample.cover_file.write_text(json.dumps(written))
    return sample


@pytest.mark.parametrize("verdict", [True, False, None])
def test_the_page_gives_the_covers_verdict(moses, sample, open_report, verdict):
    cover = json.loads(sample.cover_file.read_text())
    sample.cover_file.write_text(json.dumps({**cover, "beyond_chance": verdict}))
    tab = open_report(sample.report(moses))
    assert (
        ("may be noise" in tab.text) == ("less information" not in tab.text) == (verdict is False)
    )
    assert ("beyond chance" in tab.text) == (verdict is True)
    assert tab.page.get_by_role("slider").count() == 0
    assert str(sample.cover_file.parent) not in tab.page.content()
    assert sample.cover_file.name in tab.text
    tab.go("#map")
    assert ("may be noise" in tab.text) == (verdict is False)


def test_tables_and_drawings_show_confidences(moses, unsure, open_report):
    tab = open_report(unsure.report(moses))
    assert tab.figures()["Agreement"] == 0.62
    tab.follow("Communities")
    assert sorted(number(row["Confidence"]) for row in tab.rows()) == [0.5] * 10 + [1] * 20
    tab.open_community(0)
    members = {row["Node"]: number(row["Confidence"]) for row in tab.rows(tab.card("Members"))}
    assert {node for node, sure in members.items() if sure < 1} == {min(unsure.cover[0])}
    assert tab.page.locator(".dot[fill-opacity]").count() == 1
    tab.search(unsure.busiest())
    pale = sum(q % 3 == 0 for q in unsure.communities_of(unsure.busiest()))
    assert tab.page.locator(".petal[fill-opacity]").count() == pale > 0


@pytest.mark.parametrize(
    ("least", "communities", "lost"), [("0.5", 30, 0), ("0.75", 20, 0), ("0.8", 20, 1)]
)
def test_what_is_unsure_can_be_hidden(moses, unsure, open_report, least, communities, lost):
    tab = open_report(unsure.report(moses), "#communities", (375 if lost else 1280, 900))
    tab.navigate(lambda: tab.page.get_by_role("slider").fill(least))
    assert f"under {least} is hidden: {30 - communities} communities" in tab.text
    assert len(tab.rows()) == communities
    tab.follow("Map")
    assert tab.count(".shape, .outline") == communities
    tab.open_community(1)
    assert tab.page.locator(".dot").count() == len(unsure.cover[1]) - lost
    tab.follow("Node view")
    assert "had no room" not in tab.text
    assert tab.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
