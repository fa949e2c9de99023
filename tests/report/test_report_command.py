"""The two commands that write a page: their flags, their errors and what they record."""

import json

import pytest


def origin(tab):
    card = tab.card("How the cover was made")
    names, values = (card.locator(tag).all_text_contents() for tag in ["dt", "dd"])
    return dict(zip(names, values, strict=True))


def test_detect_and_report_show_the_same_run(moses, sample, tmp_path, open_report):
    direct, flags = tmp_path / "direct.html", ["--seed", 7, "--model", "degree-corrected"]
    moses("detect", sample.graph_file, *flags, "-o", sample.cover_file, "--report", direct)
    tab = open_report(direct)
    figures, facts = tab.figures(), origin(tab)
    assert figures["Communities"] > 0
    assert facts.items() >= {"graph": "graph.csv", "seed": "7"}.items()
    tab = open_report(sample.report(moses))
    assert tab.figures() == pytest.approx(figures, rel=5e-3)
    assert origin(tab).items() >= {**facts, "cover": "cover.json"}.items()
    assert "“degree-corrected” model" in tab.text
    assert "“moses” model" in open_report(sample.report(moses, "--model", "moses")).text


def test_settings_of_another_tool_stay_text(moses, sample, open_report):
    assert "does not record its settings" in open_report(sample.report(moses)).text
    params = {"<b>": "</script>", "model": "unheard of"}
    cover = {"communities": [["n1", "n2"]], "algorithm": "Other", "params": params}
    sample.cover_file.write_text(json.dumps(cover))
    tab = open_report(sample.report(moses))
    assert origin(tab).items() >= {"algorithm": "Other", **params}.items()


def test_same_bytes_on_any_threads_and_on_standard_output(moses, sample):
    page = sample.report(moses, "--threads", 1).read_text(encoding="utf-8")
    arguments = ["report", sample.graph_file, sample.cover_file, "-o", "-", "--threads", 5]
    assert moses(*arguments).stdout == page


@pytest.mark.parametrize("size", ["0.5", "251", "nan", "10MB"])
def test_size_out_of_range_is_bad_usage(moses, sample, size):
    arguments = ["report", sample.graph_file, sample.cover_file, "-o", sample.page_file]
    assert "from 1 to 250" in moses(*arguments, "--max-size", size, status=2).stderr


def test_failures_name_their_cause_and_lose_nothing(moses, sample):
    arguments = ["report", sample.graph_file, sample.cover_file]
    assert "--output" in moses(*arguments, status=2).stderr
    assert "also an input" in moses(*arguments, "-o", sample.cover_file, status=1).stderr

    page = sample.report(moses).read_bytes()
    sample.cover_file.write_text("n1 n2 stranger\n")
    assert "'stranger'" in moses(*arguments, "-o", sample.page_file, status=1).stderr
    assert sample.page_file.read_bytes() == page
