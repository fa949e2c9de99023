"""Runs the program, and opens its pages in headless Chromium."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from report_samples import LABELS, Sample, planted
from report_tab import Tab

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def moses():
    binary = Path(os.environ.get("MOSES_BINARY", ROOT / "build/release/moses")).resolve()
    assert binary.exists(), f"{binary} is missing: build it, or set MOSES_BINARY"

    def run(*arguments, status=0):
        done = subprocess.run(
            [binary, *map(str, arguments)], capture_output=True, encoding="utf-8", check=False
        )
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout) if "--json" in arguments else done

    return run


@pytest.fixture
def sample(tmp_path):
    return Sample(tmp_path, *planted(LABELS, communities=30))


@pytest.fixture(scope="session")
def common(moses, tmp_path_factory):
    """The same sample, with its page, for the tests that change neither."""
    shared = Sample(tmp_path_factory.mktemp("common"), *planted(LABELS, communities=30))
    shared.report(moses)
    return shared


@pytest.fixture(scope="session")
def browser_tab():
    """All tests use one tab, since a new one costs more than most of them."""
    # The shell is Chromium without its windows, which take half of the time.
    program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    if not program:
        pytest.skip("This system has no Chromium.")
    with sync_playwright() as playwright:
        # With no name resolved, neither a page nor the browser itself can reach a host.
        browser = playwright.chromium.launch(
            executable_path=program,
            args=["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-gpu"],
        )
        yield Tab(browser.new_page(offline=True))


@pytest.fixture
def open_report(browser_tab):
    """Every test that opens a page also fails on a console message, a dialog or a request."""
    browser_tab.faults.clear()
    yield browser_tab.open
    assert browser_tab.faults == []
