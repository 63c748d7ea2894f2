import itertools
import re

import numpy as np
import pytest
from reading import edges

from randdag_gui import InputError, LimitError
from randdag_gui.formats.readers import reading
from randdag_gui.formats.readers.text import edge_table, grid, matrix_table
from randdag_gui.formats.readers.text.plain_text import read_table

NAMED, NUMBERED = "a>b a>c b>c", "1>2 1>3 2>3"


@pytest.mark.parametrize(
    ("text", "expected", "notice"),
    [
        ("a --> b\na → c\nb=>c", NAMED, None),
        ("c <- b <- a -> c", NAMED, None),
        ("a -> b, c\nc ← b", NAMED, None),
        ("a->{b c}; b->c;", NAMED, None),
        ("- a -> b  # first\n- a -> c\n3. b -> c", NAMED, None),
        ("{1 -> 2, 1 -> 3, 2 -> 3}", NUMBERED, "comma"),
        ("My plan:\na -> b -> c\na -> c", NAMED, "title"),
        ("source -> target\na -> b -> c\na -> c", NAMED, "header"),
        ('"x -> y" -> "p, q"\nz', "x -> y>p, q z", "Line 2"),
        ("pre-heat oven -> f(x, y)", "pre-heat oven>f(x, y)", None),
        ("a: b c\nb: c\nc:", NAMED, None),
        ("a: [b, c]\nb: [c]\nc: []", NAMED, None),
        ("1:2,3\n2:3", NUMBERED, None),
        (
            "New York: Los Angeles, Rome\nRome: Los Angeles",
            "New York>Los Angeles New York>Rome Rome>Los Angeles",
            None,
        ),
        ("#x.py\n# GMT Mon\n# \na b c\nb c\nc", NAMED, None),
        ("# Plan\n\n| From | To |\n|:--|--:|\n| **a** | b |\n| a | `c` |\n| b | c |", NAMED, None),
        ("Job | Next\n--- | ---\na | b\na | c\nb | c", NAMED, "header"),
        ("| |a|b|c|\n|-|-|-|-|\n|a|0|1|1|\n|b| | |1|\n|c|0|0|0|", NAMED, "labelled"),
        (
            "     [,1] [,2] [,3]\n[1,]    0    1    1\n[2,]    0    0    1\n[3,]    0    0    0",
            NUMBERED,
            "0/1",
        ),
        ("     a b c\n[1,] 0 1 1\n[2,] 0 0 1\n[3,] 0 0 0", NAMED, "0/1"),
        ("  [,1] [,2] [,3]\na 0 1 1\nb 0 0 1\nc 0 0 0", NAMED, "0/1"),
        ('"","V1","V2","V3"\n"1",0,1,1\n"2",0,0,1\n"3",0,0,0', NUMBERED, "0/1"),
        ('"V1" "V2" "V3"\n"1" 0 1 1\n"2" 0 0 1\n"3" 0 0 0', NUMBERED, "0/1"),
        ('3 x 3 sparse Matrix of class "dgCMatrix"\n  a b c\na . 1 1\nb . . 1\nc . . .', NAMED, "0/1"),
        ("[  0 1/2   1]\n[  0   0  -3]\n[  0   0   0]", NUMBERED, "weights are dropped"),
        ("Out[2]= {{0, 1, 1}, {0, 0,\n 1}, {0, 0, 0}}", NUMBERED, "0/1"),
        ("A = [0 1 1; 0 0 1; 0 0 0];", NUMBERED, "0/1"),
        ("A =\n\n   0   1   1\n   0   0   1\n   0   0   0\n", NUMBERED, "Line 1"),
        ("array([[False,  True,  True],\n [False, False,  True],\n [False, False, False]])", NUMBERED, "0/1"),
        ("0,5,5\n0,0,7\n0,0,0", NUMBERED, "weights are dropped"),
        ("0;0,5;-1\n0;0;2\n0;0;0", NUMBERED, "weights are dropped"),
        (",a,b,c\n0,0,1,1\n1,0,0,1\n2,0,0,0", NAMED, "0/1"),
        ("      a  b  c\nnode\na  0  1  1\nb  0  0  1\nc  0  0  0\n\n[3 rows x 3 columns]", NAMED, "Line 2"),
        (",A,B,C\na,0,1,1\nb,0,0,1\nc,0,0,0", NAMED, "spelt otherwise"),
        (",a,b,c,Total\na,0,1,1,2\nb,0,0,1,1\nc,0,0,0,0\nTotal,0,1,2,3", NAMED, "Line 5.*totals"),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\nSum,0,1,2", NAMED, "Line 5.*totals"),
        (",a,b,total\na,0,1,1\nb,0,0,1\ntotal,0,0,0", "a>b a>total b>total", "0/1"),
        ("Graph 1, order3.\n0 1 1\n0 0 1\n0 0 0", NUMBERED, "Line 1.*skipped"),
        ("The adjacency matrix\n0 1 1\n0 0 1\n0 0 0", NUMBERED, "Line 1.*skipped"),
        ("3 3\n0 1 1\n0 0 1\n0 0 0", NUMBERED, "Line 1.*skipped"),
        ("4 3\n1 2\n1 3\n2 3", NUMBERED + " 4", "numbers of vertices and edges"),
        ("3\n3\n1 2\n1 3\n2 3", NUMBERED, "numbers of vertices and edges"),
        ("0,1\na,b\na,c\nb,c", NAMED, "Line 1.*header"),
        ("V1,V2\na,b\na,c\nb,c", NAMED, "Line 1.*header"),
        (",0,1\n0,1,2\n1,1,3\n2,2,3", NUMBERED, "first column"),
        ("  from to\n0  1  2\n1  1  3\n2  2  3", NUMBERED, "first column"),
        ('     [,1] [,2]\n[1,] "a"  "b"\n[2,] "a"  "c"\n[3,] "b"  "c"', NAMED, "first column"),
        ("1,a,b\n2,a,c\n3,b,c", NAMED, "first column"),
        ("x,y,cost\na,b,1\na,c,2.5\nb,c,1", NAMED, "weights are dropped"),
        ("from,to,km\na,b,1\na,c,2\nb,c,1\nTotal,,4", NAMED, "Line 5.*totals"),
        ("source_id,target_id\na,b\na,c\nb,c", NAMED, None),
        ('[["a", "b"], ["a", "c"], ["b", "c"]]', NAMED, None),
        ("2 1\n3 1", "2>1 3>1", None),
        ("3 edges\n1 2\n1 3\n2 3", NUMBERED, "Line 1.*title"),
        ("Edges\na,b\na,c\nb,c", NAMED, "Line 1.*title"),
        ("Adjacency list:\n1: 2 3\n2: 3", NUMBERED, "Line 1.*title"),
        ("node: successors\na: b c\nb: c", NAMED, "Line 1.*header"),
        ("@x/y,urn://z\nurn://z,b", "@x/y>urn://z urn://z>b", None),
        ("from,to\nx -> y,k: v", "x -> y>k: v", None),
    ],
)
def test_a_table_gives_its_graph_and_says_what_it_left_out(text, expected, notice):
    found = read_table(text)
    assert edges(found.dag) == expected
    assert re.search(notice, " ".join(found.notices)) if notice else not found.notices


