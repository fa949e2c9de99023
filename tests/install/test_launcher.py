"""The launcher, and the set-up that it starts with."""

import os
import re
import shutil

import pytest
from support import ROOT, attempt, flags_of_build, run

TOOLS = """awk bash cksum cut dirname dpkg echo env flock grep mkdir nproc sed sort tail touch uname
    xargs"""
NEWEST = "4:9999"
FAKES = {
    "dpkg-query": r"""shift 2; for name; do echo "installed $name $VERSION"; done |
        sed 's/clang-.0-9.\*/clang-18/' | grep -vE " ($MISSING) " """,
    "apt-cache": """shift; for name; do printf '%s:\\n  Candidate: %s\\n' "$name" "$OFFERED"; done |
        sed -E "s/^.clang-.0-9.*/clang-18:/; s/^($ABSENT):/other:/" """,
    "apt-get": 'echo "apt-get $*" >>"$LOG"',
    "sudo": 'test "$MAY_SUDO" && if [ "$1" != -n ]; then exec "$@"; fi',
    "id": "echo users",
}
CONDA = """echo "conda $*" >>"$LOG"; mkdir -p "$5/conda-meta"
    sed -nE 's/^  - ([a-z0-9_-]+).*/\\1/p' "$7" |
    xargs -I NAME touch "$5/conda-meta/NAME-1.json" """


@pytest.fixture
def set_up(tmp_path):
    """Runs a copy of ci/setup as a user of a make-believe system, whose installers take notes."""
    shutil.copytree(ROOT / "ci", tmp_path / "ci")
    script = tmp_path / "ci/setup"
    script.write_text(
        script.read_text().replace("EUID", "1000").replace("  install_requirements\n", "")
    )
    folder, log = tmp_path / "bin", tmp_path / "log"
    folder.mkdir()
    for name in TOOLS.split():
        if not shutil.which(name):
            pytest.skip(f"This system has no {name}.")
        (folder / name).symlink_to(shutil.which(name))

    def on(*words, conda=None, **facts):
        log.write_text("")
        for name, body in (FAKES | ({conda: CONDA} if conda else {})).items():
            (folder / name).write_text(f"#!/bin/sh\n{body}\n")
            (folder / name).chmod(0o755)
        usual = {"VERSION": NEWEST, "OFFERED": NEWEST, "MISSING": "-", "ABSENT": "-", "MAY_SUDO": 1}
        places = {"PATH": folder, "LOG": log, "MOSES_CACHE": tmp_path / "cache"}
        no_conda = dict.fromkeys(["CONDA_PREFIX", "CONDA_EXE", "MAMBA_EXE"], "")
        return attempt(script, *words, **usual | places | no_conda | facts), log.read_text()

    return on


def test_set_up_installs_just_what_is_missing_and_says_so(set_up):
    done, calls = set_up(MISSING=r"g\+\+|libtbb-dev|eslint")
    assert (done.returncode, done.stdout) == (0, "Installing with apt: g++ libtbb-dev\n")
    assert calls.endswith(" install --no-install-recommends g++ libtbb-dev\n")


def test_set_up_is_silent_when_nothing_is_missing(set_up):
    done, calls = set_up("build", "test", MISSING="eslint", MAY_SUDO="")
    assert (done.returncode, done.stdout, calls) == (0, "", "")


def test_set_up_takes_the_systems_clang_and_does_without_what_is_optional(set_up):
    browser = "chromium-headless-shell"
    done, _ = set_up("test", MISSING=f"lld-18|eslint|{browser}", ABSENT=browser)
    assert (done.returncode, done.stdout) == (0, "Installing with apt: eslint lld-18\n")


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"MISSING": "node-d3", "MAY_SUDO": ""}, "only root may install"),
        ({"MISSING": "node-d3", "ABSENT": "node-d3"}, "not there: node-d3."),
        ({"VERSION": "4:2021.5", "OFFERED": "2021.6"}, "too old, or not there: libtbb-dev."),
    ],
)
def test_where_apt_does_not_serve_set_up_says_what_to_install(set_up, facts, cause):
    done, calls = set_up(**facts)
    first, second = done.stdout.splitlines()
    assert (done.returncode, " install " in calls) == (1, False)
    assert cause in first
    assert "micromamba" in second


def test_the_least_version_is_enough(set_up):
    assert set_up(VERSION="2021.7.0-2")[1] == ""


@pytest.mark.parametrize("tool", ["micromamba", "mamba", "conda"])
def test_without_root_set_up_makes_one_conda_environment(set_up, tool):
    facts = {"conda": tool, "MISSING": "cmake", "MAY_SUDO": ""}
    done, calls = set_up("--prefix", **facts)
    prefix = done.stdout.splitlines()[-1]
    assert re.fullmatch(
        rf"conda env create --quiet --prefix {prefix} --file \S+/environment.yml\n", calls
    )
    done, calls = set_up("--prefix", **facts)
    assert (done.stdout, calls) == (f"{prefix}\n", "")
    assert re.fullmatch(r"conda env update .*/environment-tests.yml\n", set_up("test", **facts)[1])
    # One that the user has made and entered comes before even that.
    own = shutil.copytree(prefix, f"{prefix}-own")
    assert set_up("--prefix", CONDA_PREFIX=own, **facts)[0].stdout == f"{own}\n"


def test_a_lint_tool_of_another_version_is_skipped_visibly(tmp_path):
    (tmp_path / "shellcheck").write_text("#!/bin/sh\necho 'version: 0.90.1'; exit 1\n")
    (tmp_path / "shellcheck").chmod(0o755)
    said = run(ROOT / "ci/lint", ROOT / "ci/setup", PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert re.search(r"shellcheck: SKIPPED.* 0\.9,.* 0\.90\.1", said)


def test_launcher_builds_what_is_stale_and_keeps_standard_output_clean(source, folder):
    # Only the flags are put in place, so that ccache has the objects.
    build = source / "build/release"
    run("cmake", "--preset", "release", *flags_of_build(), cwd=source)
    (build / "build.ninja").unlink()
    (folder / "moses").symlink_to(source / "tools/moses")

    def launch():
        chatter = run("sh", "-c", "./moses detect - --quiet <graph.txt >cover.txt", cwd=folder)
        expected = run(build / "moses", "detect", "graph.txt", "--quiet", cwd=folder)
        assert (folder / "cover.txt").read_text() == expected != ""
        return chatter

    assert "Building moses" in launch()
    assert launch() == ""
    (source / "tools/cli/main.cc").touch()
    assert "main.cc" in launch()
    assert attempt(folder / "moses", "--no-such-flag").returncode == 2
