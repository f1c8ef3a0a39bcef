"""The Python API: the `Graph` that `connect` returns."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from os import PathLike
from typing import TYPE_CHECKING, Any, Self

from toss_neo.errors import InputError
from toss_neo.limits import CACHE_MB
from toss_neo.options import method_keywords_of, values
from toss_neo.query import Id
from toss_neo.query.request import Request, Settings
from toss_neo.results.answer import Member
from toss_neo.results.excerpt import Excerpt
from toss_neo.results.result import Result
from toss_neo.results.saved_group import Check, Repair
from toss_neo.results.sweep import Sweep, parameter_named, varied
from toss_neo.schema import STORED_FORM, Schema
from toss_neo.search import saved
from toss_neo.search.asking import ask
from toss_neo.store import groups, library, overview
from toss_neo.store.browser_query import picture
from toss_neo.store.session.cache import Cache
from toss_neo.store.session.database import Database
from toss_neo.store.session.reader import Reader, read_whole
from toss_neo.store.session.snapshot import Source

if TYPE_CHECKING:
    import pandas as pd

    from toss_neo.importers import Tables


class Graph:
    """Objects, tasks and their edges in one Neo4j database. Get one from `connect`.

    It keeps what it has fetched only while the database is unchanged, so an edit counts in the
    very next query. It is safe to share among threads. Searching and checking only read.
    """

    def __init__(
        self, database: Database, schema: Schema = STORED_FORM, cache_mb: int = CACHE_MB
    ) -> None:
        self._database = database
        self._schema = schema
        self._warnings: tuple[str, ...] = ()
        self._cache = Cache(cache_mb) if cache_mb else None

    @method_keywords_of(Request)
    def find(self, request: Request) -> Result:
        """Find the valid group that does the tasks best.

        At the time limit or on Ctrl-C it returns the best group so far, with a true upper bound.

        Raises:
            InputError: A value is impossible, or a task or an id is unknown.
            DatabaseError: The database cannot be reached, or failed.
        """
        return ask(self._source(), request)

    def sweep(
        self, tasks: Id | Iterable[Id] = (), *, vary: str, values: Iterable[float], **options: Any
    ) -> Sweep:
        """Run `find` for each of `values` of one parameter, each with the whole time limit.

        Args:
            tasks: As for `find`.
            vary: `radius`, or the name of an option that holds one number or a route's limit; or
                `need:` with a task; or `total:`, `per:`, `where:`, `link_where:` or `relay_where:`
                with a property.
            values: The values to try, in order.
            **options: The other arguments of `find`.
        """
        parameter = parameter_named(vary)
        shared = {"tasks": tasks, "explain": False, **options}
        # An iterator would be used up by the first query.
        shared = {k: list(v) if hasattr(v, "__next__") else v for k, v in shared.items()}
        values = tuple(values)
        requests = [Request.read(shared | varied(shared, parameter, value)) for value in values]
        if not requests:
            raise InputError(f"There are no values of {parameter} to try.")
        results, source = [], self._source()
        for request in requests:
            results.append(ask(source, request))
            if results[-1].stopped == "interrupted":
                break
        return Sweep(parameter=parameter, results=tuple(results), values=values[: len(results)])

    def info(self) -> dict[str, int]:
        """How many `objects`, `tasks`, `social_edges` and `accuracy_edges` there are."""
        return read_whole(self._database, self._schema, lambda reader: reader.one("counts"))

    def version(self) -> str:
        """A text that changes whenever anything is written to the database."""
        return overview.read_version(self._database)

    def tasks(self, text: str = "", *, limit: int | None = None) -> "pd.DataFrame":
        """Each `task` whose id holds `text` in any case, and how many `objects` serve it."""
        import pandas as pd

        (text,) = values.names("text", text)
        most = 2**62 if limit is None else values.whole("The limit", limit, 1, 2**62)
        rows = read_whole(
            self._database, self._schema, lambda reader: reader.rows("tasks", text=text, limit=most)
        )
        return pd.DataFrame(rows, columns=["task", "objects"])

    def properties(self) -> "pd.DataFrame":
        """Each `property` `of` objects or links, whether it is `numeric`, and a few `examples`.

        It looks at the first 10,000 objects and links, so it is quick and may miss a rare one.
        """
        import pandas as pd

        rows = read_whole(self._database, self._schema, overview.read_property_samples)
        return pd.DataFrame(rows, columns=["of", "property", "numeric", "examples"])

    def propose_schema(self, objects: str | Iterable[str] = ()) -> str:
        """The text of a schema file for this database, from its labels, types and a sample.

        Raises:
            InputError: It cannot tell which label the `objects` have, and none is given.
        """
        from toss_neo.store.mapping.proposal import propose

        return propose(self._database, values.names("objects", objects))

    def describe(self, id: Id) -> Member:
        """One object's properties, and its accuracy for every task that it can do."""
        (name,) = values.names("id", [id])
        return read_whole(
            self._database, self._schema, lambda reader: overview.read_object(reader, name)
        )

    def excerpt(
        self, around: Id | Iterable[Id] = (), *, link_where: str | Iterable[str] = ()
    ) -> Excerpt:
        """The network, to draw: all of a small one, and of a large one what is `around` some ids.

        Small is up to 10,000 objects with positions or 1,000 without, and 100,000 links. With no
        ids, a large network gives a sample of its positions. `link_where` is as for `find`.
        """
        ids, passing = values.names("around", around), values.names("link_where", link_where)
        return read_whole(
            self._database, self._schema, lambda reader: overview.read_excerpt(reader, ids, passing)
        )

    def save_group(self, name: str, result: Result) -> None:
        """Write a result's group back as `(:TossGroup {name})-[:MEMBER]->(object)`."""
        groups.save_group(self._reader(), name, result)

    def cypher_for(self, result: Result) -> str:
        """A read-only statement that shows a result's group and its routes in Neo4j Browser."""
        return picture(Reader(self._database, self._schema, now=result.now), result)

    def check_group_name(self, name: str) -> None:
        """Raise `InputError` if `save_group` would refuse this name."""
        groups.check_free(self._reader(), name)

    def saved_groups(self) -> "pd.DataFrame":
        """A row for each saved group. `linked` counts the members that are still in the graph."""
        import pandas as pd

        columns = ["name", "objective", "status", "members", "linked", "query", "saved"]
        return pd.DataFrame(groups.saved_groups(self._reader()), columns=columns)

    def show_group(self, name: str) -> Result:
        """A saved group as it is today. Its status is `feasible`, or `relaxed` if it is broken."""
        check = self.check_group(name)
        if check.result is None:
            raise InputError(f"The group {name!r} cannot be shown: {check.breaches[0].reason}")
        return check.result

    def check_group(self, name: str, *, down: Id | Iterable[Id] = ()) -> Check:
        """Whether a saved group still meets its query, if those of `down` are out of service."""
        return saved.check(self._source(), name, values.names("down", down))

    def repair_group(self, name: str, *, down: Id | Iterable[Id] = (), **settings: Any) -> Repair:
        """The valid group that keeps the most members of a saved one. Nothing is saved.

        Args:
            name: The name that the group was saved under.
            down: These objects are out of service, besides those that its query names.
            **settings: `time_limit`, `explain` or `watch`, as for `find`.
        """
        ids = values.names("down", down)
        return saved.repair(self._source(), name, ids, Settings.read(settings))

    def delete_group(self, name: str) -> None:
        """Delete a saved group. Its members stay."""
        groups.delete_group(self._reader(), name)

    def run_cypher(
        self, name: str, parameters: Mapping[str, Any] | None = None, *, objects: Iterable[Id] = ()
    ) -> list[dict[str, Any]]:
        """The rows of one of `toss_neo.cypher_files()`, which must be one that only reads.

        A parameter that is not given has the file's example value. The nodes of any `objects`
        become the parameter `nodes`.
        """
        file, ids = library.cypher_file(name), values.names("objects", objects)
        return read_whole(
            self._database,
            self._schema,
            lambda reader: library.run_file(file, reader, dict(parameters or {}), ids),
        )

    def load(self, tables: "Tables", *, replace: bool = False, merge: bool = False) -> None:
        """Import tables from `toss_neo.importers`. An existing graph needs `replace` or `merge`."""
        self._import(tables, replace=replace, merge=merge)

    def merge(self, tables: "Tables") -> dict[str, dict[str, int]]:
        """Merge as `load` does, and count what was `added`, `changed` and `removed`."""
        return self._import(tables, merge=True)

    def remove(self, ids: Id | Iterable[Id]) -> dict[str, dict[str, int]]:
        """Remove objects with their edges, and count them as `merge` does.

        Raises:
            InputError: An id is unknown. Then nothing is removed.
        """
        from toss_neo.store.writing.remove import remove_objects

        self._check_writable()
        return remove_objects(self._database, values.names("ids", ids))

    def tables(self) -> "Tables":
        """The whole graph as three data frames."""
        from toss_neo.store.export import read_tables

        return read_whole(self._database, self._schema, read_tables)

    def export(self, folder: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write the graph's tables, as `read_tables` reads them."""
        from toss_neo.importers import check_export_folder, write_tables

        check_export_folder(folder, overwrite=overwrite)  # Before the long read.
        write_tables(self.tables(), folder, overwrite=overwrite)

    def warm(self) -> None:
        """Spend a few seconds now, so that a server that has just started answers quickly later.

        It only reads: it runs a few small searches, and has the server plan the other statements.
        The first time after an install, it also compiles the search.
        """
        from toss_neo.search.warm_up import warm

        warm(self._reader(), self.find)

    def close(self) -> None:
        """Close the connections. A local server keeps running."""
        self._cache = None
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _import(self, tables: "Tables", **how: bool) -> dict[str, dict[str, int]]:
        from toss_neo.importers import Tables
        from toss_neo.store.writing.load import import_tables

        self._check_writable()
        if not isinstance(tables, Tables):
            raise InputError(
                f"load takes Tables, not a {type(tables).__name__}. Make them with "
                "read_tables, from_frames or another reader of toss_neo.importers."
            )
        return import_tables(self._database, tables, **how)

    def _check_writable(self) -> None:
        if self._schema != STORED_FORM:
            raise InputError("A mapped schema is read-only. Connect without it to import.")

    def _reader(self) -> Reader:
        return Reader(self._database, self._schema)

    def _source(self) -> Source:
        """With no cache of its own, the searches of one call still share what they fetch."""
        cache = self._cache or Cache()
        return Source(self._database, self._schema, cache, datetime.now(UTC), self._warnings)
