"""The kinds of file that cannot be opened, known by their content, and what to export instead."""

import re
from typing import Any, NamedTuple

from randdag_gui.base.errors import InputError

_EDGES = "Write its edges as a list, one “a -> b” on each line."
_GRAPH_FILE = "Open the graph's own file: DOT, GraphML, JSON, a matrix or a list of edges."
_DIRECTED = "Its graphs are undirected. Use digraph6."
_SHEET = "Save the sheet as CSV."
_GRAPHML = "Export GraphML instead."
_SPARSE = "Save the dense matrix as CSV or .npy, or its pairs as a list of edges."
_BNLEARN = "In R, save its arcs with write.csv(arcs(network), row.names = FALSE)."

_PREAMBLE = (
    r"\A(?:\s*---\n(?s:.*?)\n---\n)?"  # front matter
    r"(?:\s+|%%\{(?s:.*?)\}%%|(?:%|#|//).*|/\*(?s:.*?)\*/)*+"
)
_XML_ROOT = r"\A(?:\s+|<\?(?s:.*?)\?>|<!--(?s:.*?)-->)*+<(?:!DOCTYPE\s+)?(?:\w+:)?"
_LINE = r"(?m)^[ \t]*+"


class Foreign(NamedTuple):
    """A kind of file that we refuse."""

    name: str
    advice: str

    def refusal(self) -> InputError:
        return InputError(f"This looks like {self.name}, which cannot be opened. {self.advice}")


def xml_root(tags: str) -> str:
    """The pattern of XML whose root is one of these elements."""
    return rf"(?i){_XML_ROOT}(?:{tags})[\s>/[]"


def _through_networkx(function: str) -> str:
    return f"Export GraphML instead; NetworkX converts it with {function} and write_graphml."


_MERMAID = Foreign("Mermaid", _EDGES)
_GML = Foreign("GML", _through_networkx("read_gml"))
_GRAPH6 = Foreign("graph6", _DIRECTED)
_SIF = Foreign("Cytoscape's SIF", _GRAPHML)
_TGF = Foreign("the Trivial Graph Format (TGF)", _GRAPHML)
_MISLEADING_EXTENSIONS = {".sif": _SIF, ".tgf": _TGF, ".lgl": Foreign("LGL", _GRAPHML)}
"""Such a file could pass for a table."""
BY_EXTENSION = {
    **dict.fromkeys([".yaml", ".yml"], Foreign("YAML", _EDGES)),
    **dict.fromkeys([".nwk", ".newick", ".tre"], Foreign("a tree in Newick", _EDGES)),
    **dict.fromkeys([".smt2", ".wat", ".scm", ".lisp"], Foreign("a formula", "Use randdag compact on it.")),
    ".stg": Foreign("a Standard Task Graph (STG)", _EDGES),
    ".bench": Foreign("an ISCAS circuit", _EDGES),
    ".mmd": _MERMAID,
    ".gml": _GML,
}
"""The kind of a file that could not be read, as far as its name tells."""
_NODE_LINK = "In NetworkX, write node_link_data instead."
_BY_JSON_KEY = {
    "elements": Foreign("Cytoscape's JSON", _GRAPHML),
    "adjacency": Foreign("NetworkX's adjacency_data", _NODE_LINK),
    "_subgraph_cnt": Foreign("Graphviz's JSON", "Open the DOT file instead."),
    "workflow": Foreign("a WfCommons workflow", _EDGES),
    "children": Foreign("nested JSON (ELK's, or a tree)", _NODE_LINK),
    "graphs": Foreign("the JSON Graph Format", _NODE_LINK),
    "graph": Foreign("the JSON Graph Format", _NODE_LINK),
}

_BY_FIRST_BYTES = {
    rb"%PDF-": Foreign("a PDF", _GRAPH_FILE),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0{4}|....ftypheic": Foreign(
        "an image", _GRAPH_FILE
    ),
    rb"PK\x03\x04.*(?:xl/|opendocument\.spreadsheet)": Foreign("a spreadsheet's workbook", _SHEET),
    rb"PK\x03\x04.{26}[^\0]{1,80}\.npy": Foreign("NumPy's .npz", "Save one dense matrix with numpy.save."),
    rb"PK\x03\x04": Foreign("a zip archive or an office document", "Unpack it, or save its table as CSV."),
    rb"\xd0\xcf\x11\xe0": Foreign("an Excel or Word file", _SHEET),
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": Foreign(
        "a compressed file", "Unpack it first."
    ),
    rb"\x80[\x02-\x05][\x95c}\](]": Foreign("a Python pickle", "Export GraphML or node-link JSON instead."),
    rb"\x89HDF|MATLAB \d\.\d MAT|PAR1\x15|SQLite format 3\0": Foreign(
        "a binary store of data (HDF5, MATLAB, Parquet or SQLite)", "Export the matrix or the edges as CSV."
    ),
}

