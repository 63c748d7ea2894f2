import io

import pytest

from randdag_gui.cli.main import main


@pytest.mark.parametrize(("formula", "nodes"), [("(a-b)*(a-b)", 7), ("-x*y", 4), ("-o+1", 4), ("a/b", 3)])
def test_a_formula_is_written_with_the_size_of_its_tree(formula, nodes, capfd):
    assert main(["compact", formula, "--format", "dot"]) == 0
    written, said = capfd.readouterr()
    assert "digraph" in written
    assert f"The tree had {nodes} nodes" in said


def test_a_file_and_standard_input(tmp_path, capfd, monkeypatch):
    data = '<?xml version="1.0" encoding="latin-1"?><é><b><c/></b><c/></é>'.encode("latin-1")
    (tmp_path / "tree").write_bytes(data)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    for source in (str(tmp_path / "tree"), "-"):
        assert main(["compact", source]) == 0
        assert "4 nodes; the doag has 3 vertices" in capfd.readouterr().err


@pytest.mark.parametrize("name", ["missing.xml", "some folder/my-formula.txt", "./missing"])
def test_a_missing_file_is_no_variable(name, capfd):
    assert main(["compact", name]) == 2
    assert "is taken for a file" in capfd.readouterr().err
