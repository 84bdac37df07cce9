"""Sends the text of the search page to the querybox plugin in Solr, and shows its summary."""

import logging
import re
from collections.abc import Callable
from typing import Any

from ckan import plugins
from ckan.lib.search import SearchError, SolrConnectionError
from ckan.lib.search.query import QUERY_FIELDS
from ckan.plugins import toolkit
from flask import g, has_request_context, request

from . import summary

Json = dict[str, Any]

# The views with a search box for datasets: the search page, an organization's and a group's.
VIEWS = {"search", "read", "bulk_process"}
# CKAN sets these itself, but only for a text with no colon.
DISMAX = {"qf": QUERY_FIELDS, "mm": "2<-1 5<80%", "tie": "0.1"}

log = logging.getLogger(__name__)


class QueryboxPlugin(plugins.SingletonPlugin):
    plugins.implements(plugins.IPackageController, inherit=True)
    plugins.implements(plugins.IActions)
    plugins.implements(plugins.IConfigurer)
    plugins.implements(plugins.IConfigDeclaration)
    plugins.implements(plugins.ITemplateHelpers)

    def update_config(self, config: Json) -> None:
        toolkit.add_template_directory(config, "templates")
        summary.install()

    def declare_config_options(self, declaration: Any, key: Any) -> None:
        declaration.declare(key.ckanext.querybox.assets).set_description(
            "The URL of a folder with the files of the search box, and your querybox.toml."
        )

    def get_helpers(self) -> dict[str, Callable[[], object]]:
        return {"querybox_summary": summary.html, "querybox_assets": assets}

    def before_dataset_search(self, search_params: Json) -> Json:
        if not is_from_the_search_box(search_params):
            return search_params
        g.querybox_was_asked = True
        return {**DISMAX, **search_params, "defType": "querybox"}

    def get_actions(self) -> dict[str, Callable[..., Json]]:
        return {"package_search": package_search}


def assets() -> str:
    return str(toolkit.config.get("ckanext.querybox.assets") or "").rstrip("/")


def is_from_the_search_box(search_params: Json) -> bool:
    """A query that CKAN, its API's users or another extension wrote is in Lucene's syntax."""
    if not has_request_context() or request.blueprint == "api":
        return False
    typed = request.args.get("q", "")
    return (
        (request.endpoint or "").rpartition(".")[2] in VIEWS
        and bool(typed.strip())
        and search_params.get("q") == typed
        and search_params.get("defType", "dismax") in ("dismax", "edismax")
    )


@toolkit.chained_action
@toolkit.side_effect_free
def package_search(search: Callable[[Json, Json], Json], context: Json, data_dict: Json) -> Json:
    try:
        return search(context, data_dict)
    except (SearchError, SolrConnectionError) as error:
        cause = has_request_context() and g.get("querybox_was_asked") and cause_of(error)
        if cause:
            log.error("%s %s", cause, error)
            toolkit.abort(503, cause)
        raise


def cause_of(error: Exception) -> str | None:
    """What to tell the site's owner, where CKAN's page would only say that something failed."""
    if isinstance(error, SolrConnectionError):
        return "Solr cannot be reached."
    if re.search(r"(invalid|Unknown) query parser \W*querybox", str(error)):
        return "Solr has no query parser named querybox. Install its plugin in CKAN's core."
    return None
