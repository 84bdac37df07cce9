//! A search without syntax as the handler's own: its text, with only what Solr would misread escaped.

use querybox_meaning::words::{self, has_content};
use querybox_meaning::{FieldType, GroupKind};
use querybox_plan::tree::Slot;
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::{Config, FieldId, MinMatch, list};
use querybox_syntax::lexical::is_space;

use crate::clause::Mm;
use crate::escape;
use crate::fields::{Fields, Shape};
use crate::index::{Index, Search};

/// A search that the handler can take as text.
pub(crate) struct Plain<'t> {
    fields: &'t Fields,
    pub(crate) extended: bool,
    pub(crate) text: String,
    /// How many tokens it is likely to become.
    pub(crate) tokens: usize,
}

impl<'t> Plain<'t> {
    /// `search` as plain text, if it is only words and phrases of one text field.
    pub(crate) fn of(search: Search<'_>, index: &'t Index) -> Option<Self> {
        let (field, expr) = match search.expr {
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Box(_)) || group.field != FieldId::DEFAULT =>
            {
                (group.field, &group.inner)
            }
            Expr::Term(term) => (term.field, search.expr),
            expr => (FieldId::DEFAULT, expr),
        };
        let settings = search.config.field(field);
        if settings.field_type != FieldType::Text
            || settings.identifier.is_some()
            || search.config.nest_of(field) != FieldId::DEFAULT
            || !expr.is_plain(field)
        {
            return None;
        }
        let field = list::field_of_words(expr.listed(), field, search.config);
        let write = |extended| {
            let mut writer = Writer {
                config: search.config,
                typed: search.text.unwrap_or_default(),
                extended,
                out: String::with_capacity(search.text.map_or(0, str::len)),
                parentheses: String::new(),
                last: None,
                tokens: 0,
            };
            writer.expr(expr)?;
            let closing = std::mem::take(&mut writer.parentheses);
            let fields = index.fields(Slot { field, is_for_phrases: false });
            (writer.tokens > 0).then(|| Plain {
                fields,
                extended,
                text: writer.out + &closing,
                tokens: writer.tokens,
            })
        };
        index.settings.dismax.then(|| write(false)).flatten().or_else(|| write(true))
    }

    /// The clauses that it costs, but for the handler's boosts.
    pub(crate) fn cost(&self) -> usize {
        self.tokens * self.fields.per_token + self.fields.per_list
    }

    /// The same with `per_word` more for each token. Of bare words the least is counted, since a
    /// search that the handler can answer today must stay its own.
    pub(crate) fn cost_with(&self, per_word: usize) -> usize {
        let is_bare = self.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b' ');
        let tokens = if is_bare { self.text.split_whitespace().count() } else { self.tokens };
        tokens * (self.fields.per_token + per_word) + self.fields.per_list
    }

    /// What the configuration says of its fields, and what keeps its text from being syntax.
    pub(crate) fn params(&self) -> Vec<(&'t str, &'t str)> {
        let mm = if self.fields.mm == MinMatch::All { Mm::All } else { Mm::Configured };
        self.fields.own_params(Shape { follows_handler: true, extended: self.extended, mm })
    }
}

struct Writer<'w> {
    config: &'w Config,
    typed: &'w str,
    extended: bool,
    out: String,
    /// The parentheses that have opened and closed since the last term.
    parentheses: String,
    /// Where the last term ends, and whether it is a word.
    last: Option<(usize, bool)>,
    tokens: usize,
}

