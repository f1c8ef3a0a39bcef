"""Load the files of `cypher/`, rewritten for a schema.

Each file is written against the stored form, so that it runs as it is. Cypher takes no parameter
for a label, a type or the length of a path, so those are rewritten here; every value is a
parameter.
"""

import re
from functools import cache, lru_cache
from importlib.resources import files

from toss_neo.schema import Schema

STORED_FORM = Schema()

_COMMENT = re.compile(r"^\s*//.*\n", re.MULTILINE)
_HOPS = re.compile(r"\d+(?= /\* hops \*/)")
# An id is a task's when its variable is called `task`, and an object's otherwise.
_NAME = re.compile(r":(?:SIoTObject|Task|SOCIAL|ACCURACY)\b|(?:\btask)?\.id\b|\.weight\b")


@cache
def source(name: str) -> str:
    """The text of a file, such as `tau_filter` or `import/stage_objects`, with its header."""
    return files("toss_neo.cypher").joinpath(f"{name}.cypher").read_text(encoding="utf-8")


def rewrite(text: str, schema: Schema = STORED_FORM, hops: int | None = None) -> str:
    """Put the schema's names in `text`, and `hops` for each number marked `/* hops */`."""
    if hops is not None:
        text = _HOPS.sub(str(int(hops)), text)
    names = {
        ":SIoTObject": f":{quote(schema.object_label)}",
        ":Task": f":{quote(schema.task_label)}",
        ":SOCIAL": ":" + "|".join(map(quote, schema.social_types)),
        ":ACCURACY": f":{quote(schema.accuracy_type)}",
        "task.id": f"task.{quote(schema.task_id)}",
        ".id": f".{quote(schema.object_id)}",
        ".weight": f".{quote(schema.weight)}",
    }
    # One pass, so that a name which looks like another is not rewritten twice.
    return text if schema == STORED_FORM else _NAME.sub(lambda found: names[found[0]], text)


@lru_cache(maxsize=512)
def statement(name: str, schema: Schema = STORED_FORM, hops: int | None = None) -> str:
    """What is sent to the server for a file."""
    return rewrite(_COMMENT.sub("", source(name)), schema, hops)


def quote(name: str) -> str:
    r"""Escape a label, a type or a property key.

    Cypher decodes `\u0060` to a backtick before it parses, so a backslash is itself written as
    such an escape, and is decoded only once.

    >>> quote("a`b")
    '`a``b`'
    """
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"