@pytest.mark.parametrize("show", [str, repr])
def test_numpy_may_wrap_a_row_but_not_abridge_it(show):
    assert read_table(show(np.eye(30, k=1) * 0.25)).dag.m == 29
    with pytest.raises(InputError, match=r"Line \d.*left out"):
        read_table(show(np.eye(40, k=1)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a -> b\nb <-> c", "Line 2.*two-headed"),
        ("a -> b\nb ↔ c", "Line 2.*two-headed"),
        ("a -> b\nb -- c", "Line 2.*undirected"),
        ("a --> b\nb o-> c", "Line 2.*partly directed"),
        ("a -> b\nb ->", "Line 2.*missing"),
        ("a -> b\nb c\nc -> d", "Line 2"),
        ("1 -> 2 3\n2 -> 3", "Line 1.*several"),
        ("a -> b [weight=2]", "Line 1.*source code"),
        ("a -> b: calls", "Line 1"),
        ("p->next = q;\nq->next = r;", "Line 1.*source code"),
        ("x <- c(1, 2)\ny <- mean(x)", "Line 1.*source code"),
        ("a -> b, 5\nb -> c, 7", "Line 1.*weight"),
        ("a -> b (3)\nb -> c (4)", "Line 1.*several"),
        ("a -x-> b\nb -y-> c", "Line 1.*several"),
        ("1 > 2\n2 > 3", "Line 1"),
        ("year,count\n2001,5\n2002,7\n2003,9", "no name occurs twice"),
        ('"a"2 -> b', "Line 1"),
        ("a,b\nb,b", "Line 2.*itself"),
        (",b,c\na,0.5,1\nb,0,2\nc,0,0", "Line 1 has no tail"),
        ("import os\nimport sys", "Line 1.*source code"),
        ("x=1, y=2\nx=1, z=3", "Line 1.*source code"),
        ("10:01:02 started\n10:01:03 started", "Line 1.*log"),
        ("INFO: started\nINFO: stopped", "Line 1.*log"),
        ("[1] started\n[2] stopped", "Line 1.*log"),
        ("name: demo\nversion: 3", "Line 1.*settings"),
        ("all: a b\na: b\n\tcc -o a b", "Line 3"),
        ("Well, it was late.\nThen, we went home.", "Line 1.*prose"),
        ("Dear Ann\nthank you\nbest wishes", "Line 1.*text"),
        ("We went from here to there\nand then we came back", "Line"),
        ("- milk\n- eggs", "Line 1"),
        ("ann,31\nbob,45\neve,31", "Line 1.*values"),
        ("0.5 1.25\n0.75 2.5\n1.5 3.75", "Line 1.*measurements"),
        ("1 2 3\n2 4\n3 4", "Line 2.*colon"),
        ("a,b\nb c\nc,d", "Line 2.*separator"),
        ("p edge 3 2\ne 1 2\ne 2 3", "Line"),
        ("|a|b|\n|-|-|\n|x|y|\n|y|z|w|", "Line 4.*Markdown"),
        (",ab,cd,ef\nab,0,1,1\ndc,0,0,1\nef,0,0,0", "Line 3.*dc"),
        ("0,1,1,0\n0,0,NA,1\n0,0,0,1\n0,0,0,0", "Line 2.*NA"),
        ("   0  1  ...  9\n0  0  1  ...  0\n9  0  0  ...  0", "Line 1.*left out"),
        (" Columns 1 through 3:\n0 1 1\n0 0 1\n0 0 0", "Line 1.*blocks"),
        ("[0 1]\n[0 0]\nprint(x)", "Line 3"),
        ("1,a,b\n2,,\n3,b,c", "Line 2 has no tail"),
    ],
)
def test_what_is_not_a_graph_is_refused_by_line(text, message):
    with pytest.raises(InputError, match=message):
        read_table(text)


