import json
from pathlib import Path

import networkx
import pytest

from randdag_gui import Family
from randdag_gui.base.phrases import digits
from randdag_gui.drawing.placing import layouts


def test_count_prints_the_integer_alone_however_long(cli):
    assert cli("count doag -n 6") == (0, "1336729\n", "")
    assert cli("count labeled -n 5 -k 1 --one-sink")[1] == "10600\n"
    assert cli("count doag -n 6 -k 1 -b 2")[1] == cli("count doag -n 6 -k 1 --degrees 0,1-2")[1] == "2106\n"
    long = cli("count doag -n 100")[1]
    assert len(long) > 4300
    assert long.strip() == digits(Family("doag", 100).count())


def test_an_empty_family_counts_zero_with_the_reason(cli):
    assert cli("count doag -n 10 -m 50 -k 3") == (
        0,
        "0\n",
        "10 vertices with 3 sources allow 7 to 42 edges.\n",
    )


def test_start_splits_a_batch(cli):
    line = "sample doag -n 8 -m 12 --seed 4 --format json"
    parts = cli(f"{line} --samples 2")[1] + cli(f"{line} --samples 3 --start 2")[1]
    assert cli(f"{line} --samples 5")[1:] == (parts, "seed 4, recursive method, exact\n")


def test_a_batch_of_pictures_goes_into_a_folder(cli, tmp_path):
    assert cli("sample doag -n 5 --seed 4 --samples 2 --start 9 --format svg -o", f"{tmp_path}/new/")[0] == 0
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == [
        "seed-4-000009.svg",
        "seed-4-000010.svg",
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required"),
        ("count", "required"),
        ("count tree -n 3", "no model"),
        ("count doag -n -3", "negative"),
        ("count doag -n 1e9", "not a whole number"),
        ("count doag -n 99999999999999999999", "at most 30,000"),
        ("count doag -n 5000 -m 20000", "limit is"),
        ("count doag -n 5 --degrees 1;2", "Cannot read"),
        ("count doag -n 5 -b 0 --one-sink", "none of the out-degrees"),
        ("count doag -n 5 -b -1", "negative"),
        ("sample doag -n 0", "at least 1 vertex"),
        ("sample doag -n 5 -m 11", "0 to 10 edges"),
        ("sample doag -n 5 --samples -1", "negative"),
        ("sample doag -n 5 --seed 99999999999999999999", "seed can be at most"),
        ("sample doag -n 5 --format bmp", "no format"),
        ("sample doag -n 5 --format svg --samples 2", "--sheet for one picture of all, or write to a folder"),
        ("sample doag -n 5 -o x.jpg", ".png, .svg, .pdf"),
        ("list doag -n 3 --sheet", "A sheet is a picture"),
        ("list doag -n 7 --sheet --format svg", "A sheet holds at most"),
        ("sample doag -n 5 --format png --scale nan", "scale must be"),
        ("sample doag -n 30 --format png --scale 90", "too large"),
        ("sample doag -n 5 -o no/such/folder/x.dot", "folder does not exist"),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, line, cause):
    status, out, err = cli(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_list_and_unrank(cli):
    lines = cli("list doag -n 4 -m 3 -k 2 --format json")[1].splitlines(keepends=True)
    assert len(set(lines)) == 11
    assert cli("unrank doag -n 4 -m 3 -k 2 7 --format json")[1] == lines[6]
    assert cli("list unlabeled -n 4 --connected")[1].count("digraph") == 24
    assert "from 1 to 95" in cli("unrank doag -n 4 0")[2]
    assert "listed to a file" in cli("list doag -n 9 -o x.dot")[2]


def test_tables(cli):
    assert cli("table edges doag -n 3")[1] == "n,all,m=0,m=1,m=2,m=3\n1,1,1,,,\n2,2,1,1,,\n3,8,1,2,3,2\n"
    assert cli("table sources labelled -n 4")[1].endswith("4,543,316,198,28,1\n")
    assert cli("table edges edge-labelled -n 4 -k 1 --one-sink")[1].endswith(",0,0,0,6,84,420,720\n")
    assert "4 & 31 & 16 & 11 & 3 & 1 \\\\" in cli("table sources unlabelled -n 4 --format latex")[1]
    assert "4,a1^2 a2,25,4\n" in cli("table cycle-index -n 4")[1]
    assert cli("table asymptotics -n 4")[1].splitlines()[-1].startswith("4,65,33,160,0.78829")
    assert "takes -n alone" in cli("table asymptotics -n 4 -k 2")[2]


def test_convert_keeps_a_documents_colouring_unless_another_is_asked_for(cli):
    document = Path(__file__).parents[1] / "fixtures" / "format-1.randdag"
    assert ">out-degree<" in cli("convert --format svg", document)[1]
    assert ">out-degree<" in cli("convert --format svg --layout arcs", document)[1]
    assert ">rank of the edge<" in cli("convert --format svg --colour rank", document)[1]


def test_a_document_converted_to_a_document_loses_nothing(cli, tmp_path):
    document = Path(__file__).parents[1] / "fixtures" / "format-1.randdag"
    assert cli("convert -o", tmp_path / "a.randdag", document)[0] == 0
    before, after = (json.loads(path.read_text("utf-8")) for path in (document, tmp_path / "a.randdag"))
    assert before["document"].pop("view").items() <= after["document"].pop("view").items()
    assert before.pop("document").items() <= after.pop("document").items()
    assert before == after


def test_rankdir_sets_the_direction_unless_another_is_asked_for(cli, tmp_path):
    (tmp_path / "a.dot").write_text("digraph { rankdir=LR; a -> b }")
    record = json.loads(cli("convert --format randdag", tmp_path / "a.dot")[1])["document"]
    (x0, y0), (x1, y1) = record["positions"]
    assert record["view"]["direction"] == "right"
    assert x0 < x1
    assert y0 == y1
    assert "rankdir=LR" in cli("convert", tmp_path / "a.dot")[1]
    assert "rankdir" not in cli("convert --direction down", tmp_path / "a.dot")[1]


@pytest.mark.parametrize("name", ["dot-positions", "randdag", "svg"])
def test_a_notice_of_the_layout_is_printed_once(cli, tmp_path, monkeypatch, name):
    monkeypatch.setattr(layouts, "GRAPHVIZ_BUDGET", 3)
    errors = cli(f"sample doag -n 5 --samples 2 --layout graphviz --format {name} -o", f"{tmp_path}/")[2]
    assert errors.count("Graphviz would be too slow") == 1


def test_a_sheet_holds_a_whole_family(cli):
    arrowheads = cli("list doag -n 3 --sheet --format svg")[1].count("<polygon")
    assert arrowheads == sum(dag.m for dag in Family("doag", 3))


def test_networkx_reads_a_list_of_edges_that_has_no_header(cli, tmp_path):
    dag, path = Family("labelled", 9, 6).sample(1), tmp_path / "edges.txt"
    cli("sample labelled -n 9 -m 6 --seed 1 --no-header --no-comment -o", path)
    read = networkx.read_edgelist(path, delimiter=",", nodetype=int, create_using=networkx.DiGraph)
    assert set(read.edges) == {(tail + 1, head + 1) for tail, head in dag.to_networkx().edges}
