"""The places that a question names, as the server reads them, for the map to draw."""

from contextlib import suppress

from pydantic import BaseModel

from toss_neo import InputError
from toss_neo.positions import Position
from toss_neo.query.sites import Polygon, Site
from toss_neo.web.form import OPTIONS, Form, keywords_in
from toss_neo.web.site_files import SiteFile, SiteFiles, file_name


class Shapes(BaseModel):
    """What cannot be read is left out, and the question's answer says why.

    A site is a latitude and a longitude, or x and y. A ring's corners are as in GeoJSON.
    `file` says whether the sites are a file's, and `read` whether they could be read.
    """

    near: tuple[float, float, float] | None
    area: tuple[float, float, float] | None
    rings: list[tuple[Position, ...]]
    sites: list[Position]
    names: list[str | None]
    label: str
    file: bool
    read: bool
    warnings: list[str]


def shapes_of(form: Form, files: SiteFiles) -> Shapes:
    """The shapes of a form, however incomplete the rest of it is."""
    circles, found = dict.fromkeys(["near", "area"]), SiteFile(())
    for name in circles:
        with suppress(InputError):
            given = keywords_in({name: form.get(name, [])})
            circles[name] = OPTIONS[name].checked(given.get(name))
    text = "".join(form.get("sites", [])[-1:])
    with suppress(InputError):
        if file_name(text) is not None:
            found = files.read(text, None)
        elif text:
            found = SiteFile(OPTIONS["sites"].checked(keywords_in({"sites": [text]})["sites"]))
    sites = [one for one in found.places if isinstance(one, Site)]
    polygons = [one for one in found.places if isinstance(one, Polygon)]
    counts = {"site": len(sites), "polygon": len(polygons)}
    counted = " and ".join(f"{n:,} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n)
    return Shapes(
        **circles,
        rings=[ring for polygon in polygons for ring in polygon.rings],
        sites=[site[:2] for site in sites],
        names=[site.name for site in sites],
        label=": ".join(filter(None, [file_name(text), counted or "not read"])) if text else "",
        file=bool(file_name(text)),
        read=bool(found.places or not text),
        warnings=list(found.warnings),
    )
