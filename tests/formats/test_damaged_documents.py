"""A damaged part of a document costs a notice that names it, and nothing else."""

import json

import pytest
from reading import read_data

from randdag_gui.formats.document import extras_of

CURVE = [0, 0, 0, 1, 0, 2, 0, 3]
LETTERING = {"size": 12, "least": 9, "ranks": True, "line": 20}
SOUND = {
    "positions": [[0, 0], [0, 3]],
    "curves": {"gap": 4, "points": [CURVE]},
    "lettering": LETTERING,
    "method": "recursive",
    "parameters": {"model": "doag", "n": 2},
    "typed": [[0, 2], [0, 0]],
    "view": {"select": 2},
}


def notices_of(**parts):
    (reading,) = read_data(json.dumps({"successors": [[2], []], "document": SOUND | parts}).encode())
    extras_of(reading)
    return reading.notices


def test_a_sound_document_has_no_notice():
    assert notices_of() == []


@pytest.mark.parametrize(
    ("key", "damaged"),
    [
        ("positions", [[0, 0]]),
        ("positions", [[0, 0], [0, 1e300]]),
        ("curves", {"gap": 0, "points": [CURVE]}),
        ("curves", {"gap": 1e4, "points": [CURVE]}),
        ("curves", {"gap": 4, "points": [CURVE, CURVE]}),
        ("curves", {"gap": 4, "points": [[*CURVE, 0, 4]]}),
        ("curves", {"gap": 4, "points": [[0, 0]]}),
        ("lettering", LETTERING | {"size": 0}),
        ("lettering", LETTERING | {"least": -1}),
        ("lettering", LETTERING | {"line": 0}),
        ("skeleton", {"positions": SOUND["positions"], "bends": [[1]]}),
        ("method", "magic"),
        ("parameters", {"model": "doag", "n": -2}),
        ("typed", [[0]]),
    ],
    ids=str,
)
def test_a_damaged_part_is_named(key, damaged):
    assert notices_of(**{key: damaged}) == [f"The document's “{key}” is damaged, and is ignored."]


@pytest.mark.parametrize(("key", "damaged"), [("select", 3), ("layout", "spiral"), ("pins", [{}])], ids=str)
def test_a_damaged_key_of_the_view_is_named(key, damaged):
    assert notices_of(view={key: damaged}) == [f"The document's “{key}” is damaged, and is ignored."]
