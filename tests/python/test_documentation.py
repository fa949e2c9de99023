"""The examples run, and the stub and the docstrings cover what there is."""

import ast
import doctest
import inspect
import re
from pathlib import Path

import pytest

import moses
from moses import _core

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"^```python\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S):
        exec(block, names)
    assert names["result"].overlap > 0.5
    assert "<moses.Result" in capsys.readouterr().out


def test_the_packages_own_example():
    assert doctest.testmod(moses) == (0, 4)


def public(names):
    return {name for name in names if not name.startswith("_")}


def test_stub_declares_what_the_extension_has():
    def check(node, real):
        declared = {}
        for child in node.body:
            if isinstance(child, ast.AnnAssign):
                declared[child.target.id] = child
            elif isinstance(child, ast.Assign):
                declared[child.targets[0].id] = child
            elif isinstance(child, ast.FunctionDef | ast.ClassDef):
                declared[child.name] = child
        assert public(declared) == public(vars(real))
        for name, child in declared.items():
            if isinstance(child, ast.ClassDef):
                check(child, getattr(real, name))

    check(ast.parse((ROOT / "tools/python/moses/_core.pyi").read_text()), _core)


def test_all_that_is_public_has_a_docstring_and_is_in_the_manual():
    manual = (ROOT / "docs/python.md").read_text()
    things = {name: getattr(m, name) for m in (moses, moses.generate) for name in m.__all__}
    for kind in (moses.Graph, moses.Result, moses.Tracker):
        things |= {
            name: vars(kind)[name]
            for name in public(vars(kind)) - {"notes", "beyond_chance", "changes"}
        }
    assert [name for name, thing in things.items() if not inspect.getdoc(thing)] == []
    assert [name for name in things if not re.search(rf"[`.]{name}\b", manual)] == []


def test_the_binding_sees_no_private_header_of_another_layer_but_the_tables_rows():
    files, included = list(ROOT.glob("tools/python/native/*")), set()
    for file in files:
        for name in set(re.findall(r'#include "(.*)"', file.read_text())) - included:
            included.add(name)
            files += [ROOT / name] if (ROOT / name).exists() else []
    assert "tools/api/answer.h" in included
    assert [name for name in included if re.match("graph/(?!options/)|engine/|io/", name)] == []
