"""A result as HTML with no script and nothing to fetch. The template escapes every value."""

from functools import cache

import jinja2

from toss_neo.report import drawing, members, words
from toss_neo.results.answer import Answer


def page(result: Answer) -> str:
    """A whole document."""
    return _render("page.html", result)


def fragment(result: Answer) -> str:
    """One element, for a notebook. Its styles reach nothing outside it."""
    return _render("result.html", result)


def _render(name: str, result: Answer) -> str:
    picture = drawing.draw(result) if result.members else None
    columns = members.member_columns(result)
    return _templates().get_template(name).render(result=result, picture=picture, columns=columns)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("toss_neo.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"words": words, "width": drawing.WIDTH, "height": drawing.HEIGHT}
    templates.filters["figure"] = words.figure
    return templates
