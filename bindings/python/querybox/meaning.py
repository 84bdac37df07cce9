"""What a search means, as objects to match on, rewrite and give back.

>>> from querybox import Querybox
>>> match Querybox().read("title:dune OR year:1965").meaning.root:
...     case Or([Term("title", Word(text)), _]):
...         print(text)
dune

Each class is a variant of the protocol's part `meaning`, and its name there is in `_VARIANTS`.
"""

from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

from .results import Json


class Node:
    """A part of a search."""


class Value:
    """What a term looks for."""


class Point:
    """One value of a field that has an order."""


@dataclass(frozen=True)
class Number(Point):
    text: str


@dataclass(frozen=True)
class Period(Point):
    """A year, month, day or instant, which stands for all of that time."""

    text: str


@dataclass(frozen=True)
class Relative(Point):
    """A time such as `NOW-1YEAR`."""

    text: str


@dataclass(frozen=True)
class Text(Point):
    text: str


@dataclass(frozen=True)
class End:
    point: Point
    included: bool


@dataclass(frozen=True)
class Word(Value):
    text: str


@dataclass(frozen=True)
class Phrase(Value):
    text: str
    slop: int = 0


@dataclass(frozen=True)
class Wildcard(Value):
    pattern: str


@dataclass(frozen=True)
class WildcardPhrase(Value):
    pattern: str
    slop: int = 0


@dataclass(frozen=True)
class Fuzzy(Value):
    text: str
    edits: int


@dataclass(frozen=True)
class Identifier(Value):
    scheme: str
    text: str


@dataclass(frozen=True)
class Boolean(Value):
    value: bool


@dataclass(frozen=True)
class Exists(Value):
    pass


@dataclass(frozen=True)
class Exactly(Value):
    point: Point


@dataclass(frozen=True)
class Range(Value):
    low: End | None = None
    high: End | None = None


@dataclass(frozen=True)
class All(Node):
    pass


@dataclass(frozen=True)
class Term(Node):
    """A value in the search field with the key `field`. The default field's key is empty."""

    field: str
    value: Value
    clean: str | None = None
    range: Json | None = None


@dataclass(frozen=True)
class Raw(Node):
    """A value in a field of the index, which only a queryset can name."""

    field: str
    value: Value


@dataclass(frozen=True)
class Alias(Node):
    name: str


@dataclass(frozen=True)
class List(Node):
    """Terms side by side, of which `mm` says how many must match."""

    parts: list[Node]


@dataclass(frozen=True)
class And(Node):
    parts: list[Node]


@dataclass(frozen=True)
class Or(Node):
    parts: list[Node]


@dataclass(frozen=True)
class Not(Node):
    inner: Node


@dataclass(frozen=True)
class Required(Node):
    inner: Node


@dataclass(frozen=True)
class Group(Node):
    inner: Node
    field: str = ""
    kind: str | Json = "parentheses"


@dataclass(frozen=True)
class Boost(Node):
    inner: Node
    weight: str


@dataclass(frozen=True)
class Near(Node):
    operands: list[Node]
    distance: int


@dataclass(frozen=True)
class Nested(Node):
    """The records with one child, of the nested field `field`, that meets `inner`."""

    field: str
    inner: Node


@dataclass(frozen=True)
class Meaning:
    """A whole search, with the queries of its aliases and the filters in force."""

    root: Node
    text: str | None = None
    aliases: dict[str, Node | None] = field(default_factory=dict)
    filters: list[Node] = field(default_factory=list)

    @classmethod
    def from_json(cls, data: Json) -> "Meaning":
        aliases = {it["name"]: _read(it.get("query")) for it in data.get("aliases", [])}
        return cls(_read(data["root"]), data.get("text"), aliases, _read(data.get("filters", [])))

    def to_json(self) -> Json:
        """The aliases and filters are left out, since those of the configuration always apply."""
        return {"root": _write(self.root), "text": self.text}


def _tag(kind: type) -> str:
    return "wildcard-phrase" if kind is WildcardPhrase else kind.__name__.lower()


_VARIANTS: dict[str, Any] = {
    _tag(it): it for base in (Node, Value, Point) for it in base.__subclasses__()
}
# The members that hold a variant, or an end of a range.
_TAGGED = {"value", "point", "inner", "operands"}
_ENDS = {"low", "high"}


def _read(data: Any) -> Any:
    if isinstance(data, list):
        return [_read(it) for it in data]
    if data is None or isinstance(data, str):
        return data and _VARIANTS[data]()
    [(tag, content)] = data.items()
    kind = _VARIANTS[tag]
    if len(fields(kind)) > 1:
        return kind(**_members(content))
    return kind(
        content
        if isinstance(content, str | bool) and kind not in (Not, Required)
        else _read(content)
    )


def _members(content: Json) -> Json:
    def member(name: str, it: Any) -> Any:
        if name in _ENDS:
            return it and End(**_members(it))
        return _read(it) if name in _TAGGED else it

    return {name: member(name, it) for name, it in content.items()}


def _write(it: Any) -> Any:
    if isinstance(it, list | tuple):
        return [_write(part) for part in it]
    if not is_dataclass(it):
        return it
    members = {member.name: _write(getattr(it, member.name)) for member in fields(it)}
    if isinstance(it, End):
        return members
    if len(members) == 1:
        return {_tag(type(it)): members.popitem()[1]}
    return {_tag(type(it)): members} if members else _tag(type(it))
