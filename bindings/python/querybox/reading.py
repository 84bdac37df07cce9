"""One search, and all that can be asked of it."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ._native import Draft, Engine, Error
from .meaning import Meaning
from .results import Alternative, Diagnostic, Json, diagnostic

# Posts a request to the engine, and gives its reply.
Send = Callable[[Json], Json]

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

    def alternatives(self, send: Send, engine: str = "solr") -> list[Alternative]:
        """The searches to offer if this one finds nothing. `send` gives the engine's reply."""
        return self._counted("alternatives", send, engine)

    def conditions(self, send: Send, engine: str = "solr") -> list[Alternative]:
        """Each condition with its own count. `send` gives the engine's reply."""
        return self._counted("conditions", send, engine)

    def summary(self, send: Send | None = None, **known: Any) -> Json:
        """What a results page says of this search.

        `known` has keys of the protocol, such as `hits` and `labels`. Only if `hits` is 0 is
        `send` called, to count the alternatives.
        """
        summary: Json = self._summary("summary", send, known)
        return summary

    def summary_html(self, link: str, send: Send | None = None, **known: Any) -> str:
        """The same as HTML, whose links follow a template such as `/search?q={query}`."""
        fragment: str = self._summary("summary_html", send, {"link": link, **known})
        return fragment

    def form(self, keys: Iterable[str]) -> Json:
        """This search in a form with these keys, as `{"boxes": …, "join": …}`."""
        form: Json = self.ask("form", form=list(keys))["form"]
        return form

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

    def _summary(self, part: str, send: Send | None, known: Json) -> Any:
        if send and known.get("hits") == 0:
            options = {key: known[key] for key in ("engine", "collation") if key in known}
            known = {"reply": self._counts("alternatives", send, **options), **known}
        return self.ask(part, **known)[part]

    def _counted(self, what: str, send: Send, engine: str) -> list[Alternative]:
        reply = self._counts(what, send, engine=engine)
        found = [] if reply is None else self.ask(what, reply=reply)[what]
        return [Alternative(**alternative) for alternative in found]

    def _counts(self, what: str, send: Send, **options: Any) -> Json | None:
        answer = self.ask("counting", count=what, **options)
        if answer["counting"] is None:
            return None
        try:
            return send(answer["counting"])
        except Exception:
            if "counting_fallback" not in answer:
                raise
            return send(answer["counting_fallback"])