_BY_TEXT = {
    xml_root("gexf"): Foreign("GEXF", "In Gephi, export GraphML instead."),
    xml_root("svg"): Foreign("an SVG picture", _GRAPH_FILE),
    xml_root("html|head|body|table|div|meta"): Foreign("an HTML page", "Download the raw file instead."),
    xml_root("bif"): Foreign("XMLBIF", _EDGES),
    xml_root("mxfile|mxGraphModel"): Foreign("a draw.io diagram", _EDGES),
    xml_root("graph"): Foreign("XGMML", _GRAPHML),
    xml_root("gxl"): Foreign("GXL", "Graphviz converts it with gxl2gv."),
    xml_root("adag"): Foreign("a Pegasus workflow (DAX)", "Convert it with pegasus-graphviz."),
    xml_root("pnml"): Foreign("a Petri net (PNML)", _EDGES),
    r"\A\s*<(?:\?xml|!--|!DOCTYPE|[\w:]+(?:\s+[\w:]+=[\"']|>\s*<(?!-)))": Foreign(
        "XML other than GraphML", _GRAPHML
    ),
    r"\A\s*%%MatrixMarket": Foreign("Matrix Market", "Save the dense matrix as CSV or .npy."),
    r"(?m)\A(?:.*\n){0,6}?[ \t]*\(\d+, ?\d+\)[ \t]+(?:-> )?[-\d.T]\S*[ \t]*$"
    r"|\A\s*<.*[sS]parse (?:array|matrix)|\A.*SparseMatrixCSC": Foreign("a printed sparse matrix", _SPARSE),
    r"(?m)\A(?:\s*#.*\n)*+\s*(?:(?:format|title)\s*=.*\n\s*)*+\[\[page\]\]": Foreign(
        "a lesson",
        "With .toml at the end of its name, the window opens it, and convert writes it as HTML or PDF.",
    ),
    r"\A(?:\d+ [^\d\s].*\n)++#[ \t]*\n\d+ \d+": _TGF,
    r"\A(?:\S+[\t ]p[pd][\t ][^\W\d].*\n){2}": _SIF,
    r"\A(?:#.*\n|\s)*+LEDA\.GRAPH": Foreign("LEDA's format", _through_networkx("read_leda")),
    r"(?m)^@nodes\s*$": Foreign("LEMON's format (LGF)", _EDGES),
    r'\A\s*\(tlp\s+"': Foreign("Tulip's format (TLP)", _GRAPHML),
    r"(?m)\Aformat-version: |^\[Term\]$": Foreign(
        "an OBO ontology", "Read it with obonet, and export GraphML."
    ),
    r"\Aaag \d+ \d+ \d+ \d+ \d+": Foreign("an AIGER circuit", "Convert it with aigtodot."),
    r"(?m)^\.model \S+\n\.inputs ": Foreign("a BLIF circuit", _EDGES),
    r"(?m)\A\s*#NEXUS|\A\s*\([^\s(]*\(\S*\);\s*\Z": Foreign("a tree in Newick or NEXUS", _EDGES),
    r"(?m)^@prefix \S*: <": Foreign("RDF (Turtle)", _EDGES),
    r"\A%!PS": Foreign("PostScript", _GRAPH_FILE),
    r"\A\{\\rtf": Foreign("rich text (RTF)", "Save it as plain text."),
    _LINE + r"\\(?:documentclass|begin\{(?:tikzpicture|tabular)\})": Foreign("TeX", _GRAPH_FILE),
    _PREAMBLE
    + r"(?:(?:graph|flowchart(?:-elk)?)[ \t]+(?i:TD|TB|BT|LR|RL)\b(?!\s*\{)"
    + r"|(?:graph|flowchart)[ \t]*\n(?=.*(?:--|==|-\.))(?!\s*[{\[])"
    + r"|(?:(?:sequence|class|state|er)Diagram(?:-v2)?|gitGraph|mindmap)[ \t]*\n)": _MERMAID,
    _PREAMBLE + r"(?:(?:Creator|Version)\b.*\s+)*graph\s*\[\s*(?:#.*\s*)*\w+\s+[^=\s]": _GML,
    r"(?i)" + _LINE + r"\*vertices[ \t]+\d": Foreign("Pajek", _through_networkx("read_pajek")),
    _PREAMBLE
    + r"""(?:(?:\w+\s*(?:<-|=)\s*)?(?:dagitty::)?dagitty\(|["']?(?:dag|pdag|mag|pag)(?: \w+)?\s*\{)""": (
        Foreign(
            "dagitty text", "In R, save its edges with write.csv(edges(g)[c('v', 'w')], row.names = FALSE)."
        )
    ),
    _LINE + r"Graph (?:Nodes|Edges):[ \t]*$": Foreign("Tetrad's text", "In Tetrad, save the graph as DOT."),
    _PREAMBLE
    + r"""(?:\[1\] |.{0,40}model2network\(\s*)?["']?(?=.*[^\W\d])(?=\[[^][,|\n]+\](?:\[|\s*\[[^][\n]+\|))"""
    + r"""(?=(?:\[[^][|\n]+\]\s*)*+(?:\[[^][|\n]+\||["')]|\Z))(?!(?:\[[\d.]+\]\s*)+\Z)""": Foreign(
        "bnlearn's model string", _BNLEARN
    ),
    _LINE + r"(?:Random/Generated Bayesian network|Bayesian network (?:learned via|parameters))": Foreign(
        "bnlearn's summary of a network", _BNLEARN
    ),
    _PREAMBLE + r"(?:network\b[^{\n]*\s*\{|variable\s+\S+\s*\{\s*type\b)": Foreign(
        "BIF", "In R, read it with bnlearn's read.bif, and save its arcs with write.csv."
    ),
    _PREAMBLE + r"net\s*\{": Foreign(
        "Hugin's NET", "In R, read it with bnlearn's read.net, and save its arcs with write.csv."
    ),
    _LINE + r"(?:```|~~~|:::)\W*mermaid\b": _MERMAID,
    _LINE + r"@start(?:uml|mindmap)\b": Foreign("PlantUML", _EDGES),
    _PREAMBLE + r"(?i:dl[\s,]+n\s*=\s*\d)": Foreign("UCINET's DL", "Export the matrix as CSV."),
    r"\A\s*nodedef>": Foreign("GDF", "In Gephi, export GraphML instead."),
    r"\A(?:c\b.*\n)*+p (?:edge|sp|max|col) \d+ \d+": Foreign("DIMACS", _EDGES),
    r"\A\s*(?:>>sparse6<<|:[?-~]+[ \t]*(?:\n[:;]|\s*\Z))": Foreign("sparse6", _DIRECTED),
    r"\A\s*>>graph6<<": _GRAPH6,
}


