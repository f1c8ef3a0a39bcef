"""Import a graph file."""

from pathlib import Path

from toss_neo.importers.formats import read_sheet
from toss_neo.importers.formats.networks import read_network
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.source_options import GraphFile
from toss_neo.importers.sources.networks import build_network
from toss_neo.importers.tables import Tables
from toss_neo.options import keywords_of


@keywords_of(GraphFile)
def read_graph(options: GraphFile) -> Tables:
    """Read GraphML, GEXF, GML or a JSON document of nodes and links, packed or not.

    It is read as `from_networkx` reads a graph. `accuracy` is one table or several, in any form
    that `read_tables` takes.
    """
    findings = Findings()
    name, network = read_network(Path(options.path), options, findings)
    accuracy = [read_sheet(path, "accuracy", options, findings) for path in options.accuracy]
    return build_network(network, name, accuracy, options, findings)
