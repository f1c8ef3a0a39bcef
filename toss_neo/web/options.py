"""How to serve. Each field of `Serving` is the one definition of such an option."""

import re
from collections.abc import Collection
from urllib.parse import urlsplit

from toss_neo.errors import InputError
from toss_neo.limits import MAX_TIME_LIMIT
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import Number, Switch, Text, Texts, Whole

USUAL_PORT = 8677
MAX_BODY_BYTES = 2**20
MAX_FILE_BYTES = 4 * 2**20
MAX_WAITING = 64
MAX_SWEEP_VALUES = 50

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"

_TILES = re.compile(r"https?://[A-Za-z0-9.-]+(:\d+)?/\S*")
_LIMITS = "Limits"


@options
class Serving(Options):
    """The flags of `toss serve`."""

    port: int | None = option(
        Whole(0, 65535, metavar="N"),
        "--port",
        default=None,
        called="The port",
        help=f"The port to listen on. The default is {USUAL_PORT} or, if that is taken, any other.",
    )
    host: str = option(
        Text(metavar="ADDRESS"),
        "--host",
        default="127.0.0.1",
        help="The address to listen on. With the default, only this computer can connect.",
    )
    open: bool = option(Switch(), "--open", default=False, help="Open the page in your browser.")
    allow_save: bool = option(
        Switch(),
        "--allow-save",
        default=False,
        help="Let the page save and delete groups. Without this the server only reads.",
    )
    allow_host: Collection[str] = option(
        Texts(metavar="NAME"),
        "--allow-host",
        default=(),
        help="Also answer to this host name, with or without a port, such as that of a proxy in "
        "front of the server.",
    )
    tiles: str | None = option(
        Text(metavar="URL"),
        "--tiles",
        default=None,
        help="Draw a base map from this tile server, in place of OpenStreetMap's. Its address "
        "holds {z}, {x} and {y}.",
    )
    tiles_credit: str | None = option(
        Text(metavar="TEXT"),
        "--tiles-credit",
        default=None,
        help="The credit that the tile server asks you to show on the map.",
    )
    jobs: int = option(
        Whole(1, 64, metavar="N"),
        "--jobs",
        default=4,
        called="--jobs",
        section=_LIMITS,
        help="How many searches run at once. The others wait.",
    )
    max_time_limit: float = option(
        Number(0.001, MAX_TIME_LIMIT, metavar="SECONDS"),
        "--max-time-limit",
        default=60.0,
        called="--max-time-limit",
        section=_LIMITS,
        help="The longest that one request may search.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        tiles = self.tiles
        if tiles and not (_TILES.fullmatch(tiles) and all(f"{{{n}}}" in tiles for n in "zxy")):
            raise InputError(
                f"Cannot read --tiles {tiles!r}. Write it as "
                "https://tiles.example.org/{z}/{x}/{y}.png."
            )

    @property
    def base_map(self) -> str:
        """The address of the tiles that the page's switch turns on."""
        return self.tiles or OPENSTREETMAP

    @property
    def tile_origin(self) -> str:
        """The one other place that the page may load from."""
        return "://".join(urlsplit(self.base_map)[:2])