def refuse_bytes(start: bytes) -> None:
    for mark, kind in _BY_FIRST_BYTES.items():
        if re.match(mark, start, re.DOTALL):
            raise kind.refusal()


def refuse_json(record: dict[str, Any]) -> None:
    if "nodes" not in record or "adjacency" in record:
        for key, kind in _BY_JSON_KEY.items():
            if key in record:
                raise kind.refusal()


def refuse_text(start: str, extension: str = "") -> None:
    """Refuse a text that starts like this, if it is of a foreign kind."""
    if _is_graph6(start):
        raise _GRAPH6.refusal()
    for pattern, kind in _BY_TEXT.items():
        if re.search(pattern, start):
            raise kind.refusal()
    if extension in _MISLEADING_EXTENSIONS:
        raise _MISLEADING_EXTENSIONS[extension].refusal()


def _is_graph6(start: str) -> bool:
    """graph6 has no mark, but a line's first character fixes its length. “D|E” is more likely an edge."""
    lines = start.split()[:20]
    if not lines or len(start.strip().partition("\n")[0].split()) > 1:
        return False
    sizes = [ord(line[0]) - ord("?") for line in lines]
    return not all("|" in line and len(line) < 12 for line in lines) and all(
        re.fullmatch("[?-~]{2,}", line) and len(line) == 1 + -(-n * (n - 1) // 12)
        for line, n in zip(lines, sizes, strict=True)
    )
