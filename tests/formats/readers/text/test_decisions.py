"""The guesses about a plain text, one to a case: what graph it holds, and what the reader then says."""

import pytest
from reading import edges

from randdag_gui import InputError
from randdag_gui.formats.readers.text.plain_text import read_table

NAMED, NUMBERED, FIVE = "a>b a>c b>c", "1>2 1>3 2>3", "5>7 5>9 7>9"
INDEX, HEADER, DOUBT = "numbers of the rows", "title or a header", "If it is a header"

READ = {
    "from and to head the first line, though vertices have those names": ("from,to\nto,x", "to>x", []),
    "source and target are vertices where they recur": (
        "source,target\nsource,x\nx,target",
        "source>target source>x x>target",
        [],
    ),
    "the header gives the order of the columns": ("to,from\nb,a", "a>b", []),
    "a title above the header": ("My plan\nfrom,to\na,b", "a>b", ["stands above it"]),
    "a repeated header": ("from,to\n1,2\nfrom,to\n2,3", "1>2 2>3", ["is repeated"]),
    "an empty cell past the header": ("from;to\n0;1;", "0>1", []),
    "other columns": ("from,to,km\na,b,1", "a>b", ["other columns"]),
    "an undirected edge": ("from,to,directed\na,b,FALSE", "a>b", ["undirected", "other columns"]),
    "a row of totals": ("from,to,km\na,b,1\na,c,2\nTotal,,3", "a>b a>c", ["totals", "other columns"]),
    "a vertex that is called total": ("1,total\n2,total\ntotal,3", "1>total 2>total total>3", []),
    "rows that are numbered": ("0 a b\n1 b c", "a>b b>c", [INDEX]),
    "numbered rows under an empty corner": (",from,to\n1,5,7\n2,7,9", "5>7 7>9", [INDEX]),
    "numbered rows as pandas prints them": ("  from to\n0  1  2\n1  2  3", "1>2 2>3", [INDEX]),
    "tails that repeat are no row numbers": ("0;5;7\n0;6;7", "0>5 0>6", ["first two columns"]),
    "the number of edges": ("2\n5 9\n7 9", "5>9 7>9", ["number of edges"]),
    "a number that fits edges, and vertices only by their count": (
        "3\n5 7\n5 9\n7 9",
        FIVE,
        ["number of edges"],
    ),
    "columns of numbers between the tails and the heads": ("from km to\na 1 b", "a>b", ["other columns"]),
    "the number of vertices": ("4\n1 2\n1 3", "1>2 1>3 4", ["number of vertices"]),
    "the number of vertices, which count from 0": ("3\n0 1", "0>1 2", ["number of vertices"]),
    "the number of named vertices": ("3\na b\na c", "a>b a>c", ["number of vertices"]),
    "both numbers on a line": ("3 3\n0 1\n0 2\n1 2", "0>1 0>2 1>2", ["vertices and edges"]),
    "both numbers over names": ("3 2\na b\na c", "a>b a>c", ["vertices and edges"]),
    "both numbers on two lines": ("3\n2\n1 3\n2 3", "1>3 2>3", ["vertices and edges"]),
    "two numbers that do not fit the rest": ("2 3\n2 5\n3 5\n4 5", "2>3 2>5 3>5 4>5", ["may be the numbers"]),
    "words over numbers": ("job next\n1 2\n2 3", "1>2 2>3", [HEADER]),
    "a title over numbers": ("The plan for today\n1 3\n2 3", "1>3 2>3", [HEADER]),
    "the default titles of R": ("V1,V2\na,b\na,c", "a>b a>c", [HEADER]),
    "vertices that are named like those titles": ("V1,V2\nV2,V3", "V1>V2 V2>V3", []),
    "the default titles of pandas": ("0,1\na,b\nb,c", "a>b b>c", [HEADER]),
    "a first edge whose names do not recur": ("a,d\nb,c", "a>d b>c", [DOUBT]),
    "a first edge between numbers that do not recur": ("5 11\n7 9\n9 12", "5>11 7>9 9>12", []),
    "a first edge with one name among numbers": ("a\t1\n1\t2", "1>2 a>1", [DOUBT]),
    "a first edge whose names recur": ("1,2\n2,3", "1>2 2>3", []),
    "an empty first column": (";a;b\n;a;c\n;b;c", NAMED, []),
    "empty attributes as NetworkX writes them": ("a b {}\nb c {}", "a>b b>c", []),
    "whole numbers written as decimals": ("1,2.0\n2,3", "1>2 2>3", []),
    "a lone edge to a decimal": ("wash,2.5", "wash>2.5", ["read as an edge"]),
    "a vertex alone": ("a,b\na,c\nb,c\nd", f"{NAMED} d", ["only names the vertex"]),
    "the size over a matrix": ("3\n0 1 1\n0 0 1\n0 0 0", NUMBERED, ["no part of the matrix", "0/1"]),
    "both sizes over a matrix": ("2\t2\n0\t1\n0\t0", "1>2", ["no part of the matrix"]),
    "a title over a matrix": ("Graph 1, order3.\n0 1 1\n0 0 1\n0 0 0", NUMBERED, ["no part of", "0/1"]),
    "headers over the columns alone": ("a b c\n0 1 1\n0 0 1\n0 0 0", NAMED, ["matrix's columns", "0/1"]),
    "headers of the rows alone": ("a 0 1 1\nb 0 0 1\nc 0 0 0", NAMED, ["matrix's rows", "0/1"]),
    "a word in the corner": ("name,5,7\n5,,1\n7,0,0", "5>7", []),
    "blanks for zeros": (";1\n;", "1>2", []),
    "blanks for zeros under a title": ("Plan\n;1\n;", "1>2", ["no part of the matrix"]),
    "blanks for zeros with headers": ("\ta\tb\na\t\t1\nb\t\t", "a>b", []),
    "headers that look like numbers": (",007,3.0,b\n007,,1,\n3.0,,,1\nb,,,", "007>3.0 3.0>b", []),
    "sums under a matrix": (",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\nSum,0,1,2", NAMED, ["totals", "0/1"]),
    "numbers as headers, with an empty last column": (
        "5,7,9,\n0,1,1,\n0,0,1,\n0,0,0,",
        FIVE,
        ["headers", "0/1"],
    ),
    "numbers as headers, with empty last rows": (
        "5,7,9\n0,1,1\n0,0,1\n0,0,0\n,,\n,,",
        FIVE,
        ["headers", "0/1"],
    ),
    "successors as Boost prints them, with more spaces": ("a --> b c  \nb --> c  \nc -->  ", NAMED, []),
    "decimal commas": ("0;0,5;-1\n0;0;2\n0;0;0", NUMBERED, ["weights are dropped"]),
    "arrows under from and to": ("from -> to\na -> b", "a>b", ["header"]),
    "from and to as the only arrow": ("from -> to", "from>to", []),
    "arrows in braces": ("{\na -> b\n}", "a>b", []),
    "a title over successors": ("Adjacency list:\n2: 3", "2>3", ["title"]),
    "successors with spaces in their names": (
        "New York: Los Angeles\nRome: Los Angeles",
        "New York>Los Angeles Rome>Los Angeles",
        [],
    ),
}

