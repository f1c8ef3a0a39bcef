"""Import GraphML and GML files, through NetworkX."""

import io
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toss_neo.errors import InputError
from toss_neo.importers.formats import read_sheet
from toss_neo.importers.formats.encoding import read_utf8
from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.source_options import GraphFile
from toss_neo.importers.sources.networks import build_network
from toss_neo.importers.tables import Tables
from toss_neo.options import keywords_of
from toss_neo.progress import progress
from toss_neo.text.files import open_bytes

if TYPE_CHECKING:
    import networkx as nx

_XML = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*<")


@keywords_of(GraphFile)
def read_graph(options: GraphFile) -> Tables:
    """Read a GraphML or GML file, gzipped or not, as `from_networkx` reads a graph.

    `accuracy` is a table in any form that `read_tables` takes.
    """
    path, accuracy = options.path, options.accuracy
    findings = Findings()
    graph = _parse(Path(path))
    sheet = None if accuracy is None else read_sheet(Path(accuracy), "accuracy", options, findings)
    return build_network(graph, str(path), sheet, options, findings)


def _parse(path: Path) -> "nx.Graph[Any]":
    with open_bytes(path) as stream:
        is_xml = _XML.match(stream.peek(256))
        data = stream.read() if is_xml else bytes(read_utf8(stream, path, None))
    try:
        with progress(f"Parsing {path.name}"):
            return _graphml(data) if is_xml else _gml(data.decode())
    except Exception as error:  # NetworkX lets all kinds through from a malformed file.
        raise InputError(
            f"{path} cannot be read as {'GraphML' if is_xml else 'GML'}: "
            f"{shown(str(error), 200)}. Mend it, or save it again."
        ) from None


def _graphml(data: bytes) -> "nx.Graph[Any]":
    import networkx as nx

    # ElementTree, under NetworkX, loads no external entity or DTD.
    graph: nx.Graph[Any] = nx.read_graphml(io.BytesIO(data))
    for _, attributes in graph.nodes(data=True):
        attributes.update(graph.graph.get("node_default", {}) | attributes)
    for *_, attributes in graph.edges(data=True):
        attributes.update(graph.graph.get("edge_default", {}) | attributes)
    return graph


def _gml(text: str) -> "nx.Graph[Any]":
    import networkx as nx

    # Otherwise NetworkX refuses a repeated edge, which an import folds.
    if not re.search(r"\bmultigraph\s+[01]", text):
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    graph: nx.Graph[Any] = nx.parse_gml(text, label="id")
    labels = nx.get_node_attributes(graph, "label")
    if len(set(map(str, labels.values()))) < len(graph):
        return graph
    for _, attributes in graph.nodes(data=True):
        del attributes["label"]
    return nx.relabel_nodes(graph, labels)
