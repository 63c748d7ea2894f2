import subprocess

import pytest

from randdag_gui import Dag
from randdag_gui.formats.writers.tex_text import tex_text

FORMATS = ["tikz", "latex"]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.filterwarnings("error")
def test_what_pdflatex_can_set_passes_with_no_notice(tmp_path, name):
    Dag([[1], [2], []], names=["nœud", "l’arbre", "Erdo\u030bs"]).write(tmp_path / "a.tex", format=name)
    text = (tmp_path / "a.tex").read_text("utf-8")
    assert [word for word in ("nœud", "l’arbre", "Erdős") if word not in text] == []


@pytest.mark.parametrize("name", FORMATS)
def test_the_rest_gets_a_notice(tmp_path, name):
    with pytest.warns(UserWarning, match="cannot set “λ木”"):
        Dag([[1], []], names=["λx", "木"]).write(tmp_path / "a.tex", format=name)


@pytest.mark.parametrize("preamble", ["", r"\usepackage[T1]{fontenc}"])
def test_every_letter_that_passes_is_set(pdflatex, tmp_path, preamble):
    passed = [text for code in range(32, 0x10000) if "U+" not in (text := tex_text(chr(code)))]
    assert len(passed) > 400
    boxes = "".join(f"\\setbox0\\hbox{{{text}}}\n" for text in passed)
    document = (
        f"\\documentclass{{article}}{preamble}\\tracinglostchars=3\\begin{{document}}{boxes}\\end{{document}}"
    )
    (tmp_path / "a.tex").write_text(document, "utf-8")
    done = subprocess.run([pdflatex, "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-600:].decode(errors="replace")