REFUSED = {
    "more lone words than edges": ("apple pear\nplum\nfig", "a list of words"),
    "measurements": ("1 2.5\n2 3.75", "measurements"),
    "values": ("apples,3\npears,3", "table of values"),
    "source code": ("import os\nimport sys", "source code"),
    "a row wider than the header": ("from,to\na,b,c", "more cells than the header"),
    "rows of unlike widths": ("a b 1\nb c", "Line 2 has 2 cells"),
    "more vertices than can be opened": ("700000\n1 2", "600,000"),
    "a loop": ("a,b\nb,b", "to itself"),
}


@pytest.mark.parametrize(("text", "expected", "notices"), READ.values(), ids=READ)
def test_the_graph(text, expected, notices):
    assert edges(read_table(text).dag) == expected


@pytest.mark.parametrize(("text", "expected", "notices"), READ.values(), ids=READ)
def test_the_notices_and_no_others(text, expected, notices):
    said = read_table(text).notices
    assert [words for words in notices if not any(words in notice for notice in said)] == []
    assert len(said) == len(notices), said


@pytest.mark.parametrize(("text", "cause"), REFUSED.values(), ids=REFUSED)
def test_the_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_table(text)


def test_as_many_lone_words_as_edges_are_vertices():
    assert edges(read_table("wash,dry\ndry,fold\niron\nrest").dag) == "dry>fold iron rest wash>dry"
