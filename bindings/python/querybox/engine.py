"""A configuration, and the ways to read a search with it."""

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ._native import ConfigError, Draft, EditError, Engine
from .meaning import Meaning, Node
from .reading import Reading, exchange, well_formed, within_recursion_limit
from .results import Json


class Querybox:
    """A configuration: TOML text, the same as a mapping, or a preset. Threads may share one.

    The options of each `read` are those of the protocol, such as `field`, `style` and `locale`.
    """

    def __init__(
        self, config: str | Mapping[str, Any] | None = None, *, preset: str = "catalog"
    ) -> None:
        if config is None:
            self._source = ("preset", preset)
        elif isinstance(config, str):
            self._source = ("toml", config)
        else:
            self._source = ("json", json.dumps(dict(config)))
        self._engine = Engine(*self._source)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Querybox":
        """Reads a configuration file."""
        try:
            return cls(Path(path).read_text(encoding="utf-8"))
        except (ConfigError, UnicodeDecodeError) as error:
            raise ConfigError(f"{path}: {error}") from None

    def read(self, query: str, **options: Any) -> Reading:
        """Reads a query. Any text has a reading."""
        return Reading(self._engine, {"query": query, **options})

    def read_form(
        self, boxes: Iterable[tuple[str, str]], join: str = "and", **options: Any
    ) -> Reading:
        """Reads pairs of a key and the text of its box. An empty key is the default field."""
        listed = [{"field": field, "query": query} for field, query in boxes]
        return Reading(self._engine, {"boxes": listed, "join": join, **options})

    def read_queryset(self, queryset: Mapping[str, Any], **options: Any) -> Reading:
        """Reads a query that is written as data."""
        return Reading(self._engine, {"queryset": dict(queryset), **options})

    def read_meaning(self, meaning: Meaning | Node, **options: Any) -> Reading:
        """Reads a meaning that was built or rewritten. It is checked when it is first used."""
        whole = meaning if isinstance(meaning, Meaning) else Meaning(meaning)
        with within_recursion_limit():
            return Reading(self._engine, {"meaning": whole.to_json(), **options})

    def document(self, text: str = "") -> "Document":
        """Starts a document, which takes edits and reparses only the terms around them."""
        return Document(self._engine.draft(well_formed(text)))

    def answer(self, request: Json) -> Json:
        """Answers one request of the protocol exactly as the command does, errors too."""
        return exchange(self._engine.answer, request)

    def __getstate__(self) -> tuple[str, str]:
        return self._source

    def __setstate__(self, source: tuple[str, str]) -> None:
        self._source, self._engine = source, Engine(*source)


class Document:
    """A query that is being edited."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft

    @property
    def text(self) -> str:
        return self._draft.text()

    def edit(self, start: int, end: int, text: str) -> range:
        """Replaces `self.text[start:end]`, and gives the range that was reparsed."""
        before = self.text
        if not 0 <= start <= end <= len(before):
            raise EditError(f"{start} to {end} is no range of a text of {len(before)} characters")
        reparsed = self._draft.edit(
            len(before[:start].encode()), len(before[:end].encode()), well_formed(text)
        )
        after = self.text.encode()
        return range(*(len(after[:offset].decode()) for offset in reparsed))

    def read(self, **options: Any) -> Reading:
        """A reading that follows the text as it is edited."""
        return Reading(self._draft, options)
