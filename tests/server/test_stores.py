"""The renames of a change of store, cut short after each one."""

from itertools import count
from pathlib import Path

import pytest

from toss_neo.server import stores
from toss_neo.server.home import adopt_store


class Killed(BaseException):
    pass


def make_store(root, mark):
    folders = [root / "databases" / "neo4j", root / "transactions" / "neo4j"]
    for folder, file in zip(folders, ["neostore", "neostore.transaction.db.0"], strict=True):
        folder.mkdir(parents=True)
        (folder / file).write_text(mark)
    return folders


def marks(root):
    return sorted(file.read_text() for file in root.rglob("neostore*"))


def switch_with_kills(home, monkeypatch, renames):
    """Let `switch` die after some renames, then run it again."""
    rename, done = Path.rename, count()

    def mortal(source, target):
        if next(done) == renames:
            raise Killed
        return rename(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", mortal)
        with pytest.raises(Killed):
            stores.switch(home)
    return stores.switch(home)


@pytest.mark.parametrize("renames", range(4))
@pytest.mark.parametrize("opens", [True, False])
def test_both_stores_last_until_one_is_chosen(tmp_path, monkeypatch, renames, opens):
    folders = make_store(tmp_path / "data", "old")
    stores.stage(tmp_path, make_store(tmp_path / "built", "new"), folders)
    stores.advance(tmp_path, "committed")
    assert switch_with_kills(tmp_path, monkeypatch, renames) == folders
    stores.unstage(tmp_path)
    assert marks(tmp_path) == ["new", "new", "old", "old"]

    stores.advance(tmp_path, "opened" if opens else "failed")
    if opens:
        stores.unstage(tmp_path)
    else:
        assert switch_with_kills(tmp_path, monkeypatch, renames % 2) == []
    assert marks(tmp_path) == ["new" if opens else "old"] * 2
    assert stores.can_replace(folders)


def test_folders_that_cannot_be_renamed_apart_are_not_replaced(tmp_path):
    files, logs = make_store(tmp_path, "old")
    (files / "neostore.transaction.db.0").touch()
    assert stores.can_replace([files, logs])
    assert not stores.can_replace([files, files])
    assert not stores.can_replace([files, tmp_path / "absent"])


@pytest.mark.parametrize(
    ("settings", "expected"), [("", "new"), ("server.directories.transaction.logs.root=x", "old")]
)
def test_a_store_left_by_an_earlier_version_suits_the_default_folders(tmp_path, settings, expected):
    make_store(tmp_path / "data", "old")
    make_store(tmp_path / "new-store", "new")
    (tmp_path / "settings.conf").write_text(settings)
    adopt_store(tmp_path)
    assert marks(tmp_path / "data") == [expected] * 2
