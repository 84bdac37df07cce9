"""The plain objects that a reading gives."""

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Edit:
    """The replacement of `text[start:end]`."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Fix:
    """One way to mend a mistake."""

    label: str
    edits: tuple[Edit, ...]

    def apply(self, text: str) -> str:
        """The text that it was made for, mended."""
        for edit in reversed(self.edits):
            text = text[: edit.start] + edit.text + text[edit.end :]
        return text


@dataclass(frozen=True)
class Diagnostic:
    """Something to tell the searcher. Its message quotes the query, so escape it in HTML."""

    code: str
    severity: str
    unfinished: bool
    start: int
    end: int
    message: str
    fixes: tuple[Fix, ...]
    box: int | None = None
    path: str | None = None


@dataclass(frozen=True)
class Alternative:
    """A search beside the one that was typed, and how many hits it has."""

    label: str
    query: str
    count: int


def diagnostic(data: Json) -> Diagnostic:
    fixes = (Fix(it["label"], tuple(Edit(**edit) for edit in it["edits"])) for it in data["fixes"])
    return Diagnostic(**{**data, "fixes": tuple(fixes)})
