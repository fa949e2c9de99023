"""The C++ library, in each way that another project can get it."""

import re
import shutil
from pathlib import Path

import pytest
from support import (
    BUILD,
    IN_CONDA,
    PLANTED,
    ROOT,
    attempt,
    code_blocks,
    cover_in,
    finds_planted_cover,
    flags_of_build,
    run,
)

ONLY_FOR_US = ("GTest", "benchmark", "CLI11", "mimalloc", "Python")


def without(*packages):
    return [f"-DCMAKE_DISABLE_FIND_PACKAGE_{package}=ON" for package in packages]


def build(project, into, *options, **environment):
    run("cmake", "-G", "Ninja", "-S", project, "-B", into, *flags_of_build(), *options)
    run("cmake", "--build", into, **environment)


def check_consumer(source, into, *options):
    launcher = "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache"
    project = source / "tests/install/consumer"
    options = (launcher, *without(*ONLY_FOR_US), *options)
    build(project, into, *options, CCACHE_BASEDIR=source.parent, CCACHE_NOHASHDIR=1)
    assert run(into / "consumer", cwd=into) == "ok\n"


def check_package(source, prefix, folder):
    check_consumer(source, folder / "build", "-DUSE=find_package", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"moses_DIR:PATH={prefix}/" in (folder / "build/CMakeCache.txt").read_text()
    assert finds_planted_cover(prefix / "bin/moses", folder)


def install(build_folder, parent):
    """The files are moved afterwards, so that no path of theirs can be built in."""
    run("cmake", "--install", build_folder, "--prefix", parent / "staged")
    return (parent / "staged").rename(parent / "prefix")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    return install(BUILD, tmp_path_factory.mktemp("static"))


def test_static_package(source, prefix, folder):
    check_package(source, prefix, folder)


def test_shared_package(source, folder):
    build(source, source / "build/shared", "-DBUILD_SHARED_LIBS=ON", *without("GTest", "benchmark"))
    prefix = install(source / "build/shared", folder)
    shutil.rmtree(source / "build/shared")
    check_package(source, prefix, folder)
    assert "libmoses.so." in run("readelf", "--dynamic", folder / "build/consumer")


@pytest.mark.parametrize(("way", "shared"), [("add_subdirectory", "OFF"), ("FetchContent", "ON")])
def test_subproject_builds_and_installs_nothing_extra(source, folder, way, shared):
    into = source / "build" / way
    options = (f"-DUSE={way}", f"-DMOSES_SOURCE={source}", f"-DBUILD_SHARED_LIBS={shared}")
    check_consumer(source, into, *options, "-DMOSES_D3_DIR=/nowhere")
    installed = install(into, folder)
    assert [path.name for path in installed.rglob("*") if path.is_file()] == ["consumer"]


def test_examples_of_the_docs(prefix, folder):
    (lines,) = code_blocks("README.md", "cmake")
    programs = code_blocks("README.md", "cpp") + code_blocks("docs/cpp.md", "cpp")
    assert len(programs) >= 2
    head = "cmake_minimum_required(VERSION 3.25)\nproject(example CXX)\n"
    (folder / "CMakeLists.txt").write_text(head + lines)
    outputs = []
    for program in programs:
        (folder / "example.cc").write_text(program)
        build(folder, folder / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        outputs.append(run(folder / "build/example", cwd=folder))
    assert cover_in(outputs[0]) == PLANTED
    assert outputs[1:] == code_blocks("docs/cpp.md", "text")


def test_installed_headers_include_only_each_other_and_abseil(prefix):
    headers = list((prefix / "include").rglob("*.h"))
    names = {str(header.relative_to(prefix / "include")) for header in headers}
    assert {"moses/detect.h", "moses/c.h"} <= names
    names |= {"stddef.h", "stdint.h"}  # C's own
    for header in headers:
        included = re.findall(r'#include [<"](.*\.h(?:pp)?)[>"]', header.read_text())
        assert {name for name in included if not name.startswith("absl/status/")} <= names


def test_library_has_no_means_to_print_exit_or_take_over_the_process(prefix):
    (archive,) = prefix.rglob("libmoses.a")

    def symbols(which):
        return set(run("nm", "--demangle", "--format=just-symbols", which, archive).splitlines())

    used = symbols("--undefined-only")
    assert "memcpy" in used
    printing = {"printf", "puts", "perror", "stdout", "stderr", "std::cout", "std::cerr"}
    ending = {"exit", "_exit", "_Exit", "__assert_fail"}
    shared_state = {"signal", "sigaction", "setlocale", "chdir", "rand", "getenv", "mi_malloc"}
    forbidden = used & (printing | ending | shared_state)
    assert not forbidden
    assert not symbols("--defined-only") & {"malloc", "free", "operator new(unsigned long)"}


def test_missing_packages_are_named_with_the_command_that_installs_them(source, folder):
    done = attempt("cmake", "-S", source, "-B", folder / "build", *without("TBB", "EXPAT"))
    assert done.returncode != 0
    assert "without: TBB, EXPAT" in done.stdout
    assert re.search(r"apt-get install .*libexpat1-dev .*libtbb-dev", done.stdout)


def owners(paths):
    """The Debian packages of files, each of which may be listed under /lib or under /usr/lib."""
    real = {str(Path(path).resolve()).removeprefix("/usr") for path in paths}
    found = attempt("dpkg", "--search", *real, *(f"/usr{path}" for path in real)).stdout
    listed = re.findall(r"^(?!dpkg-query)([^:\s]+):.* (?:/usr)?(/\S+)$", found, re.M)
    assert {path for _, path in listed} == real
    return {package for package, _ in listed}


@pytest.mark.skipif(IN_CONDA, reason="conda's libraries make no Debian package")
def test_debian_package(source, folder):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder / "deb")
    (package,) = (folder / "deb").glob("moses_*.deb")
    assert "Inst moses" in run("apt-get", "install", "--simulate", "--reinstall", package)
    run("dpkg-deb", "--extract", package, folder / "root")
    prefix = folder / "root/usr"
    check_package(source, prefix, folder)

    depends = {item.split()[0] for item in run("dpkg-deb", "-f", package, "Depends").split(",")}
    needed = re.findall(r"\(NEEDED\).*\[(lib.*)\]", run("readelf", "-d", prefix / "bin/moses"))
    loaded = dict(re.findall(r"(\S+) => (\S+)", run("ldd", prefix / "bin/moses")))
    assert owners(loaded[name] for name in needed) <= depends
    # What CMake found for the consumer: libraries, and the folders of config packages.
    cache = (folder / "build/CMakeCache.txt").read_text()
    found = re.findall(r"^\w+(?:_DIR:PATH|_LIBRARY\w*:FILEPATH)=(/usr/lib/.*)$", cache, re.M)
    packages = set(re.findall(r"^([^:\s]+):", run("dpkg", "--search", *found), re.M))
    assert "libtbb-dev" in packages
    assert packages <= depends


@pytest.mark.release
def test_each_file_compiles_without_its_unit_and_without_linuxs_own_calls(source):
    """A unit, like a precompiled header, can hide a missing include."""
    into = source / "build/apart"
    options = ("-DMOSES_UNITY=OFF", "-DMOSES_PORTABLE=ON", "-DCMAKE_BUILD_TYPE=None")
    run("cmake", "-G", "Ninja", "-S", source, "-B", into, *options)
    run("cmake", "--build", into)
    assert not (into / "moses_units").exists()
    assert not re.search(r"mremap|sem_init|xattr|sched_get", run("nm", "-u", into / "moses"))
    signals_and_pipes = ("-k", "interrupt or ctrl_c or pipe or standard_input or closed")
    run("pytest", ROOT / "tests/tools", *signals_and_pipes, MOSES_BINARY=into / "moses")
