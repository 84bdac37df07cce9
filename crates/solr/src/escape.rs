//! Keeps a searcher's text as text in Solr's syntaxes. Nothing written here holds `${`.

use querybox_syntax::lexical::has_byte;

/// The filter that keeps nested documents from being hits.
pub(crate) const RECORDS: &str = "*:* -_nest_path_:*";

/// Whether Lucene's or edismax's parser would take `c` in a bare word as syntax.
#[inline]
pub(crate) fn is_special(c: char) -> bool {
    matches!(c, '\\' | '+' | '-' | '!' | '(' | ')' | ':' | '^' | '[' | ']' | '"' | '{' | '}')
        || matches!(c, '~' | '*' | '?' | '|' | '&' | '/')
        // Java splits words at some control characters.
        || c.is_whitespace()
        || c.is_control()
}

/// Whether Solr would take `word` as an operator.
#[inline]
pub(crate) fn is_operator(word: &str) -> bool {
    matches!(word, "AND" | "OR" | "NOT")
}

/// Writes a bare word.
#[inline]
pub(crate) fn word(word: &str, out: &mut String) {
    if is_operator(word) {
        out.push('\\');
    }

    chars(word.chars().map(|c| (c, false)), out);
}

/// Writes the characters of a bare word, each with whether it is a wildcard.
pub(crate) fn chars(chars: impl Iterator<Item = (char, bool)>, out: &mut String) {
    for (c, wild) in chars {
        if is_special(c) && !wild {
            out.push('\\');
        }
        out.push(c);
    }
}

/// Writes `text` in double quotes.
pub(crate) fn quoted(text: &str, out: &mut String) {
    out.push('"');
    within_quotes(text, out);
    out.push('"');
}

/// Writes `text` as it must stand between double quotes.
pub(crate) fn within_quotes(text: &str, out: &mut String) {
    let may_change = |byte: u8| matches!(byte, b'"' | b'\\' | b'{');
    if !has_byte(text, may_change) {
        return out.push_str(text);
    }
    let (mut copied, mut seen) = (0, 0);
    while let Some(found) = text.as_bytes()[seen..].iter().position(|&byte| may_change(byte)) {
        let at = seen + found;
        if text.as_bytes()[at] != b'{' || text[..at].ends_with('$') {
            out.push_str(&text[copied..at]);
            out.push('\\');
            copied = at;
        }
        seen = at + 1;
    }
    out.push_str(&text[copied..]);
}

/// Writes ` name=value` as a local parameter, as it must stand between double quotes.
pub(crate) fn local_param(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "="]);
    if value.is_empty() {
        return out.push_str("''");
    }
    let bare = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '%' | '-' | '*' | '^');
    if is_reference(value) || value.chars().all(bare) {
        return out.push_str(value);
    }
    let value = single_quoted(value);
    // A macro in a configured value is the site's own, and must still expand.
    out.push_str(&value.replace('\\', "\\\\").replace('"', "\\\""));
}

/// A nested query up to the end of `params`.
pub(crate) fn opening(extended: bool, params: &[(&str, &str)]) -> String {
    let mut out = String::with_capacity(200);
    out.extend(["_query_:\"{!", parser(extended)]);
    params.iter().for_each(|(name, value)| local_param(name, value, &mut out));
    out
}

pub(crate) fn parser(extended: bool) -> &'static str {
    if extended { "edismax" } else { "dismax" }
}

/// `value` as a local parameter must have it.
pub(crate) fn single_quoted(value: &str) -> String {
    format!("'{}'", value.replace('\\', "\\\\").replace('\'', "\\'"))
}

/// `query`, which starts with its parser, as an operand in Lucene syntax.
pub(crate) fn nested(query: &str) -> String {
    let mut out = "_query_:".to_owned();
    quoted(query, &mut out);
    out
}

/// Whether a configured value names a request parameter.
pub(crate) fn is_reference(value: &str) -> bool {
    value.strip_prefix('$').is_some_and(querybox_data::is_plain_name)
}
