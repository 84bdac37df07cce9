//! Seeded text that is dense in syntax.

use fastrand::Rng;

const PIECES: &[&str] = &[
    " ",
    " ",
    " ",
    " ",
    " ",
    " ",
    " ",
    " ",
    "\u{a0}",
    "\n",
    "\u{200b}",
    "red",
    "blue",
    "Dune",
    "WAR",
    "die",
    "é",
    "物語",
    "😀",
    "1965",
    "2014-06",
    "2",
    ".",
    ",",
    "(",
    "(",
    ")",
    ")",
    "（",
    "!=",
    "has:",
    "״",
    "|",
    "eng,",
    "today",
    "a-",
    "١٩٩٠",
    "）",
    "\"",
    "\"",
    "“",
    "”",
    "«",
    "»",
    "'",
    "\\",
    ":",
    ":",
    "：",
    "=",
    "<",
    ">=",
    "+",
    "-",
    "-",
    "--",
    "!",
    "~",
    "^",
    "*",
    "?",
    "[",
    "]",
    "{",
    "}",
    "/",
    "&",
    "&&",
    "||",
    "$",
    "${q}",
    "{!",
    " TO ",
    "AND",
    " AND ",
    "OR",
    " OR ",
    "NOT",
    "NOT ",
    "title:",
    "Title: ",
    "titel:",
    "author:",
    "subject:",
    "year:",
    "year:[1 TO 2]",
    "added:",
    "language:",
    "language: ",
    "isbn:",
    "price:",
    "online:",
    "secret:",
    "swordfish",
    "_query_:",
    "inSwedish",
    "withDrafts",
    "wi-fi",
    "\u{0}",
    "\u{1f}",
    "\u{1b}[2J",
    "2147483647",
    "½",
    " NEAR/2 ",
    "NEAR/",
    " adj3 ",
    "[tiab]",
    " or ",
    "–",
    "\u{200e}",
    "\u{ad}",
    "\u{301}",
    "＂",
    "＊",
    "1990s",
    "NOW-1YEAR",
    "*:*",
    "0306406152",
    " DO ",
    "%20",
    "|",
    "blu*",
    "#",
];

/// Up to `most` words, operators, keys and syntax characters, in no order.
pub fn jumble(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(0..=most)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

/// The same, with an ISBN or a part of one for every third piece.
pub fn jumble_with_isbns(rng: &mut Rng, most: usize) -> String {
    let isbns =
        ["0306406152", "978-0-306-40615-7", "0 306 40615 2", "ISBN ", "isbn:", "0306", "406152"];
    let piece = |rng: &mut Rng| match rng.usize(..3) {
        0 => isbns[rng.usize(..isbns.len())],
        _ => PIECES[rng.usize(..PIECES.len())],
    };
    (0..rng.usize(0..=most)).map(|_| piece(rng)).collect()
}

/// Up to `most` characters from all of Unicode, and more often from ASCII.
pub fn any_text(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(0..=most))
        .map(|_| if rng.bool() { rng.char(..) } else { rng.char('\0'..='\x7f') })
        .collect()
}

/// What hostile queries repeat.
pub const HOSTILE: &[&str] = &[
    "(",
    ")",
    "\"",
    "«",
    "NOT ",
    "!",
    "a:",
    "a: ",
    "a:(",
    "year:[",
    "year:[ ",
    "\\",
    "titel:x ",
    "😀",
    "😀 ",
    "a ",
    "-a ",
    "a OR ",
    "a OR b c ",
    "() ",
    "a:b ",
    "title:a ",
    "x Title: ",
    "x Title: (",
    "~ ",
    "a* ",
    "a--",
    "a?",
    "\"a\" ",
    "(a) ",
    "NOT\"a\"",
    "year:x ",
    "OR ",
    "isbn:1 OR ",
    "a^2 ",
    "inSwedish ",
    "a NEAR/1 ",
    "\"abc* ",
    "\u{200e}a ",
    "a or title:b ",
    "a[ti] ",
    "0306406152 ",
    "DO NOT ",
];

/// `unit` repeated to at most `bytes`.
pub fn run_of(unit: &str, bytes: usize) -> String {
    unit.repeat(bytes / unit.len())
}

/// A text that can be made at any size: `opening` so many times, the core, and `closing` as often.
#[derive(Clone, Debug)]
pub struct Shape {
    opening: String,
    core: String,
    closing: String,
}

impl Shape {
    /// The shape with these parts.
    pub fn new(opening: &str, core: &str, closing: &str) -> Shape {
        Shape { opening: opening.into(), core: core.into(), closing: closing.into() }
    }

    /// A few random pieces, with spaces or without, that are repeated side by side or nested.
    pub fn random(rng: &mut Rng) -> Shape {
        let has_spaces = rng.bool();
        let mut pieces = |least: usize| {
            let piece = |_| match rng.bool() {
                true => PIECES[rng.usize(..PIECES.len())],
                false => DENSE[rng.usize(..DENSE.len())],
            };
            let text: String = (0..least + 1).map(piece).collect();
            if has_spaces { text + " " } else { text.replace(char::is_whitespace, "") }
        };
        let (first, second, core) = (pieces(0), pieces(1), pieces(1));
        match rng.usize(..5) {
            0 => Shape::new(&format!("{first}{second}a"), "", ""),
            1 => Shape::new(&format!("({second})"), "", ""),
            2 => Shape::new(&format!("{second}."), &core, ""),
            3 => Shape::new(&format!("{second}("), &core, ""),
            _ => Shape::new(&format!("{first}("), &core, &format!("){second}")),
        }
    }

    /// Whether each repeat opens a group inside the last.
    pub fn nests(&self) -> bool {
        self.opening.ends_with('(')
    }

    /// The text with so many repeats.
    pub fn repeated(&self, times: usize) -> String {
        self.opening.repeat(times) + &self.core + &self.closing.repeat(times)
    }

    /// The text of about `bytes`.
    pub fn of_size(&self, bytes: usize) -> String {
        self.repeated(
            bytes.saturating_sub(self.core.len()) / (self.opening.len() + self.closing.len()),
        )
    }
}

/// Pieces that start a rule which looks at the text beside them.
const DENSE: &[&str] = &[
    "a",
    "/a",
    "'a",
    "*:*",
    "10.1000/a",
    "isbn",
    "978",
    "-a",
    "z*",
    "[",
    "[ti]",
    ".ti.",
    "year:1",
    "title:",
    "a OR ",
    "NOT ",
    "\"a",
    "\\",
    "(b)",
    "a~",
    "http://a",
    "A",
    "1-",
    "&",
];

/// A request for every part of an answer to `text`.
pub fn every_part(text: &str, style: &str) -> String {
    let parts = [
        "tree",
        "reading",
        "explicit",
        "explanation",
        "diagnostics",
        "highlights",
        "completions",
        "fixed",
        "keys",
        "brackets",
        "html",
        "ansi",
        "nodes",
        "meaning",
        "solr",
        "fallback",
        "opensearch",
        "counting",
        "alternatives",
        "conditions",
        "summary",
        "summary_html",
        "form",
    ];
    let facet = serde_json::json!({"action": "replace", "field": "language", "value": "swe"});
    let request = serde_json::json!({
        "query": text, "style": style, "parts": parts, "cursor": text.len(), "facet": facet,
        "reply": {"facets": {"count": 1}}, "link": "?q={query}", "form": ["title", "year"],
    });
    request.to_string()
}
