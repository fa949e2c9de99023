"""C programs, built outside the checkout against the installed library, as its users build them."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MOSES_BINARY", ROOT / "build/ci/moses")).parent


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def setting(name):
    return re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs/c.md").read_text(), re.M | re.S)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """It is moved afterwards, so that no path of its own can be built in."""
    folder = tmp_path_factory.mktemp("c")
    run("cmake", "--install", BUILD, "--prefix", folder / "staged")
    (found,) = (folder / "staged").rename(folder / "prefix").rglob("libmoses_c.so")
    return found


@pytest.fixture
def build_and_run(library, tmp_path):
    """With the library's own compiler and sanitizers."""

    def do():
        paths = {"PKG_CONFIG_PATH": library.parent / "pkgconfig", "LD_LIBRARY_PATH": library.parent}
        options = {"cwd": tmp_path, "env": os.environ | paths}
        flags = run("pkg-config", "--cflags", "--libs", "moses_c", **options).split()
        if sanitizers := setting("MOSES_SANITIZE"):
            flags.append(f"-fsanitize={sanitizers}")
        strict = ("-x", "c", "-std=c99", "-pedantic-errors", "-Wall", "-Wextra", "-Werror")
        compiler = setting("CMAKE_CXX_COMPILER") if sanitizers else "cc"
        run(compiler, *strict, "program.c", "-pthread", *flags, "-o", "program", **options)
        return run("./program", **options)

    return do


def test_whole_interface(build_and_run, tmp_path):
    shutil.copy(Path(__file__).with_name("interface_test.c"), tmp_path / "program.c")
    assert build_and_run() == f"ok {setting('CMAKE_PROJECT_VERSION')}\n"


def test_example_of_the_docs(build_and_run, tmp_path):
    (tmp_path / "program.c").write_text(blocks("c")[0])
    assert [build_and_run()] == blocks("text")


def test_exports_are_just_what_the_header_declares_and_the_test_calls(library):
    exported = set(
        run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    )
    for source in (
        ROOT / "tools/c/include/moses/c.h",
        Path(__file__).with_name("interface_test.c"),
    ):
        assert set(re.findall(r"\b(moses_\w+)\(", source.read_text())) == exported
    assert "soname: [libmoses_c.so.1]" in run("readelf", "--dynamic", library)


# What each command is in C, and each flag that is no option there.
FUNCTIONS = {
    "detect": "moses_detect",
    "hierarchy": "moses_hierarchy",
    "update": "moses_update",
    "consensus": "moses_consensus",
    "info": "moses_graph_info",
    "score": "moses_score",
    "compare": "moses_compare",
    "generate": "moses_generate",
    "report": "moses_result_write_report",
    "--init": "moses_options_set_cover",
    "--output": "moses_result_write",
    "--communities": "moses_result_write_communities",
    "--nodes": "moses_graph_with_nodes",
    **dict.fromkeys(["--per-node", "--pairs"], "moses_result_write_table"),
    "--saveMOSESscores": "moses_result_write_scores",
    "--report": "moses_result_write_report",
    "--summary": "moses_result_summary",
    "--json": "moses_result_summary",
    "--truth": "moses_compare",
    "--quiet": "moses_options_set_notes",
    **dict.fromkeys(["--truth-format", "--first-format", "--second-format"], "moses_cover_read"),
}


def test_all_that_the_command_line_offers_is_there_and_in_the_manual(build_and_run, tmp_path):
    def listed(pattern, *words):
        return set(re.findall(pattern, run(BUILD / "moses", *words, "--help"), re.M))

    commands = listed(r"^  ([a-z]+)  +[A-Z]")
    flags = set().union(*(listed(r"^  (?:-\w,)?(--[\w-]+)", command) for command in commands))
    assert {"detect", "--seed", "--sheet"} <= commands | flags
    header = (ROOT / "tools/c/include/moses/c.h").read_text()
    assert all(f"{FUNCTIONS[name]}(" in header for name in commands | (flags & set(FUNCTIONS)))

    names = sorted(flag[2:] for flag in flags - {*FUNCTIONS, "--help", "--no-header"})
    assert [name for name in names if f"`{name}`" not in (ROOT / "docs/c.md").read_text()] == []
    tries = "".join(
        f'moses_options_set(all, "{name}", "1", &error); puts(error.message);' for name in names
    )
    (tmp_path / "program.c").write_text(
        "#include <moses/c.h>\n#include <stdio.h>\n"
        "int main(void) { moses_error error; moses_options* all;"
        f"moses_options_new(&all, &error); {tries} moses_options_free(all); return 0; }}\n"
    )
    answers = build_and_run()
    assert len(answers.splitlines()) == len(names)
    assert "no such option" not in answers
