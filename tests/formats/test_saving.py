"""Files of a real size, and the library's way to them."""

import re
import struct
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

import randdag_gui
from randdag_gui import Family, InputError
from randdag_gui.drawing.marks import Figure, Text
from randdag_gui.drawing.view_options import WIDTH
from randdag_gui.formats.registry import FORMATS
from randdag_gui.formats.saving import given_settings
from randdag_gui.formats.writers import pdf

SAMPLE = "sample doag -n 12 -m 20 --seed 5"
DAG = Family("doag", 12, 20).sample(5)
COLUMN = Figure(8.5 / 2.54 * 96, 100.3, "#ffffff", lambda: iter([Text(50, 50, "word", 8.004, "#000000")]))


@pytest.mark.parametrize(
    ("options", "pixels", "dpi"),
    [
        ({"width": "8.5cm"}, 1004, 300),
        ({"width": "8.5cm", "dpi": 96}, 321, 96),
        ({"width": "8.5cm", "scale": 2}, 643, 192),
        ({"width": "8.5cm", "scale": 1}, 321, 96),
    ],
)
def test_a_png_has_the_nearest_number_of_pixels_and_says_its_resolution(qapp, options, pixels, dpi):
    data = b"".join(FORMATS["png"].write_figure(COLUMN, given_settings(options)))
    assert struct.unpack(">I", data[16:20]) == (pixels,)
    assert struct.unpack_from(">I", data, data.index(b"pHYs") + 4) == (round(dpi / 0.0254),)


def test_pdf_and_svg_have_the_width_of_the_figure_and_shrink_no_text(qapp):
    settings = WIDTH.set_to("8.5cm")
    page = re.search(rb"/MediaBox \[0 0 (\S+) (\S+) *\]", b"".join(pdf.write_figure(COLUMN, settings)))
    assert (float(page[1]), float(page[2])) == pytest.approx((240.945, 75.225), abs=0.001)
    root = ET.fromstring("".join(FORMATS["svg"].write_figure(COLUMN, settings)))
    assert float(root.get("width").removesuffix("pt")) == pytest.approx(240.945, abs=0.005)
    assert float(root.find("{*}text").get("font-size")) >= 8.004


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("extension", ["svg", "png", "tex", "dot", "randdag"])
def test_the_library_writes_the_bytes_of_the_command_line(cli, tmp_path, extension):
    ours, theirs = tmp_path / f"a.{extension}", tmp_path / f"b.{extension}"
    DAG.write(str(ours), width="9cm", color="none", no_legend=True, badges=False, direction="right")
    cli(f"{SAMPLE} --width 9cm --colour none --no-legend --no-badges --direction right -o", theirs)
    assert ours.read_bytes() == theirs.read_bytes()


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("a.eps", {}, r"\.png, \.svg, \.pdf"),
        ("a.svg", {"widht": "9cm"}, "no option .widht"),
        ("a.svg", {"width": 9}, "not a length"),
        ("a.svg", {"no_legend": "yes"}, "true or false"),
        ("a.svg", {"color": "none", "colour": "rank"}, "twice"),
        ("a.svg", {"format": 3}, "no format"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(tmp_path, name, options, cause):
    with pytest.raises(InputError, match=cause):
        DAG.write(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_reading_one_graph_or_several_with_notices_as_warnings(tmp_path):
    path = tmp_path / "a.dot"
    path.write_bytes("digraph { é -> b; é -> b }".encode("cp1252"))
    with pytest.warns(UserWarning, match="repeated") as caught:
        assert randdag_gui.read(path, encoding="cp1252").names == ("é", "b")
    assert caught[0].filename == __file__
    path.write_text("digraph { a } digraph { a -> b }")
    assert [dag.n for dag in randdag_gui.read_all(str(path))] == [1, 2]
    with pytest.raises(InputError, match=r"2 graphs\. Use read_all"):
        randdag_gui.read(path)


def test_importing_the_package_loads_neither_qt_nor_the_writers():
    program = "import sys, randdag_gui; print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[2], text=True
    )
    assert "randdag_gui.graph" in loaded
    assert "PySide6" not in loaded
    assert "randdag_gui.formats" not in loaded
