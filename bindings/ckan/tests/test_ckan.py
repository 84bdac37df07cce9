"""Drives a whole CKAN through its pages and its API, whose searches are stock CKAN's."""

import html
import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request

sys.path.append(str(Path(__file__).parents[1]))
from demo import DATA, HERE, Site, free_port, open_url

TITLES = [json.loads(line)["title"] for line in (DATA / "books.jsonl").read_text().splitlines()]


def setUpModule():
    global site
    site = Site(os.environ["QUERYBOX_TEST_SOLR"], Path(os.environ["QUERYBOX_TEST_PLUGIN"]))
    unittest.addModuleCleanup(site.close)
    site.start(free_port())


def page(text, path="dataset/", url=None, headers=None, **params):
    address = f"{url or site.url}/{path}?{urlencode({'q': text, **params})}"
    return open_url(Request(address, headers=headers or {})).read().decode()


def found(text, **options):
    """The count that the page gives, and the names of the datasets on it in order."""
    body = page(text, **options)
    assert "error while searching" not in body, text
    count = re.search(r"([\d,]+) datasets? found", body)
    names = re.findall(r'href="/dataset/(book-\d+|extra[\w-]*)"', body)
    return int(count[1]) if count else 0, list(dict.fromkeys(names))


def titles(text, **options):
    return sorted(TITLES[int(name[5:])] for name in found(text, **options)[1])


def stock(text, **params):
    result = site.action("package_search", q=text, rows=20, **params)
    return result["count"], [dataset["name"] for dataset in result["results"]]


class SearchPage(unittest.TestCase):
    def test_plain_searches_keep_their_count_and_order(self):
        for number, title in enumerate(TITLES[::4]):
            text = " ".join(re.findall(r"[a-z]+", title.lower())[: 1 + number % 4]) or "war"
            self.assertEqual(found(text), stock(text), text)

    def test_titles_with_a_colon_are_found(self):
        pasted = [title for title in TITLES if ": " in title]
        self.assertEqual(len(pasted), 5)
        for title in pasted:
            self.assertIn(title, titles(title))

    def test_operators_keys_and_wildcards_work(self):
        self.assertEqual(found("hobbit OR dune")[0], stock("hobbit")[0] + stock("dune")[0])
        self.assertEqual(
            titles("title:dune NOT messiah"), [t for t in titles("dune") if "Mess" not in t]
        )
        self.assertEqual(titles("messia*"), ["Dune Messiah"])
        self.assertEqual(titles("messia*", path="organization/library"), ["Dune Messiah"])

    def test_a_half_typed_query_works_where_stock_ckan_fails(self):
        self.assertEqual(titles("dune AND (messiah OR"), ["Dune Messiah"])
        self.assertRaises(HTTPError, stock, "dune AND (messiah OR")

    def test_the_searches_of_the_user_guide_are_as_before(self):
        for text in [
            "res_format:CSV",
            "name:book-1*",
            "title:dune || tags:swe",
            "state:active dune",
        ]:
            self.assertEqual(found(text)[0], stock(text)[0], text)
            self.assertGreater(found(text)[0], 0, text)

    def test_facets_narrow_a_search_and_have_its_counts(self):
        self.assertEqual(found("dune", res_format="CSV"), stock("dune", fq="res_format:CSV"))
        counts = re.findall(r'res_format=(CSV|PDF)".*?count[^>]*>(\d+)<', page("dune"), re.S)
        expected = {name: str(stock("dune", fq=f"res_format:{name}")[0]) for name in ["CSV", "PDF"]}
        self.assertEqual(dict(counts), expected)


class Summary(unittest.TestCase):
    def test_an_empty_result_links_to_a_search_with_hits_and_keeps_the_facets(self):
        body = page("messaih <b>", res_format="CSV", page=1) + page("messaih", res_format="PDF")
        self.assertNotIn("messaih <b>", body)
        links = re.findall(
            r'<a href="(\?res_format=[^"]*q=messaih~[^"]*)"',
            page("messaih", res_format="CSV") + body,
        )
        self.assertTrue(links)
        self.assertIn(
            "Dune Messiah",
            open_url(f"{site.url}/dataset/{html.unescape(links[0])}").read().decode(),
        )

    def test_it_speaks_the_language_of_the_page_and_is_absent_where_there_is_nothing_to_say(self):
        self.assertIn('class="qb-summary" lang="sv"', page("dune (messiah", path="sv/dataset/"))
        self.assertIn("qb-summary", page("dune (messiah", path="organization/library"))
        self.assertNotIn('class="qb-summary"', page("dune") + page("") + page("name:book-1"))
        self.assertNotIn("<query-box", page("library", path="organization/"))

    def test_the_box_and_the_summary_work_in_a_browser(self):
        script = HERE.parents[1] / "web/test/applications/ckan.js"
        subprocess.run(["node", script, site.url], check=True)


class TheRestOfCkan(unittest.TestCase):
    def test_the_api_keeps_the_syntax_of_lucene(self):
        self.assertEqual(stock('name:"book-1" OR id:"book-1"'), (1, ["book-1"]))
        answer = json.loads(page("messia*", path="api/action/package_search"))
        self.assertEqual(answer["result"]["count"], 0)

    def test_a_dataset_is_created_hidden_updated_and_indexed_again(self):
        site.action(
            "package_create", name="extra", title="Quokkas", private=True, owner_org="library"
        )
        self.addCleanup(site.action, "dataset_purge", id="extra")
        for text in ["quokkas", "quok* OR nothing", "name:extra"]:
            self.assertEqual(found(text), (0, []))
            self.assertEqual(found(text, headers={"Authorization": site.token}), (1, ["extra"]))
        site.action("package_patch", id="extra", title="Wombats: a census", private=False)
        site.ckan("search-index", "clear")
        site.ckan("search-index", "rebuild")
        self.assertEqual((found("Wombats: a census"), found("quokkas")), ((1, ["extra"]), (0, [])))
        self.assertEqual(stock("")[0], len(TITLES) + 1)

    def test_compare_replays_the_log_that_ckan_leaves(self):
        found("dune OR hobbit"), stock("dune"), stock("name:book-1")
        home = json.load(open_url(f"{site.solr}/admin/info/system"))["solr_home"]
        command = [
            os.environ["QUERYBOX_COMMAND"],
            "compare",
            "--plugin",
            "--rate=0",
            "--format=json",
        ]
        places = [
            f"--url={site.solr}/ckan",
            f"--file={home}/solr.log",
            f"--config={HERE}/querybox.toml",
        ]
        ran = subprocess.run(command + places, check=False, capture_output=True, text=True)
        self.assertEqual(ran.returncode, 0, ran.stderr)
        report = json.loads(ran.stdout)
        for route in ["reached", "passed_on", "bypassed"]:
            self.assertGreater(sum(shape[route] for shape in report["shapes"]), 0, route)
        self.assertEqual([it for it in report["changes"] if it["route"] != "reached"], [])
        self.assertIn("already switched", " ".join(report["warnings"]))

    def test_an_error_names_its_cause(self):
        for solr, cause in [
            (site.create_core("bare", with_plugin=False), "no query parser named querybox"),
            (f"http://127.0.0.1:{free_port()}/solr/ckan", "Solr cannot be reached"),
        ]:
            with self.assertRaises(HTTPError) as caught:
                page("dune", url=site.serve(free_port(), CKAN_SOLR_URL=solr))
            self.assertIn(cause, html.unescape(caught.exception.read().decode()))