impl Writer<'_> {
    /// Gives `None` at a term that the parser cannot take as text.
    fn expr(&mut self, expr: &Expr<'_>) -> Option<()> {
        match expr {
            Expr::Term(term) => self.term(term)?,
            Expr::Group(group) => {
                self.parentheses.push('(');
                self.expr(&group.inner)?;
                // Solr refuses parentheses with nothing in them.
                match self.parentheses.ends_with('(') {
                    true => drop(self.parentheses.pop()),
                    false => self.parentheses.push(')'),
                }
            }
            _ => expr.children().iter().try_for_each(|part| self.expr(part))?,
        }
        Some(())
    }

    fn term(&mut self, term: &Term<'_>) -> Option<()> {
        let (text, is_word) = match &term.value {
            Value::Word(word) => (word, true),
            Value::Phrase(phrase, 0) if !list::uses_phrase_fields(term, self.config) => {
                (phrase, false)
            }
            _ => return None,
        };
        if !has_content(text) {
            return Some(());
        }
        self.gap(term.range().start, is_word);
        self.last = Some((term.range().end, is_word));
        if is_word && let Some(tokens) = words::simple_tokens(text) {
            self.tokens += usize::from(tokens.get());
            self.out.push_str(text);
            return Some(());
        }
        self.tokens += if is_word { words::count(text) } else { 1 };
        let clean = self.config.clean_spelling(text);
        match (self.extended, clean) {
            (false, None) if suits_dismax(text, is_word) => {
                self.out.extend(if is_word { ["", text, ""] } else { ["\"", text, "\""] })
            }
            (false, _) => return None,
            (true, Some(clean)) => self.either(text, is_word, &[&clean]),
            (true, None) if is_word && joins_words(text) => self.either(
                text,
                true,
                &text.split(':').filter(|part| has_content(part)).collect::<Vec<_>>(),
            ),
            (true, None) => self.literal(text, is_word),
        }
        Some(())
    }

    /// Writes what stood between two terms as it was typed, if that is only spaces and their parentheses.
    fn gap(&mut self, start: usize, is_word: bool) {
        let parentheses = std::mem::take(&mut self.parentheses);
        let Some((end, was_word)) = self.last else { return self.out.push_str(&parentheses) };
        let typed = self.typed.get(end..start).unwrap_or_default();
        if was_word && is_word && parentheses.is_empty() && typed == "--" {
            return self.out.push_str(typed);
        }
        let rest = typed
            .strip_prefix(':')
            .filter(|rest| was_word && rest.starts_with(' ') && !self.out.ends_with(')'));
        self.out.push_str(match rest {
            Some(_) if self.extended => "\\:",
            Some(_) => ":",
            None => "",
        });
        let rest = rest.unwrap_or(typed);
        if !rest.is_empty() && rest.chars().filter(|&c| c != ' ').eq(parentheses.chars()) {
            return self.out.push_str(rest);
        }
        let (closing, opening) =
            parentheses.split_at(parentheses.find('(').unwrap_or(parentheses.len()));
        self.out.extend([closing, " ", opening]);
    }

    /// Writes one clause that matches `text`, or else all of `parts`.
    fn either(&mut self, text: &str, is_word: bool, parts: &[&str]) {
        self.out.push('(');
        self.literal(text, is_word);
        self.out.push_str(" OR (");
        for part in parts {
            self.out.push_str(" +");
            self.literal(part, is_word);
            self.tokens += words::count(part);
        }
        self.out.push_str("))");
    }

    fn literal(&mut self, text: &str, is_word: bool) {
        if !is_word {
            return escape::quoted(text, &mut self.out);
        }
        if escape::is_operator(text) {
            self.out.push('\\');
        }
        // Inside a word these are text to Solr, and a `bq` that reads `$q` wants them bare.
        escape::chars(
            text.char_indices().map(|(at, c)| (c, at > 0 && "+-!/&|".contains(c))),
            &mut self.out,
        );
    }
}

/// Whether a colon stands between two letters, where the standard tokenizer does not split.
fn joins_words(word: &str) -> bool {
    word.match_indices(':').any(|(at, _)| {
        word[..at].ends_with(char::is_alphabetic) && word[at + 1..].starts_with(char::is_alphabetic)
    })
}

/// Whether dismax, which escapes all else itself, takes `text` as it is.
fn suits_dismax(text: &str, is_word: bool) -> bool {
    let has_sign =
        text.split(is_space).any(|word| word.starts_with(['+', '-']) || word.ends_with(['+', '-']));
    let is_syntax = |c: char| {
        matches!(c, '"' | '\\' | '{' | '/') || c.is_control() || (is_word && c.is_whitespace())
    };
    !has_sign
        && !text.contains(is_syntax)
        && !(is_word && (escape::is_operator(text) || joins_words(text)))
}
