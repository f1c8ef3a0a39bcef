"""The words that people use for the tables and their columns."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

TableName = Literal["objects", "social", "accuracy", "reports"]

_THINGS = ["object", "device", "node", "station", "sensor", "mote", "author", "team", "member"]
_THINGS += ["entity"]
_PEOPLE = ["person", "employee", "user", "worker", "staff", "volunteer", "student", "expert"]
_SKILLS = ["task", "skill", "capability", "service", "measurement", "term"]
_LINK_TYPES = {"type", "kind", "radio", "medium", "technology", "protocol", "interface", "channel"}
_LINK_TYPES |= {"band", "frequency", "layer", "network", "relation", "transport", "radiotype"}
_LINK_TYPES |= {"line", "route", "vlan", "ssid", "circuit"}
NEIGHBOURS = {"neighbours", "neighbors", "adjacent", "adjacency", "peers", "friends", "connections"}
NEIGHBOURS |= {"targets", "connectedto", "linkedto", "linksto"}


def _with_id(words: Iterable[str]) -> set[str]:
    return {word + ending for word in words for ending in ("", "id")}


def _named(words: Iterable[str]) -> set[str]:
    return {word + "name" for word in words}


def _end(words: list[str], *marks: str) -> set[str]:
    """Words for one end of an edge: `from`, `from_device`, `device_a`, `node1` and their like."""
    pairs = [word + thing for word in words for thing in ["", *_THINGS]]
    return _with_id(
        pairs + [thing + mark for thing in ["id", *_THINGS, *_PEOPLE] for mark in marks]
    )


# For each role a column can play, its headings from the surest to the least sure.
ROLES: dict[str, list[set[str]]] = {
    "id": [{"id"}, _with_id(_THINGS) | {"identifier"}, _named(_THINGS)],
    "latitude": [{"latitude"}, {"lat"}],
    "longitude": [{"longitude"}, {"lon", "lng", "long"}],
    "x": [{"x"}, {"easting"}],
    "y": [{"y"}, {"northing"}],
    "hemisphere": [],
    "source": [{"source"}, _end(["source", "src", "from", "start", "sender"], "1", "a")],
    "target": [
        {"target"},
        _end(["target", "dst", "destination", "to", "end", "receiver"], "2", "b"),
        NEIGHBOURS,
    ],
    "quality": [
        {"quality"},
        {"linkquality", "probability", "prr", "rssi", "lqi", "tq"},
        {"weight"},
    ],
    "distance": [
        {"distance"},
        {"dist", "distancekm", "distancem", "km", "metres", "meters", "miles", "length"},
        {"cost", "etx", "metric", "latency"},
        {"weight"},
    ],
    "link_type": [_LINK_TYPES | {f"link{word}" for word in _LINK_TYPES}],
    "direction": [{"directed", "isdirected", "type", "edgetype", "direction"}],
    "object": [{"object"}, _with_id(_THINGS), _named(_THINGS), {"id"}],
    "task": [{"task"}, _with_id(_SKILLS), _named(_SKILLS)],
    "accuracy": [{"accuracy"}, {"weight", "score", "proficiency", "reliability"}, {"value"}],
    "time": [{"time"}, {"date", "day", "datetime", "timestamp", "epoch", "period"}],
    "value": [{"value"}, {"val", "reading", "result", "datavalue", "obsvalue", "concentration"}],
}

# Headings that take a role only where the table's form needs it and no surer heading has it.
_PLACES = ["location", "site", "router", "gateway", "host", "machine", "robot", "asset"]
_PARAMETERS = ["parameter", "metric", "variable", "element", "quantity", "pollutant", "datatype"]
OWNER_WORDS = [
    _with_id(_PEOPLE) | _named(_PEOPLE) | {"name", "fullname"},
    _with_id(_PLACES) | _named(_PLACES),
]
LEVEL_WORDS = [
    {"level", "skilllevel", "rating", "stars", "grade", "confidence", "precision", "quality"}
]
TASK_LIST_WORDS = [{"tasks", "skills"}, {"capabilities", "services", "competencies", "expertise"}]
PARAMETER_WORDS = [
    *ROLES["task"],
    _with_id(_PARAMETERS) | _named(_PARAMETERS) | {word + "code" for word in _PARAMETERS},
]
TIME_WORDS = [
    {"utc", "dateutc", "datetimeutc", "timeutc", "timestamputc", "ts", "unixtime"},
    {"createdat", "recordedat", "receivedat", "measuredat", "observedat", "reportedat"},
    {"lastchanged", "lastupdated"},
    {"local", "datelocal", "datetimelocal", "localtime", "week", "month"},
]
TIME_PARTS = [{"year", "month", "day", "date", "hour", "minute", "time"}]
ANY_TIME = [set().union(*ROLES["time"], *TIME_WORDS, *TIME_PARTS)]
MEASURES = set().union(*ROLES["quality"], *ROLES["distance"], {"snr", "signal"})
# Headings for what a maker stamps on a device, for a device's id, for a person's, and for any.
HARDWARE = re.compile(r"(?:mac|ieee|(?:dev)?eui(?:64)?|imei|serial)(?:addr|address|no|number)?")
DEVICE_ID = re.compile(rf"(?:device|node|sensor|station|mote)(?:id)?|{HARDWARE.pattern}")
PERSON = re.compile(
    rf"(?:{'|'.join(_PEOPLE + _THINGS)})(?:name|id|no|code)?|(?:full|last|sur)?name"
)
ANY_ID = re.compile(
    rf"(?i:(?!{'|'.join(_SKILLS)})(?:.*[\W_])?(?:id|no|nr)\.?|.*(?:number|nummer|mail|login|badge))|.*[a-z](?:I[Dd]|No)"
)
MEASURED = re.compile(
    r"rain|snow|sn(?:w|d)|pre?ci?p|temp|t(?:min|max|avg)|wind|gust|humid|pressure|solar|flow|pm\d|co2",
    re.IGNORECASE,
)
LEVELS = "novice beginner basic low elementary fair intermediate medium good competent".split()  # noqa: SIM905
LEVELS += ["proficient", "high", "advanced", "fluent", "excellent", "expert", "master", "native"]
_ROW_WORDS = ["row", "record", "reading", "entry", "log", "message", "msg", "event", "sample"]
_ROW_NUMBER = re.compile(
    rf"(?:{'|'.join(_ROW_WORDS)}|measurement|observation|report)(?:id|no|number)"
    r"|row|u?u?id|guid|pk|index|idx|no|nr|seq(?:uence)?(?:no|number)?|column1|unnamed0|"
)

POSITION_ROLES = ("latitude", "longitude", "x", "y")
ROLES_OF: dict[TableName, list[str]] = {
    "objects": ["id", "latitude", "longitude", "x", "y"],
    "social": ["source", "target", "quality"],
    "accuracy": ["object", "task", "accuracy"],
    "reports": ["object", "time"],
}

# What a file in a folder, or a sheet in a workbook, may be called.
TABLE_NAMES: dict[TableName, list[set[str]]] = {
    "objects": [{"objects"}, {"object", "devices", "nodes", "stations", "sensors"}],
    "social": [{"social"}, {"socialedges", "sociallinks", "edges", "links"}],
    "accuracy": [{"accuracy"}, {"accuracies", "accuracyedges", "skills", "weights"}],
    "reports": [{"reports"}],
}

PERCENT = re.compile(r"%|(?<![a-z])(?:percent|pct)\b", re.IGNORECASE)
_IGNORED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|[\s_\-.:#*\ufeff]")


def key(heading: str) -> str:
    """A heading without what varies from one person to the next.

    >>> key(" Device ID "), key("Accuracy (%)")
    ('deviceid', 'accuracy')
    """
    return _IGNORED.sub("", PERCENT.sub("", unicodedata.normalize("NFKC", heading).casefold()))


def best_matches(names: Iterable[str], ranks: list[set[str]]) -> list[str]:
    """The names that match the surest rank that any of them matches."""
    keys = {name: key(name) for name in names}
    for words in ranks:
        if found := [name for name, word in keys.items() if word in words]:
            return found
    return []


def names_a_row(heading: str) -> bool:
    """Whether a heading is one for row numbers, such as `#`, `id` or `Unnamed: 0`."""
    return bool(_ROW_NUMBER.fullmatch(key(heading)))


def plain_name(heading: str) -> str:
    """`ELEVATION` and `Wind Speed` as they are typed in a query. `firstSeen` is left alone."""
    words = re.findall(r"[^\W_]+", heading)
    is_styled = all(word.isupper() or word[1:] == word[1:].lower() for word in words)
    return "_".join((heading.lower() if is_styled else heading).split())
