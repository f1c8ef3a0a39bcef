"""Stream the elements of an XML file.

ElementTree loads no DTD and no external entity, and Expat stops an entity that expands too far.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import IO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from toss_neo.errors import InputError
from toss_neo.importers.findings import shown
from toss_neo.limits import MAX_NESTING


@lru_cache(maxsize=1000)
def local_name(name: str) -> str:
    """A tag or an attribute without its namespace."""
    return name.rpartition("}")[2]


def elements(stream: IO[bytes], name: str, form: str) -> Iterator[tuple[Element, list[Element]]]:
    """Each element once it is whole, with those around it. Tags lose their namespace."""
    around: list[Element] = []
    events = ElementTree.iterparse(stream, ("start", "end"))
    while True:
        try:
            event, element = next(events)
        except StopIteration:
            return
        except (ElementTree.ParseError, LookupError, ValueError) as error:
            raise unreadable(name, form, shown(str(error), 200)) from None
        if event == "end":
            yield around.pop(), around
        elif len(around) == MAX_NESTING:
            raise unreadable(name, form, f"it is nested over the limit of {MAX_NESTING} levels")
        else:
            element.tag = local_name(element.tag)
            around.append(element)


def unreadable(name: str, form: str, cause: str) -> InputError:
    """The error for a file that breaks the rules of its form."""
    return InputError(f"{name} cannot be read as {form}: {cause}. Mend it, or save it again.")
