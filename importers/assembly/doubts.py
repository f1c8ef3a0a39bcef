"""Doubts: evidence that a valid reading is not what its file meant.

Each check is written once, for every format. A flag or a recipe settles a doubt about a role, and
`--missing none` says that every value is meant. `cells/missing.py` doubts values that cannot be.
"""

import re
import shlex
from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from toss_neo.importers import vocabulary as words
from toss_neo.importers.assembly.describe import linked_objects, marked
from toss_neo.importers.cells.ids import loose
from toss_neo.importers.cells.missing import NOBODY
from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.reading import UNUSED
from toss_neo.importers.roles import holds_words, numbers_the_rows
from toss_neo.importers.sheet import Codes, Mask, Sheet, distinct_text, is_blank, rows_where
from toss_neo.importers.tables import ENDS, Tables
from toss_neo.importers.vocabulary import ROLES, TableName, best_matches, key
from toss_neo.text.numbers import is_number

_POSITIONS = [rank for role in words.POSITION_ROLES for rank in ROLES[role]]
_MANY_NUMBERS = 12  # More than a rating has steps.
# What is left of a record or a printed table that was cut at the wrong places.
_DEBRIS = r"""["']: |^[\[{][^\]}]*$|^[^\[{]*[\]}]$|^[-=+|: ]{3,}$|[─-╿]"""
_LEVEL = re.compile(rf"(?i)(.+?)(?::| [-\u2013] | ?[(\[]) ?(\d|(?:{'|'.join(words.LEVELS)})\b)")


def doubt_roles(sheet: Sheet, findings: Findings) -> None:
    """Look for a spare column that fits a role too, or that tells apart rows which were joined."""
    reading = sheet.reading
    if sheet.exact and not sheet.spelled:
        return
    spare = [name for name in (*reading.spare, *reading.headings(UNUSED)) if name in sheet.cells]
    if reading.form == "edges" and len(sheet.headings) > 2 and not sheet.exact:
        _doubt_ends(sheet, spare + reading.headings("quality"), findings)
    elif reading.table in ("accuracy", "reports"):
        _doubt_owner(sheet, spare, findings)
    elif reading.table == "objects" and reading.heading("id"):
        _doubt_ids(sheet, spare, findings)
    times = best_matches(spare, words.ANY_TIME)
    times += [name for name in spare if reading.column(name).type in ("date", "datetime")]
    if reading.form == "edges" and times and not reading.heading("time"):
        _doubt_history(sheet, times[0], findings)


def _codes(sheet: Sheet, *headings: str) -> pd.DataFrame:
    return pd.DataFrame(np.column_stack([distinct_text(sheet.cells[n])[0] for n in headings]))


def _told_apart(sheet: Sheet, joined: list[str], *by: str) -> Mask:
    """The rows that agree with an earlier one in the `joined` columns, but not in the others."""
    repeats = _codes(sheet, *joined).duplicated().to_numpy()
    return repeats & ~_codes(sheet, *joined, *by).duplicated().to_numpy()


def _cell(sheet: Sheet, heading: str, rows: Mask) -> str:
    return shown(sheet.cells[heading].iloc[int(rows.argmax())])


def _doubt_ends(sheet: Sheet, spare: list[str], findings: Findings) -> None:
    """The two ends of links share ids, as a rule. If not, another column may share them."""
    ends = sheet.reading.headings(*ENDS)

    def texts(heading: str) -> set[str]:
        return set(distinct_text(sheet.cells[heading])[1]) - {""}

    ids = [texts(end) for end in ends]
    for heading in spare if ids[0].isdisjoint(ids[1]) else []:
        values, is_text = texts(heading), sheet.reading.column(heading).type == "text"
        for at, role in enumerate(ENDS):
            is_named = bool(best_matches([heading], ROLES[role]))
            rivals = best_matches(spare, ROLES[ENDS[1 - at]]) if is_named and is_text else []
            shared = values & ids[1 - at].union(*map(texts, rivals))
            # Numbers meet by chance, unless they are many and most of both columns' values.
            alike = len(shared) >= max(_MANY_NUMBERS, len(values | ids[1 - at]) / 2)
            fits = is_named or alike or not all(map(is_number, shared))
            if fits and 0 < len(values) <= 4 * len(shared):
                message = (
                    f"{sheet.name}: the {role} {shown(ends[at])} shares no id with the other end, "
                    f"but {shown(heading)} does, such as {shown(min(shared))}. Say which is the "
                    f"{role}: {_flag(role, heading)} or {_flag(role, ends[at])}."
                )
                findings.doubt_column(sheet, heading, role, message)


