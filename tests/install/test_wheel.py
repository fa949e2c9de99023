"""The Python package, installed as a user would."""

import json
import re
import sys
import zipfile

import pytest
from support import (
    BUILD,
    PLANTED,
    ROOT,
    attempt,
    code_blocks,
    cover_in,
    finds_planted_cover,
    flags_of_build,
    run,
)

PIP = (sys.executable, "-m", "pip")
# What every Linux has.
SYSTEM_LIBRARY = r"lib(c|m|dl|rt|pthread|z|gcc_s|stdc\+\+)\.so"

SCRIPT = """
import moses, numpy
for community in moses.detect(numpy.loadtxt("graph.txt", dtype=int)).communities:
    print(*community)
"""


def cmake_settings(*extra):
    return [f"--config-settings=cmake.args={';'.join([*flags_of_build(), *extra])}"]


def install_and_check(folder, *what):
    venv = folder / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    python = venv / "bin/python"
    run(*PIP, "--python", python, "install", "--no-compile", *what, cwd=folder)
    assert cover_in(run(python, "-c", SCRIPT, cwd=folder)) == PLANTED
    assert finds_planted_cover(venv / "bin/moses", folder)
    assert (
        "graphml"
        in run(venv / "bin/moses", "info", ROOT / "tests/io/samples/friends.graphml").lower()
    )

    (site,) = venv.glob("lib/*/site-packages")
    installed = dict(path.stem.split("-") for path in site.glob("*.dist-info"))
    assert installed.keys() == {"moses_communities", "numpy"}
    assert run(venv / "bin/moses", "--version").split()[-1] == installed["moses_communities"]

    (extension,) = site.glob("moses/_core*.so")
    loaded = dict(re.findall(r"(\S+) => (\S+)", run("ldd", extension)))
    assert any(name.startswith("libtbb") for name in loaded)
    outside = [name for name, path in loaded.items() if not path.startswith(str(venv))]
    assert [name for name in outside if not re.match(SYSTEM_LIBRARY, name)] == []


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", "--no-build-isolation", "--no-deps", *cmake_settings(), source, cwd=folder)
    (built,) = folder.glob("moses_communities-*-manylinux*.whl")
    return built


def test_wheel_in_a_fresh_environment(wheel, folder):
    install_and_check(folder, wheel)


def test_wheel_has_its_types_and_nothing_of_the_cpp_package(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {"moses/py.typed", "moses/_core.pyi"} <= set(names)
    assert all(name.startswith("moses") and not name.endswith((".h", ".a")) for name in names)


@pytest.mark.release
def test_wheel_for_old_systems_runs_the_readme(source, folder):
    run(source / "ci/wheel", "dist", "{}.{}".format(*sys.version_info), cwd=folder)
    (built,) = folder.glob("dist/moses_communities-*-manylinux_2_28_x86_64.whl")
    assert not [name for name in zipfile.ZipFile(built).namelist() if re.search("icu|xml2", name)]
    install_and_check(folder, built)
    python = folder / "venv/bin/python"
    run(*PIP, "--python", python, "install", "--no-compile", "networkx")
    assert "Changes(" in run(python, "-c", "".join(code_blocks("README.md", "python")), cwd=folder)

    # Its libraries are other builds, but a cover has the same bytes.
    program, graph = folder / "venv/bin/moses", ROOT / "docs/example.txt"
    found = json.loads(run(BUILD / "moses", "detect", graph, "-q", "--output-format", "json"))
    for name in ("cover.json.xz", "cover.json.bz2", "cover.json.zst", "cover.json.gz"):
        run(program, "detect", graph, "-o", folder / name)
        scored = run(program, "score", graph, folder / name, "--output-format", "json", "-o", "-")
        assert json.loads(scored)["strengths"] == found["strengths"]


def test_wheel_that_misses_its_platform_is_a_failure(wheel, source, folder, monkeypatch):
    monkeypatch.setenv("AUDITWHEEL_PLAT", "manylinux_2_28_x86_64")
    settings = cmake_settings()
    done = attempt(
        *PIP, "wheel", "--no-build-isolation", "--no-deps", *settings, source, cwd=folder
    )
    assert done.returncode != 0
    assert "manylinux_2_28_x86_64" in done.stdout
    assert not list(folder.glob("*.whl"))


def test_install_from_git(source, folder):
    install_and_check(folder, *cmake_settings(), f"git+{source.as_uri()}")


def test_missing_package_is_named_with_the_command_that_installs_it(source, folder):
    settings = cmake_settings("-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON")
    elsewhere = f"--config-settings=build-dir={folder / 'build'}"
    done = attempt(
        *PIP, "wheel", "--no-build-isolation", "--no-deps", *settings, elsewhere, source, cwd=folder
    )
    assert done.returncode != 0
    assert "without: TBB" in done.stdout
    assert re.search(r"apt-get install .*libtbb-dev .*python3-dev", done.stdout)
