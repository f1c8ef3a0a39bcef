"""Name the format of a file that a command does not read, and a way to convert it."""

import re

from toss_neo.errors import InputError

_NETWORKX = "In Python, save it with networkx.write_gml(networkx.{}, 'out.gml', str)"
_GDAL = "Convert it for --objects with GDAL: ogr2ogr -t_srs EPSG:4326 out.geojson FILE"

_XML = rb"(?s)\s*(?><!--.*?-->\s*|<[?!][^>]*>\s*)*+<(?:\w+:)?"
_AT_A_LINE = rb"(?is)(?:.*\n)?[ \t]*"
# By how its first bytes look: what a file is, and what to do with it.
_FOREIGN = {
    rb"%%MatrixMarket": ("Matrix Market", _NETWORKX.format("Graph(scipy.io.mmread('FILE'))")),
    _AT_A_LINE + rb"\*vertices +\d": ("Pajek", _NETWORKX.format("read_pajek('FILE')")),
    _AT_A_LINE + rb"p (?:edge|col|sp) +\d+ +\d+\s": (
        "DIMACS",
        "Give --social its edges: grep '^[ea] ' FILE | cut -c 3- > links.txt",
    ),
    rb'(?:\s*(?://|#).*\n)*+\s*(?:strict )?(?:di)?graph\b[\w ."]*\s*\{(?!\'|\})': (
        "Graphviz DOT",
        "Convert it with gv2gml",
    ),
    _AT_A_LINE + rb"\[(?:TITLE|JUNCTIONS)\]\s": (
        "EPANET",
        "Save its [PIPES] as CSV, and give that to --social with --column source=2 --column "
        "target=3",
    ),
    rb"(?i)nodedef>|dl\s+n ?=": ("GDF or UCINET", "Open it in Gephi, and export it as GEXF"),
    rb"\x00\x00\x27\x0a": ("a shapefile", _GDAL),
    rb"(?s)SQLite format 3\x00.{52}GP": ("a GeoPackage", _GDAL),
    rb"SQLite format 3\x00": (
        "SQLite",
        "Save a table with: sqlite3 -csv -header FILE 'select ...'",
    ),
    rb'(?s)\s*\{\s*"type"\s*:\s*"Topology"': ("TopoJSON", _GDAL),
    _XML + rb"(?:gpx|osm|FeatureCollection)\b": ("GPX, OpenStreetMap or Geography Markup", _GDAL),
    _XML + rb"(?i:html|table)\b": ("HTML", "Open it in a spreadsheet program, and save it as CSV"),
    rb"%PDF-": ("PDF", "Copy its table into a spreadsheet"),
    rb"\x89HDF|CDF[\x01\x02]": (
        "HDF5 or NetCDF",
        "Read it with pandas or xarray, and save it as CSV",
    ),
    rb"ARROW1\x00": ("Arrow", "Read it with pandas.read_feather, and save it as Parquet"),
    rb"\xfd7zXZ": ("packed with xz", "Unpack it, or use gzip or zip"),
    rb"\x28\xb5\x2f\xfd": ("packed with zstd", "Unpack it, or use gzip or zip"),
    rb"BZh\d1AY": ("packed with bzip2", "Unpack it, or use gzip or zip"),
    rb"(?s)7z\xbc\xaf|Rar!\x1a|.{257}ustar[\x00 ]": (
        "a 7z, RAR or tar archive",
        "Unpack it, or use zip",
    ),
}
# What another command reads.
_COMMANDS = {
    _XML + rb"graphml\b": ("GraphML", "graph"),
    _XML + rb"gexf\b": ("GEXF", "graph"),
    _AT_A_LINE + rb"graph\s*\[": ("GML", "graph"),
    _XML + rb"dblp\b": ("DBLP", "dblp"),
    _XML + rb"kml\b": ("KML", "tables --objects"),
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": ("a workbook", "tables"),
    rb"PAR1": ("Parquet", "tables --social"),
}


def check_format(start: bytes, name: str, command: str) -> str | None:
    """Refuse a file that `toss import COMMAND` does not read. Return its format, if that shows."""
    for pattern, (what, other) in _COMMANDS.items():
        if re.match(pattern, start):
            if other.startswith(command):
                return what
            raise InputError(f"{name} is {what}. Use toss import {other} {name}.")
    for pattern, (what, advice) in _FOREIGN.items():
        if re.match(pattern, start):
            raise InputError(
                f"{name} is {what}, which toss does not read. "
                f"{advice.replace('FILE', name.split('#')[-1])}"
            )
    if start.lstrip().startswith(b"<?xml") and command != "graph":
        raise InputError(
            f"{name} is XML of an unknown kind. Read it with pandas.read_xml, and save it as CSV."
        )
    return None
