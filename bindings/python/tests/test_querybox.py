import doctest
import json
import os
import pickle
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import querybox
from querybox import ConfigError, EditError, Querybox, Refused, RequestError
from querybox.meaning import And, End, Meaning, Not, Number, Range, Term, Word

SOLR = os.environ.get("QUERYBOX_TEST_SOLR")
OPENSEARCH = os.environ.get("QUERYBOX_TEST_OPENSEARCH")
EXCHANGES = os.environ.get("QUERYBOX_TEST_EXCHANGES")
CONFIG = Path(__file__).parents[3] / "test-data/stored/config.toml"
open_url = build_opener(ProxyHandler({})).open


def load_tests(loader, tests, pattern):
    tests.addTests(doctest.DocTestSuite(it) for it in (querybox, querybox.meaning))
    tests.addTest(doctest.DocFileSuite("../../../docs/python.md", encoding="utf-8"))
    return tests


def to_solr(request):
    with open_url(
        f"{SOLR}/catalog/select", urlencode(request["params"], doseq=True).encode()
    ) as reply:
        return json.load(reply)


def to_opensearch(body):
    headers = {"Content-Type": "application/json"}
    with open_url(
        Request(f"{OPENSEARCH}/catalog/_search", json.dumps(body).encode(), headers)
    ) as reply:
        return json.load(reply)


class QueryboxTest(unittest.TestCase):
    @unittest.skipUnless(
        EXCHANGES, "needs the answers that `cargo xtask test` gets from the command"
    )
    def test_answers_equal_the_commands_on_many_threads(self):
        box = pickle.loads(pickle.dumps(Querybox.load(CONFIG)))
        lines = [json.loads(it) for it in Path(EXCHANGES).read_bytes().splitlines()]
        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(list(pool.map(box.answer, lines[::2])), lines[1::2])
        meanings = [it for it in lines[1::2] if it.get("meaning") and it["solr"]]
        self.assertGreater(len(meanings), 1000)
        for answer in meanings:
            again = box.read_meaning(Meaning.from_json(answer["meaning"]))
            as_json = box.answer({"meaning": answer["meaning"], "parts": ["meaning"]})
            self.assertEqual(again.ask("meaning"), as_json)

    def test_a_direct_request_is_that_of_the_protocol(self):
        box, pieces = (
            Querybox(),
            ["moss", " ", " OR ", "-", "title:", "year>", "1990", '"', "(", "*", "é\ud800"],
        )
        for seed in range(3000):
            random = Random(seed)
            reading = box.read(
                "".join(random.choices(pieces, k=8)), field=random.choice(["", "au", None])
            )
            direct = {"solr": reading.solr(), "opensearch": reading.opensearch()}
            self.assertEqual(direct, reading.ask("solr", "opensearch"))
        self.assertRaises(RequestError, box.read("moss", field="titel").solr)
        self.assertRaises(RequestError, box.read(5).solr)

    def test_a_meaning_too_deep_for_python_gets_an_error_of_ours(self):
        box, built = Querybox(), Term("", Word("moss"))
        reading = box.read("a OR b AND c d (" * 127 + "z" + ")^2" * 127)
        self.assertRaisesRegex(RequestError, "recursion limit", lambda: reading.meaning)
        self.assertIsNotNone(reading.canonical)
        for _ in range(2000):
            built = Not(built)
        self.assertRaisesRegex(RequestError, "recursion limit", box.read_meaning, built)

    def test_errors_cross_to_another_process(self):
        box = Querybox()
        for reading in [box.read("a AND", strict=True), box.read("a", field="titel")]:
            with self.assertRaises((Refused, RequestError)) as caught:
                reading.solr()
            sent, got = caught.exception, pickle.loads(pickle.dumps(caught.exception))
            self.assertEqual((type(got), str(got), vars(got)), (type(sent), str(sent), vars(sent)))

    def test_the_deepest_query_is_read_on_a_small_stack(self):
        texts = [unit * 127 + "z" for unit in ["(", "-a(", "a OR b AND c d ("]]
        box = Querybox()

        def read(text):
            parts = ["solr", "opensearch", "explanation", "fixed", "counting", "nodes"]
            document = box.document(text)
            document.edit(0, 0, "(")
            return box.read(text).ask(*parts), document.read().canonical

        usual = threading.stack_size(128 << 10)
        try:
            with ThreadPoolExecutor(1) as small:
                self.assertEqual(list(small.map(read, texts)), [read(text) for text in texts])
                self.assertIn("params", small.submit(box.read(texts[0]).solr).result())
        finally:
            threading.stack_size(usual)

    def test_offsets_count_characters(self):
        text = "😀é\ud800 titel:moss"
        [found] = Querybox().read(text, locale="sv").diagnostics
        self.assertEqual(
            (text[found.start : found.end], found.fixes[0].apply(text)),
            ("titel", "😀é\ud800 title:moss"),
        )

    def test_a_meaning_is_built_and_checked(self):
        box = Querybox({"fields": {"title": {}, "year": {"type": "integer"}}})
        built = And([Term("title", Word("OR")), Term("year", Range(End(Number("1990"), True)))])
        self.assertEqual(box.read_meaning(built).canonical, "title:\\OR AND year>=1990")
        with self.assertRaisesRegex(RequestError, "secret"):
            box.read_meaning(Term("secret", Word("x"))).solr()

    def test_a_document_takes_edits(self):
        document = Querybox().document("😀 title:du AND")
        self.assertIn(9, document.edit(10, 14, "ne"))
        self.assertEqual((document.text, document.read().diagnostics), ("😀 title:dune", []))
        with self.assertRaises(EditError):
            document.edit(5, 99, "")

    def test_errors_name_their_cause(self):
        with self.assertRaisesRegex(ConfigError, "line 2.*did you mean `fields`"):
            Querybox("\n[feilds]")
        with self.assertRaises(Refused) as caught:
            Querybox().read("a AND", strict=True).solr()
        self.assertEqual(caught.exception.diagnostics[0].code, "missing-operand")

    @unittest.skipUnless(SOLR, "needs Solr")
    def test_a_search_on_solr(self):
        form = Querybox().read_form([("title", "dune"), ("year", "<1970")])
        self.assertEqual(to_solr(form.solr())["response"]["numFound"], 2)
        self.assertEqual(Querybox().read("dune year:1066").alternatives(to_solr)[0].query, "dune")

    @unittest.skipUnless(SOLR, "needs Solr")
    def test_the_summary_counts_alternatives_only_for_an_empty_result(self):
        reading = Querybox().read("dune year:1066")
        self.assertIn("(6 results)", reading.summary_html("?q={query}", to_solr, hits=0))
        self.assertEqual(reading.summary(self.fail, hits=2)["conditions"][1]["without"], "dune")
        self.assertEqual(reading.form(["year"])["boxes"][0], {"field": "year", "query": "1066"})

    @unittest.skipUnless(OPENSEARCH, "needs OpenSearch")
    def test_a_search_on_opensearch(self):
        reading = Querybox().read("dune year<1970")
        self.assertEqual(to_opensearch(reading.opensearch())["hits"]["total"]["value"], 2)
        self.assertEqual([it.count for it in reading.conditions(to_opensearch, "opensearch")][0], 6)
