"""Zip archives, as a folder and as one file."""

import gzip

import pytest

from tests.importers.formats.workbooks import xlsx, zipped
from tests.importers.helpers import ACCURACY, GRAPH, OBJECTS, SOCIAL, graph_of, refusal, write
from toss_neo.importers import read_tables, write_tables
from toss_neo.importers.formats import archives


def test_an_archive_is_a_folder(tmp_path):
    members = {
        "site/nodes.csv": OBJECTS,
        "site/links.csv.gz": gzip.compress(SOCIAL.encode()),
        "site/accuracy.xlsx": xlsx(Data=[line.split(",") for line in ACCURACY.splitlines()]),
        "__MACOSX/site/links.csv": "junk",
    }
    (tmp_path / "site.zip").write_bytes(zipped(members))
    assert graph_of(read_tables(tmp_path / "site.zip")) == GRAPH
    sheet = f"{tmp_path}/site.zip#site/accuracy.xlsx#Data"
    assert graph_of(read_tables(write(tmp_path), accuracy=sheet)) == GRAPH


def test_the_file_in_an_archive_is_found_or_chosen(tmp_path):
    write(tmp_path, social=zipped({"export.csv": SOCIAL, "README.txt": "Synthetic."}))
    assert graph_of(read_tables(tmp_path)) == GRAPH
    write(tmp_path, social=zipped({"a.csv": SOCIAL, "b.csv": "from,to\nd1,d9\n"}))
    assert "holds 'a.csv', 'b.csv'. Choose one with --social" in refusal(tmp_path)
    assert "social.csv#b.csv, line 2" in refusal(tmp_path, social=f"{tmp_path}/social.csv#b.csv")


def test_a_zipped_export_is_still_read_by_its_manifest(tmp_path):
    tables = read_tables(write(tmp_path, objects=OBJECTS + "=odd,Sum,1\n"))
    write_tables(tables, tmp_path / "out")
    members = {f"out/{path.name}": path.read_bytes() for path in (tmp_path / "out").iterdir()}
    (tmp_path / "out.zip").write_bytes(zipped(members))
    assert graph_of(read_tables(tmp_path / "out.zip")) == graph_of(tables)


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a.csv": SOCIAL * 100_000}),
        zipped({"a.csv.gz": gzip.compress(SOCIAL.encode() * 100_000)}),
        zipped({"[Content_Types].xml": SOCIAL * 100_000}),
    ],
    ids=["zip", "gzip in zip", "workbook"],
)
def test_the_unpacked_size_has_a_limit(tmp_path, monkeypatch, content):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 2**20)
    assert "unpacks to over the limit of 1 MiB" in refusal(write(tmp_path, social=content))


def test_an_archive_that_understates_its_size_is_damaged(tmp_path):
    content = zipped({"a.csv": SOCIAL * 1000})
    size = (len(SOCIAL) * 1000).to_bytes(4, "little")
    write(tmp_path, social=content.replace(size, len(SOCIAL).to_bytes(4, "little")))
    assert "Bad CRC" in refusal(tmp_path)
