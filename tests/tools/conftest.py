import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def binary():
    path = Path(os.environ.get("MOSES_BINARY", ROOT / "build/release/moses")).resolve()
    assert path.exists(), f"{path} is missing: build it, or set MOSES_BINARY"
    return path


@pytest.fixture(scope="session")
def example():
    return ROOT / "docs/example.txt"


@pytest.fixture
def moses(binary, tmp_path, monkeypatch):
    """Runs the program in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0, **options):
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("stderr", subprocess.PIPE)
        command = [binary, *map(str, words)]
        done = subprocess.run(command, encoding="utf-8", timeout=120, check=False, **options)
        assert done.returncode == status, done.stderr
        assert "Sanitizer" not in (done.stderr or "")
        return done

    return run


@pytest.fixture
def old(moses):
    """An earlier result, which must stay as it is with no litter beside it."""
    path = Path("kept/cover.txt").resolve()
    path.parent.mkdir()
    path.write_text("old\n")
    yield path
    assert (os.listdir(path.parent), path.read_text()) == ([path.name], "old\n")
