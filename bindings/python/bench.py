"""Times querybox beside luqum, from text to a request. Its arguments are files of queries."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

from luqum.elasticsearch import ElasticsearchQueryBuilder
from luqum.parser import parser

from querybox import Querybox

ROUNDS = 7
querybox = Querybox()
builder = ElasticsearchQueryBuilder()
CONTESTANTS: list[Callable[[str], object]] = [
    lambda text: builder(parser.parse(text)),
    lambda text: querybox.read(text).opensearch(),
    lambda text: querybox.read(text).solr(),
]


def is_taken_by_all(text: str) -> bool:
    try:
        return all(run(text) for run in CONTESTANTS)
    except Exception:
        return False


def microseconds(run: Callable[[str], object], texts: list[str]) -> float:
    start = time.perf_counter()
    for text in texts:
        run(text)
    return (time.perf_counter() - start) * 1e6 / len(texts)


print(
    "| µs a query | luqum | querybox, OpenSearch | times as fast | querybox, Solr | times as fast |"
)
print("| --- | --- | --- | --- | --- | --- |")
for path in map(Path, sys.argv[1:]):
    texts = list(filter(is_taken_by_all, path.read_text(encoding="utf-8").splitlines()[:2000]))
    rounds = [[microseconds(run, texts) for run in CONTESTANTS] for _ in range(ROUNDS)]
    luqum, *ours = map(min, zip(*rounds, strict=True))
    print(f"| {path.stem} | {luqum:.0f} |", *(f"{it:.1f} | {luqum / it:.0f} |" for it in ours))
