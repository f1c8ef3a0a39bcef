"""One reader for each kind of graph file. Each returns a `Network`."""

import re
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings
from toss_neo.importers.formats.archives import open_file
from toss_neo.importers.formats.documents.records import (
    is_json_lines,
    parse_document,
    part_of,
    read_lines,
)
from toss_neo.importers.formats.encoding import first_bytes, json_start, read_utf8, xml_stream
from toss_neo.importers.formats.networks.gexf import read_gexf
from toss_neo.importers.formats.networks.gml import read_gml
from toss_neo.importers.formats.networks.graphml import read_graphml
from toss_neo.importers.formats.networks.network import Network
from toss_neo.importers.formats.networks.node_link import apoc_rows, read_node_link
from toss_neo.importers.formats.unsupported import check_format
from toss_neo.importers.options import FileOptions as FileOptions
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.progress import progress
from toss_neo.text.files import wide_encoding as wide_encoding

_GEXF = re.compile(rb"<(?:\w+:)?gexf[\s>]")

_GML = re.compile(r"\bgraph\s*\[")


def read_network(path: Path, reading: Reading, options: Options, findings: Findings) -> Network:
    """Read a file by what it holds, whatever it is called. `reading` is that of its nodes."""
    with open_file(path, None) as (stream, name, part), progress(f"Parsing {path.name}"):
        start, reading.name, reading.sheet = first_bytes(stream), name, part or reading.sheet
        if not start:
            raise InputError(f"{name} is empty.")
        check_format(start, name, "graph")
        if start.lstrip().startswith(b"<"):
            read = read_gexf if _GEXF.search(start) else read_graphml
            network = read(xml_stream(stream, reading, findings), name, findings)
        else:
            data = read_utf8(stream, reading, findings)
            if json_start(data) is not None:
                lines = is_json_lines(data) and [*read_lines(data, name, findings).values()]
                findings.check()
                document = part_of(lines or parse_document(data, name), reading.sheet, name)
                return read_node_link(document, name, options, findings).with_text_ids(name)
            if rows := apoc_rows(data, name):
                network = read_node_link(rows, name, options, findings)
            elif _GML.search(text := data.decode()):
                network = read_gml(text, name, findings)
            else:
                raise InputError(
                    f"{name} is not GraphML, GEXF, GML or JSON. If it is a table of edges, use "
                    f"toss import tables --social {name}."
                )
    network.read_text(name)
    return network.with_text_ids(name)