def _doubt_owner(sheet: Sheet, spare: list[str], findings: Findings) -> None:
    """A column of finer ids, each within one object, shows that the object may be several."""
    owner, *row = sheet.reading.headings("object", "time", "task")
    # In a log only two rows of one period are joined. Elsewhere, all the rows of an object are.
    joined = [owner, *row] if sheet.reading.table == "reports" else [owner]
    for heading in spare:
        if not _could_name(sheet, heading, owner):
            continue
        named = sheet.only(~rows_where(sheet.cells[heading], is_blank))
        if named.cells.empty or _told_apart(named, [heading], owner).any():
            continue
        fix = f"Say which is the object: {_flag('object', heading)} or {_flag('object', owner)}."
        is_first = sheet.headings.index(heading) < sheet.headings.index(owner)
        if (rows := _told_apart(named, joined, heading)).any():
            message = (
                f"{named.place(int(rows.argmax()))}: the rows of {_cell(named, owner, rows)} were "
                f"taken for one object, but differ in {shown(heading)}{and_more(rows.sum())}."
            )
        elif is_first and key(owner) in ("station", "team") and words.PERSON.match(key(heading)):
            message = f"{sheet.name}: {shown(heading)} fits as the object too."
        else:
            continue
        findings.doubt_column(sheet, heading, "object", f"{message} {fix}")


def _could_name(sheet: Sheet, heading: str, owner: str) -> bool:
    if numbers_the_rows(sheet, heading) or best_matches([heading], words.ANY_TIME):
        return False
    if words.PERSON.fullmatch(key(heading)) or words.HARDWARE.fullmatch(key(heading)):
        return True
    if words.ANY_ID.fullmatch(heading):
        # A device may have an id for each task, such as that of a calibration. A person has one.
        is_person = key(owner).endswith("name") or best_matches([owner], words.OWNER_WORDS[:1])
        return bool(is_person or sheet.cells[heading].duplicated().any())
    return sheet.reading.form in ("lists", "columns") and holds_words(sheet, heading)


def _doubt_ids(sheet: Sheet, spare: list[str], findings: Findings) -> None:
    """Objects that share a device's id may be that device's readings, or its names."""
    owner, *position = sheet.reading.headings("id", *words.POSITION_ROLES)
    times = best_matches(spare, [*ROLES["time"], *words.TIME_WORDS])
    are_readings = bool(times) and words.names_a_row(owner)
    for heading in sorted(spare, key=lambda name: not words.DEVICE_ID.fullmatch(key(name))):
        is_id = words.ANY_ID.fullmatch(heading) and not best_matches([heading], words.OWNER_WORDS)
        stays = bool(are_readings and is_id and position)
        stays = stays and not _told_apart(sheet, [heading], *position).any()
        if stays or (words.DEVICE_ID if are_readings else words.HARDWARE).fullmatch(key(heading)):
            named = sheet.only(~rows_where(sheet.cells[heading], _is_no_id))
            if (rows := _told_apart(named, [heading], owner)).any():
                latest = f" {_flag('time', times[0])}, which keeps its latest row" if times else ""
                message = (
                    f"{named.place(int(rows.argmax()))}: several objects have the {shown(heading)} "
                    f"{_cell(named, heading, rows)}{and_more(rows.sum())}. If they are one, use "
                    f"{_flag('id', heading)}{latest}. If not, use {_flag('id', owner)}."
                )
                findings.doubt_column(sheet, heading, "id", message)
                return


def _is_no_id(text: str) -> bool:
    return is_blank(text) or text.strip().lower() in NOBODY


def _doubt_history(sheet: Sheet, time: str, findings: Findings) -> None:
    """Old readings of a link would pass for parallel links, and keep a dead pair linked."""
    link = sheet.reading.headings(*ENDS, "link_type")
    measures = sheet.reading.headings("quality", "distance")
    if measures := measures or best_matches(sheet.reading.spare, [words.MEASURES - {"weight"}]):
        rows = _told_apart(sheet, link, time) & _told_apart(sheet, link, *measures)
        if rows.any():
            message = (
                f"{sheet.place(int(rows.argmax()))}: a link has another {shown(measures[0])} at "
                f"another {shown(time)}, and both were kept{and_more(rows.sum())}. To keep only "
                f"the latest, use {_flag('time', time)}. To keep all, use --column time=none."
            )
            findings.doubt_column(sheet, time, "time", message)


def _flag(role: str, heading: str) -> str:
    return "--column " + shlex.quote(f"{role}={heading}")


