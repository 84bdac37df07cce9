"""Asks the plugin for the summary of the page's search, and keeps that for the template.

CKAN refuses parameters that it does not know, and drops all of Solr's answer but hits and facets.
No hook reaches either place, so the connection that it searches through is wrapped.
"""

from typing import Any
from urllib.parse import urlencode

from ckan.lib.search import query
from ckan.plugins import toolkit
from flask import g, has_request_context, request

# The plugin refuses a longer template, and a summary is not worth an error page.
LONGEST_LINK = 8000


class Connection:
    """Stands for pysolr's, and changes only the searches that go to querybox."""

    def __init__(self, inner: Any) -> None:
        self._inner = inner

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def search(self, *arguments: Any, **params: Any) -> Any:
        if params.get("defType") != "querybox" or not has_request_context():
            return self._inner.search(*arguments, **params)
        own = {"querybox.link": link(), "querybox.locale": toolkit.h.lang()}
        results = self._inner.search(*arguments, **{**own, **params})
        g.querybox_summary = results.raw_response.get("querybox", {}).get("summary_html")
        return results


def install() -> None:
    connect = query.make_connection
    if connect.__module__ != __name__:
        query.make_connection = lambda *given, **named: Connection(connect(*given, **named))


def link() -> str:
    """This page with another text. It keeps the facets and the order, and starts at page one."""
    kept = [pair for pair in request.args.items(multi=True) if pair[0] not in ("q", "page")]
    template = "?" + "&".join(filter(None, [urlencode(kept), "q={query}"]))
    return template if len(template) <= LONGEST_LINK else "?q={query}"


def html() -> object:
    """The plugin has escaped the searcher's text."""
    return toolkit.literal(g.get("querybox_summary") or "")
