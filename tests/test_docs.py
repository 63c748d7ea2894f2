"""The examples in the README, the docs and the docstrings run, and their links lead somewhere."""

import doctest
import importlib
import re
from pathlib import Path

import pytest
from reading import read_data

from randdag_gui.formats.registry import FORMATS
from randdag_gui.teaching.lessons.lesson_files import read_lesson

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/command-line-and-library.md"])
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("module", ["family.family", "family.tables", "graph.dag"])
def test_docstring_examples(module):
    result = doctest.testmod(importlib.import_module(f"randdag_gui.{module}"))
    assert result.attempted
    assert not result.failed


def test_command_line_examples(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "".join(blocks("command-line-and-library.md", "console")).split("$ randdag ")[1:]
    assert len(examples) > 5
    for example in examples:
        line, _, output = example.partition("\n")
        assert cli(line)[:2] == (0, output)


def test_the_usual_tasks_of_the_formats_run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph.dot").write_text("digraph { a -> b; a -> c }")
    (tmp_path / "graph.csv").write_text("from,to\na,b\na,c\n")
    lines = re.findall(r"\| `randdag ([a-z]+ [^`]*)`", (ROOT / "docs" / "formats.md").read_text("utf-8"))
    assert len(lines) >= 5
    assert [line for line in lines if cli(line)[0] != 0] == []


def test_the_example_files_open(tmp_path):
    (tmp_path / "trees.toml").write_text(blocks("teaching.md", "toml")[0], "utf-8")
    assert read_lesson(tmp_path / "trees.toml").pages[0].spec.n == 5
    assert read_data(blocks("formats.md", "json")[0].encode())[0].dag.m == 3


def test_every_format_is_documented():
    assert [
        name for name in FORMATS if f"`{name}`" not in (ROOT / "docs" / "formats.md").read_text("utf-8")
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if heading:
            assert heading in [
                h.lower().replace(" ", "-") for h in re.findall("(?m)^#+ (.*)", target.read_text("utf-8"))
            ]