@pytest.mark.parametrize("row", ["{},{}\n", "{} {}\n", "{} -> {}\n"])
def test_a_long_list_is_refused_before_the_graph_is_built(row, monkeypatch):
    monkeypatch.setattr(reading, "MAX_READ_EDGES", 100)
    monkeypatch.setattr(edge_table, "MAX_READ_VERTICES", 100)
    monkeypatch.delattr(reading.Builder, "edge")
    with pytest.raises(LimitError, match="100 edges"):
        read_table("".join(row.format(j, j + 1) for j in range(200)))


@pytest.mark.parametrize("row", ["{}\n", "[{}]\n"])
def test_a_dense_matrix_is_refused_while_it_is_cut_into_cells(row, monkeypatch):
    for module in (reading, grid):
        monkeypatch.setattr(module, "MAX_READ_EDGES", 1000)
    monkeypatch.delattr(matrix_table, "find_square")
    with pytest.raises(LimitError, match="1,000 edges"):
        read_table(row.format(",".join("1" * 200)) * 200)


def test_a_matrix_of_too_many_rows_names_its_own_limit():
    names = [f"v{j}" for j in range(7746)]
    with pytest.raises(LimitError, match="more than 7,745 rows"):
        read_table(f",{','.join(names)}\n" + "".join(f"{name},0\n" for name in names))


