"""Programs written against a release keep working, and the files that it saved keep opening.

Each folder `fixtures/release-*` holds what that release's own code printed and saved. Never make those
files again with later code; a new release gets a new folder.
"""

import doctest
import json
from pathlib import Path

import numpy as np
import pytest
from curves import flatten

from randdag_gui.base.options import DEFAULTS
from randdag_gui.formats import document
from randdag_gui.formats.readers.detect import read_file
from randdag_gui.graph.measures import tails_of
from randdag_gui.teaching.lessons.lesson_files import read_lesson

FIXTURES = Path(__file__).with_name("fixtures")
RELEASES = sorted(FIXTURES.glob("release-*"))
DOCUMENTS = sorted(FIXTURES.rglob("*.randdag"))
FEWER_LINES = {"essential-with-a-lit-pin": 6, "missing-pairs": 6}
"""The documents whose pictures do not show every edge, and the lines that they have."""
COMMANDS = [
    pytest.param(release, line, output, id=line)
    for release in RELEASES
    for example in (release / "commands.txt").read_text("utf-8").split("$ randdag ")[1:]
    for line, _, output in [example.partition("\n")]
]


def without_version(line):
    """A sample's origin names the version that drew it, which is the one thing that may differ."""
    record = json.loads(line)
    record.get("origin", {}).pop("version", None)
    return record


@pytest.mark.parametrize(("release", "line", "released"), COMMANDS)
def test_a_released_command_gives_the_same_answer(cli, monkeypatch, release, line, released):
    monkeypatch.chdir(release)
    status, output, _ = cli(line)
    assert status == 0
    if "--format json" in line:
        assert [*map(without_version, output.splitlines())] == [*map(without_version, released.splitlines())]
    elif line.startswith("info"):  # it may gain lines
        assert [row for row in output.splitlines() if row in released.splitlines()] == released.splitlines()
    else:
        assert output == released


@pytest.mark.parametrize(
    "flags",
    [
        "--view matrix --colour none --theme dark --no-legend --format svg",
        "--view graph --layout graphviz --color out-degree --theme light --format tikz",
        "--layout layered --colour rank --scale 0.5 --transparent --format png",
        "--layout arcs --format pdf",
        "--layout auto --format dot-positions",
        *(f"--format {name}" for name in "dot dot-plain json graphml latex csv npy edges".split()),  # noqa: SIM905
    ],
)
def test_the_released_output_flags_are_still_taken(cli, tmp_path, flags):
    assert cli(f"sample doag -n 5 -m 6 --seed 1 {flags} --output", tmp_path / "out")[0] == 0
    assert (tmp_path / "out").stat().st_size > 20


@pytest.mark.filterwarnings("ignore:Only the last edge")
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_released_library_calls_give_the_same_answers(release):
    result = doctest.testfile(str(release / "library.txt"), module_relative=False, encoding="utf-8")
    assert result.attempted > 15
    assert not result.failed


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)
def test_a_released_document_opens_whole(path):
    """Written again, it says all that it said."""
    (reading,) = read_file(path)
    extras = document.extras_of(reading)
    saved, again = (
        json.loads(path.read_text("utf-8")),
        json.loads("".join(document.write(reading.dag, extras))),
    )
    assert not reading.notices
    for key, value in saved.pop("document").items():
        if key == "view":  # it may gain options
            assert again["document"][key].items() >= value.items()
        elif key != "skeleton":  # curves take its place, as the next test checks
            assert again["document"][key] == value
    scene = document.saved_scene(reading.dag, extras, extras.view.options)
    assert scene.centres.tolist() == again["document"]["positions"]
    assert len(scene.routes.edges) == FEWER_LINES.get(path.stem, scene.dag.m)
    assert {key: again[key] for key in saved} == saved


@pytest.mark.parametrize("name", ["skeleton", "multi-doag-rightwards", "in-degrees-graphviz"])
def test_the_edges_of_a_released_skeleton_pass_each_vertex_on_the_side_that_they_did(name):
    path = FIXTURES / "release-0.2.0" / f"{name}.randdag"
    (reading,) = read_file(path)
    scene, skeleton = (
        document.export_of(reading, DEFAULTS).scene(),
        json.loads(path.read_text())["document"]["skeleton"],
    )
    centres, routes, passed = scene.upright_centres, scene.routes.turned(scene.shapes), 0
    for edge, (tail, bends) in enumerate(zip(tails_of(scene.dag), skeleton["bends"], strict=True)):
        x, y = flatten(routes.points[routes.starts[edge] : routes.starts[edge + 1]]).T
        for height, bend in zip(np.unique(centres[centres[:, 1] > centres[tail, 1], 1]), bends, strict=False):
            row = centres[centres[:, 1] == height, 0]
            assert ((row < np.interp(height, y, x)) == (row < bend)).all()
            passed += len(row)
    assert passed > 5


def test_a_released_lesson_opens_whole():
    (page,) = read_lesson(FIXTURES / "release-0.1.0" / "lesson.toml").pages
    family = {"model": "labelled", "n": 5, "m": 6, "k": 2, "degrees": "0-3", "connected": True}
    assert (page.spec.arguments(), page.seed, page.view.selected.vertex) == (family, 4, 1)
    assert page.settings.as_record() == {
        "tab": "statistics",
        "views": "matrix",
        "layout": "arcs",
        "colouring": "none",
        "animation": "decomposition",
        "statistics": "uniformity",
        "compare": "doag",
        "counts": "growth",
    }


def test_a_lesson_with_the_keys_of_the_second_release_opens_whole():
    asking, limited, formula, given, invalid = read_lesson(FIXTURES / "release-0.2.0" / "lesson.toml").pages
    family = {"model": "multi-doag", "n": 6, "k": 1, "degrees": "2", "compacted": True}
    assert (asking.spec.arguments(), asking.seed, asking.index, asking.step) == (family, 3, 2, 2)
    assert asking.answer == "The first source."
    assert asking.settings.as_record() == {
        "direction": "right",
        "orders": "ports",
        "animation": "decomposition",
    }
    assert (limited.spec.arguments()["in_degrees"], limited.method) == ("0-2", "recursive")
    assert formula.graph().names == ("*", "-", "a", "b")
    assert (given.graph().names, given.graph().edge_labels.tolist()) == (("a", "b", "c"), [2, 1])
    assert invalid.invalid.matrix.tolist() == [[0, 2, 1], [0, 0, 0], [0, 0, 0]]


def test_a_lesson_with_the_keys_of_the_third_release_opens_whole():
    words, page = read_lesson(FIXTURES / "release-0.3.0" / "lesson.toml").pages
    assert (words.text, words.notes) == ("Words alone.", "For the speaker.")
    assert page.settings.as_record() == {
        "edges_shown": "essential",
        "show_algorithm": True,
        "show_formula": False,
    }
    _, view = page.shown(False)
    assert (view.part.title, view.part.vertices.tolist(), view.part.edges.tolist()) == ("a path", [0, 2], [1])
    assert [(pin.caption, pin.scene.dag.m) for pin in view.pins] == [("A tree · 5 vertices · 4 edges", 4)]
