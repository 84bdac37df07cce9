"""One search, and all that can be asked of it."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ._native import Draft, Engine, Error
from .meaning import Meaning
from .results import Alternative, Diagnostic, Json, diagnostic

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_decode = json.JSONDecoder().raw_decode
# With no keys but these, a request is made without the protocol, whose JSON costs the most.
_DIRECT = {"query", "field", "locale"}
_SURROGATE = re.compile("[\ud800-\udfff]")


class RequestError(Error):
    """The request itself is bad, as with an unknown field. A broken query gets diagnostics."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code, *self.args), self.__dict__


class Refused(Error):
    """There is no request for this search. Its `diagnostics` say why."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(next((it.message for it in diagnostics if it.severity == "error"), ""))
        self.diagnostics = diagnostics

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.diagnostics,), self.__dict__


def well_formed(text: str) -> str:
    """`text` with a replacement character for each half of a surrogate pair."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


@contextmanager
def within_recursion_limit() -> Iterator[None]:
    """A query may nest deeper than Python's default limit lets its meaning be walked."""
    try:
        yield
    except RecursionError:
        raise RequestError(
            "too-deep",
            "this meaning nests deeper than Python's recursion limit allows; "
            "lower limits.depth, or call sys.setrecursionlimit",
        ) from None


def exchange(answer: Callable[[str], str], request: Json) -> Json:
    data: Json = _decode(answer(well_formed(_encode(request))))[0]
    return data


class Reading:
    """What a query, a form, a queryset or a meaning means."""

    __slots__ = ("_native", "_request")

    def __init__(self, native: Engine | Draft, request: Json) -> None:
        self._native = native
        self._request = request

    def ask(self, *parts: str, **options: Any) -> Json:
        """Any parts of the protocol's answer."""
        answer = exchange(
            self._native.answer, {"offsets": "chars", **self._request, "parts": parts, **options}
        )
        if "error" in answer:
            raise RequestError(**answer["error"])
        return answer

    def solr(self) -> Json:
        """`{"params": …}` to post as a form, or in the JSON style `{"json": …}`."""
        return self._request_for("solr")

    def opensearch(self) -> Json:
        """The body to post to `_search`."""
        return self._request_for("opensearch")

    def fallback(self, engine: str = "solr") -> Json | None:
        """What to send if the engine refuses the first request. Most searches need none."""
        request: Json | None = self.ask("fallback", engine=engine)["fallback"]
        return request

    def alternatives(self, send: Callable[[Json], Json], engine: str = "solr") -> list[Alternative]:
        """The searches to offer if this one finds nothing. `send` gives the engine's reply."""
        return self._counted("alternatives", send, engine)

    def conditions(self, send: Callable[[Json], Json], engine: str = "solr") -> list[Alternative]:
        """Each condition with its own count. `send` gives the engine's reply."""
        return self._counted("conditions", send, engine)

    def completions(self, cursor: int) -> Json:
        """What may be typed at `cursor`."""
        completions: Json = self.ask("completions", cursor=cursor)["completions"]
        return completions

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [diagnostic(it) for it in self.ask("diagnostics")["diagnostics"]]

    @property
    def meaning(self) -> Meaning | None:
        with within_recursion_limit():
            data = self.ask("meaning")["meaning"]
            return None if data is None else Meaning.from_json(data)

    @property
    def canonical(self) -> str | None:
        """Query text with the same meaning."""
        return self._text("reading")

    @property
    def explanation(self) -> str | None:
        return self._text("explanation")

    @property
    def fixed(self) -> str | None:
        """The query with the fixes made that need no one to choose."""
        return self._text("fixed")

    @property
    def html(self) -> str | None:
        """The query in colour, with its text escaped."""
        return self._text("html")

    def _text(self, part: str) -> str | None:
        text: str | None = self.ask(part)[part]
        return text

    def _request_for(self, engine: str) -> Json:
        native, given = self._native, self._request
        request: Json | None = None
        if isinstance(native, Engine) and given.keys() <= _DIRECT:
            request = native.request(engine, given.get("query"), given.get("field", ""))
        request = request or self.ask(engine)[engine]
        if request is None:
            raise Refused(
                [diagnostic(it) for it in self.ask("diagnostics", engine=engine)["diagnostics"]]
            )
        return request

    def _counted(self, what: str, send: Callable[[Json], Json], engine: str) -> list[Alternative]:
        answer = self.ask("counting", count=what, engine=engine)
        if answer["counting"] is None:
            return []
        try:
            reply = send(answer["counting"])
        except Exception:
            if "counting_fallback" not in answer:
                raise
            reply = send(answer["counting_fallback"])
        return [Alternative(**it) for it in self.ask(what, reply=reply)[what]]
