"""What one command makes: tables and figures, and for a report also headings and prose."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from dswind.page.figure import Figure
from dswind.page.table import Table


class Heading(NamedTuple):
    text: str


class Prose(NamedTuple):
    text: str
    lead: str = ""  # set in bold before the text
    verbatim: bool = False


class Cover(NamedTuple):
    """A report's first page, which also takes the document's first table."""

    title: str
    author: str
    date: str


Part: TypeAlias = Table | Figure | Heading | Prose


@dataclass(frozen=True)
class Document:
    name: str  # the start of a file name
    parts: Sequence[Part]
    cover: Cover | None = None
    exports: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)  # by file suffix

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]

    @property
    def figures(self) -> list[Figure]:
        return [part for part in self.parts if isinstance(part, Figure)]

    @property
    def shown(self) -> list[Part]:
        return [part for part in self.parts if not isinstance(part, Table) or part.shown]

    @property
    def title(self) -> str:
        titled = (part.title for part in self.parts if isinstance(part, Table | Figure))
        return self.cover.title if self.cover else next(titled, self.name)

    @property
    def cautions(self) -> list[str]:
        bases = (part.basis for part in self.parts if isinstance(part, Table | Figure))
        return list(dict.fromkeys(text for basis in bases for text in basis.cautions))
