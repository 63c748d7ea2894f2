import io
import re
from concurrent.futures import ThreadPoolExecutor

import pypdf
import pytest

from randdag_gui import Family
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS
from randdag_gui.painting import devices, painters

LIGHT_GRAPH = Family("doag", 6).sample(1)
HEAVY_GRAPH = Family("doag", 70).sample(1)


@pytest.fixture
def painted_here(qapp, monkeypatch):
    """The figures that this very process has painted as PDF. A child process adds nothing to it."""
    figures, paint = [], devices.pdf_file

    def record_and_paint(figure):
        figures.append(figure)
        return paint(figure)

    monkeypatch.setattr(devices, "pdf_file", record_and_paint)
    monkeypatch.setattr(painters, "_qt_is_ours", True)
    return figures


def export(dag):
    return b"".join(FORMATS["pdf"].write(GraphExport(dag)))


def export_on_a_worker_thread(dag):
    """As the window does."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(export, dag).result()


def page_content(document):
    """The compressed streams, which hold the drawing and its fonts, but for the metadata with its dates."""
    streams = re.findall(rb"\bstream\r?\n(.*?)endstream", document, re.DOTALL)
    # Qt writes the fonts in an order that differs from one process to the next.
    return sorted(stream for stream in streams if b"xpacket" not in stream)


def test_a_heavy_pdf_is_painted_out_of_process_with_the_same_result(painted_here):
    from_child = export_on_a_worker_thread(HEAVY_GRAPH)
    assert len(painted_here) == 0
    from_main_thread = export(HEAVY_GRAPH)
    assert len(painted_here) == 1
    assert from_child.endswith(b"%%EOF\n")
    assert sum(map(len, page_content(from_child))) > 100_000
    assert page_content(from_child) == page_content(from_main_thread)


def test_a_light_pdf_needs_no_child_process(painted_here):
    assert export_on_a_worker_thread(LIGHT_GRAPH).endswith(b"%%EOF\n")
    assert len(painted_here) == 1


def test_a_strict_reader_finds_no_fault_in_any_object(caplog):
    reader = pypdf.PdfReader(io.BytesIO(export(LIGHT_GRAPH)), strict=True)
    for number in reader.xref[0]:
        reader.get_object(number)
    assert "randdag sample" in reader.metadata.title
    assert "rank" in reader.pages[0].extract_text()
    assert not caplog.records