def test_too_many_lines_and_too_long_a_row_name_the_limit():
    with pytest.raises(LimitError, match="2,000,000 edges"):
        read_table("a\n" * 3_000_000)
    with pytest.raises(LimitError, match=r"Line 2.*2,000,000 characters"):
        read_table("from,to\n" + "a," * 1_100_000)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('from,to\n1,"1,000"\n"1,000",2', "1>1,000 1,000>2"),
        ("from;to\n1;1.000\n1.000;2", "1>1.000 1.000>2"),
        ('1,"1,000"\n1,2', "1>1,000 1>2"),
        ("1.000 2.000\n1.000 3.000", "1>2 1>3"),
    ],
    ids=["comma", "point", "no header", "three decimals throughout"],
)
def test_a_thousand_with_a_separator_is_not_vertex_one(text, expected):
    assert sorted(edges(read_table(text).dag).split()) == sorted(expected.split())


LONG_A, LONG_B = str(2**62 + 1), str(2**62 + 2)  # one and the same float


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"from,to\n-{LONG_A},1\n-{LONG_B},2", f"-{LONG_A}>1 -{LONG_B}>2"),
        (f"from,to\n{LONG_A}.0,{LONG_B}.0", f"{LONG_A}>{LONG_B}"),
        (f"from;to\n−{LONG_A},0;1", f"-{LONG_A}>1"),
        (f"from,to\n{LONG_A}.25,{LONG_A}.75", f"{LONG_A}.25>{LONG_A}.75"),
        (f",{LONG_A},{LONG_B}\n{LONG_A},0,1\n{LONG_B},0,0", f"{LONG_A}>{LONG_B}"),
    ],
    ids=["negative", "with a point", "with a decimal comma", "not whole", "over a matrix"],
)
def test_a_long_number_that_names_a_vertex_keeps_every_digit(text, expected):
    assert edges(read_table(text).dag) == expected


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (",0,1\n", "{},{},{}\n"),
        (",from,to\n", "{},{},{}\n"),
        ('"from" "to"\n', '"{}" {} {}\n'),
        ("", "{} v{} v{}\n"),
    ],
)
def test_the_numbers_of_the_rows_do_not_count_towards_the_limit_of_vertices(header, row, monkeypatch):
    for module in (reading, edge_table):
        monkeypatch.setattr(module, "MAX_READ_VERTICES", 100)
    pairs = itertools.combinations(range(30), 2)
    assert read_table(header + "".join(row.format(j, *pair) for j, pair in enumerate(pairs))).dag.n == 30


def test_too_many_vertices_in_numbered_rows_are_refused_before_the_graph_is_built(monkeypatch):
    for module in (reading, edge_table):
        monkeypatch.setattr(module, "MAX_READ_VERTICES", 100)
    monkeypatch.delattr(reading.Builder, "edge")
    with pytest.raises(LimitError, match="100 vertices"):
        read_table("".join(f"{j} v0 v{j + 1}\n" for j in range(200)))


@pytest.mark.parametrize(
    "text",
    [
        ",a,b\na,0,1\nb,0,0\nc,0,0",
        ",a,b,c\na,0,1,2\nb,0,0,1\nc,0,0,0\nd,0,0,0",
        "  a b c\na 0 1 2\nb 0 0 1\nc 0 0 0\nd 0 0 0",
        ",a,b\na,0,1\nb,0,1\nc,0,0\nd,0,0",
    ],
)
def test_a_matrix_that_lacks_columns_is_refused_though_a_row_could_be_its_header(text):
    with pytest.raises(InputError, match="Line 1 starts a matrix that is not square"):
        read_table(text)


def test_a_matrix_under_its_header_twice_is_read():
    assert edges(read_table(",a,b,c\n,a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0").dag) == NAMED
