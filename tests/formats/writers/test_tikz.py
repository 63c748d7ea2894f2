import re
import subprocess

import numpy as np
import pytest

from randdag_gui import Dag, Family, LimitError
from randdag_gui.drawing.marks import Line
from randdag_gui.drawing.placing.scene import bezier_points, pieces_of
from randdag_gui.formats.writers.tikz import simplified

ARTICLE = r"""\documentclass[twocolumn]{article}
\usepackage{tikz,colortbl}
\tikzset{randdag source/.code={\typeout{a source}}}
\definecolor{randdag-rank-1}{RGB}{255,0,255}
\pdfcompresslevel=0
\begin{document}
\sbox0{\input{drawing}}\typeout{width=\the\wd0}\usebox0 \par \input{drawing}\par
\input{matrix}\par\input{matrix}
\end{document}
"""


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_fragments_compile_twice_in_an_article_with_the_authors_styles(pdflatex, tmp_path):
    dag = Dag([[2, 3], [3], [], []], names=['"a"', "«b»", "c_1", "d"])
    dag.write(tmp_path / "drawing.tex", fragment=True)
    dag.write(tmp_path / "matrix.tex", fragment=True, view="matrix")
    (tmp_path / "a.tex").write_text(ARTICLE)
    done = subprocess.run([pdflatex, "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, input=b"")
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-600:]
    assert log.count("a source") == 4
    assert b"1 0 1 RG" in (tmp_path / "a.pdf").read_bytes()
    units = re.search(r"boundingbox \(0,0\) rectangle \(([\d.]+)", (tmp_path / "drawing.tex").read_text())[1]
    assert float(re.search(r"width=([\d.]+)pt", log)[1]) == pytest.approx(float(units) * 72.27 / 96, abs=0.02)


def test_each_mark_has_the_style_of_what_it_stands_for(tmp_path):
    dag = Family("doag", 8, 11, 2).sample(1)
    dag.write(tmp_path / "a.tex", labels="none")
    dag.write(tmp_path / "b.tex", format="tikz", view="matrix")
    text = (tmp_path / "a.tex").read_text() + (tmp_path / "b.tex").read_text()
    roles = re.findall(r"(?m)^\\\w+\[([a-z ]+) \d+\]", text)
    expected = {"source": 2, "vertex": 6, "edge": 11, "arrow": 11, "port": 11, "badge": 2, "cell": 11}
    assert {role: roles.count(role) for role in expected} == expected
    assert "staircase" in roles


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sources_have_their_style_where_only_some_vertices_have_labels(tmp_path):
    dag = Family("doag", 300, 450).sample(1)
    dag.write(tmp_path / "a.tex", width="8cm")
    sources = re.findall(r"\[source \d+\].*% vertex-(\d+)", (tmp_path / "a.tex").read_text())
    assert sorted(int(number) - 1 for number in sources) == list(dag.sources)


def test_a_simplified_curve_stays_within_the_tolerance():
    across = np.linspace(0, 60, 301)
    line = Line(np.column_stack([across, 5 * np.sin(across / 9)]), "#000000", 1, curved=True)
    corners = simplified(line, 0.05).points
    x, y = bezier_points(pieces_of(line.points), np.linspace(0, 1, 30)).reshape(-1, 2).T
    assert len(corners) < 40
    assert np.abs(np.interp(x, *corners.T) - y).max() < 0.06


def test_a_graph_past_the_limit_is_refused(tmp_path):
    with pytest.raises(LimitError, match="Include a PDF"):
        Dag([[]] * 2501).write(tmp_path / "a.tex")