def doubt_names(tables: Tables, listed: int, serving: list[Codes], findings: Findings) -> None:
    """Look for ids and tasks that are debris, that stand for nobody, or that are spelt twice.

    The first ids were `listed` in a table of objects, and one of accuracies named those `serving`.
    """
    ids, tasks = tables.objects["id"], pd.Series(tables.tasks)
    meant = "If it is meant, use --missing none."
    for what, names in (("id", ids), ("task", tasks)):
        if len(debris := names[names.str.contains(_DEBRIS)]):
            findings.warn(
                f"The {what} {shown(debris.iloc[0])} looks like a piece of something else"
                f"{and_more(len(debris))}. Check --delimiter, --separator and --column. {meant}"
            )
    unlisted = ids.iloc[listed:]
    for code, name in unlisted[unlisted.str.lower().isin(NOBODY)].items():
        links = sum((tables.social[end] == name).sum() for end in ENDS)
        if links > 1 and not any(code in codes for codes in serving):
            findings.warn(
                f"{shown(name)} was taken for an object, and paths through it join {links:,} "
                "others. If it stands for nobody, use --missing "
                f"{shlex.quote(name.title() if name == 'none' else name)}. {meant}"
            )
    known, stems = set(tasks), set()
    for mark in [] if findings.options.separator else [*"/;|+&,", " and "]:
        compound = tasks[tasks.str.strip(mark).str.contains(mark, regex=False)]
        parts = ([part.strip() in known for part in task.split(mark)] for task in compound)
        shares = [np.mean(found) for found in parts]
        # Names such as `Pop/Folk` beside `Folk` occur by chance, so most must be of that kind.
        if shares and np.mean(shares) >= (0.5 if mark in "/;|" else 0.75):
            findings.warn(
                f"The task {shown(compound.iloc[int(np.argmax(shares))])} holds other "
                f"tasks{and_more(len(shares))}. If it lists several, use --separator "
                f"{shlex.quote(mark)}. If not, use --separator none."
            )
    for task in tasks[tasks.str.contains(r"[^\w ]")]:
        if (level := _LEVEL.match(task)) and (level[1] in stems or not level[2].isdigit()):
            findings.warn(
                f"The task {shown(task)} seems to hold a level. Write each as {level[1]}: LEVEL in "
                f"a list, and rank any words with --levels. {meant}"
            )
            break
        stems |= {level[1]} if level else set()


def doubt_spellings(
    ids: "pd.Series[str]", listed: int, findings: Findings, *, is_part: bool
) -> None:
    """Point out `2` beside `2.0`, unless both are among the first ids, which a table `listed`.

    In a part of a graph, `2.0` may be meant for a stored `2` that no row here shows.
    """
    plain = loose(ids if listed < len(ids) else ids[:0])
    again = np.flatnonzero(plain.duplicated().to_numpy()[listed:]) + listed
    if len(again):
        first = ids[plain == plain[again[0]]].iloc[0]
        findings.warn(
            f"{shown(first)} and {shown(ids[again[0]])} are two objects, since ids are text"
            f"{and_more(len(again))}. If they are one, use --loose-ids. If they are two, list "
            "them in a table of objects."
        )
    if is_part and len(decimal := ids[ids.str.fullmatch(r"-?\d+\.0")]):
        first = decimal.iloc[0]
        findings.warn(
            f"The id {shown(first)} is not the same as a stored {shown(first[:-2])}, since ids "
            f"are text{and_more(len(decimal))}. If it should be, use --loose-ids."
        )


def warn_if_unrelated(tables: Tables, findings: Findings) -> None:
    """The tables may have been made from different lists of ids."""
    linked, serving = linked_objects(tables), marked(tables, tables.accuracy["object"])
    if linked.any() and serving.any() and not (linked & serving).any():
        findings.warn(
            f"No object with an accuracy, such as {tables.accuracy['object'].iloc[0]!r}, has a "
            f"social edge, as {tables.social['source'].iloc[0]!r} does. Check that both tables "
            "spell ids alike, and name their columns with --column if need be."
        )


def warn_if_incomplete(tables: Tables, empty: list[TableName], findings: Findings) -> None:
    """Say what a graph with no tasks or no links cannot answer, and how to get them.

    That is a doubt if a table that should hold them is `empty`, as after a failed download.
    """
    if not len(tables.tasks):
        example = next((f" such as {shown(name)}" for name in _could_be_tasks(tables.objects)), "")
        findings.warn(
            "The data holds no accuracy, so there is no task to search for yet. Use --accuracy "
            f"FILE, --task-for-all NAME, or --task NAME for a property{example}.",
            is_doubt=bool({"accuracy", "objects", "reports"} & {*empty}),
        )
    if not len(tables.social):
        findings.warn(
            "No two objects are linked, so --hops and --degree can find no group of them. Give "
            "links with --social FILE, or make them from positions with --within or --nearest.",
            is_doubt="social" in empty,
        )


def _could_be_tasks(objects: pd.DataFrame) -> Iterator[Hashable]:
    yield from (name for name, values in objects.items() if values.dtype.kind == "b")
    for name, values in objects.items():
        is_number = values.dtype.kind in "if" and not best_matches([str(name)], _POSITIONS)
        if is_number and values.dropna().between(0, 100).all():
            yield name
