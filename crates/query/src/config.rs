//! What a site has configured: keywords, search fields, filters, aliases and limits.

mod decode;
mod fields;
mod file;
mod keywords;
mod nested;
mod scripts;
mod stored;

use std::borrow::Cow;

use querybox_data::{Data, Decoded, Problem, unknown};
use querybox_data::{JsonRequest, case};
use querybox_meaning::Field;
use querybox_messages::{Argument, Locales};
use querybox_syntax::Dialect;

use crate::expr::Expr;
use crate::{FieldId, MinMatch};

/// What a build supplies. The browser's leaves Unicode's tables, parsing JSON and the translations to JavaScript.
#[derive(Clone, Copy, Debug)]
pub struct Platform {
    /// Gives a text composed and decomposed.
    pub normal_forms: fn(&str) -> [String; 2],
    /// Whether a text has a character of the script with this Unicode name, if there is such a script.
    pub has_script: fn(&str, &str) -> Option<bool>,
    /// Parses a request of the protocol, or says why it is no JSON.
    pub parse_request: fn(&str) -> Result<JsonRequest, String>,
    /// The built-in languages beside English.
    pub translations: &'static [(&'static str, &'static str)],
}

impl Platform {
    /// One that needs no crate for Unicode, and knows neither normal forms nor scripts.
    pub const BARE: Platform = Platform {
        normal_forms: |text| [text.into(), text.into()],
        has_script: |_, _| None,
        parse_request: |json| JsonRequest::parse(json).map_err(|error| error.to_string()),
        translations: &[],
    };
}

/// A checked configuration.
#[derive(Clone, Debug)]
pub struct Config {
    /// The keywords, aliases and nesting limit, as the parser takes them.
    pub dialect: Dialect,
    /// The `[syntax]` table.
    pub syntax: Syntax,

    /// The `[limits]` table.
    pub limits: Limits,
    /// The languages, with the `[messages]` table.
    pub locales: Locales,
    /// The `[default]` table, the fields with a key, and then a variant of a field for each of its `scripts`.
    fields: Vec<Field>,
    /// The `[filters]` table.
    pub filters: Vec<Filter>,
    /// The `[aliases]` table.
    pub aliases: Vec<Alias>,
    /// How each of `fields` is searched.
    searched: Vec<Searched>,
    /// Where the variants for scripts start among them.
    first_variant: usize,
    /// Whether any of them is nested.
    has_nested: bool,
    /// Every key, in lower case and in both normal forms.
    keys: Vec<(String, FieldId)>,
    /// The fields that hold an identifier.
    pub(crate) identifiers: Vec<FieldId>,
    /// What the build supplies.
    pub platform: Platform,
}

#[derive(Clone, Debug, Default)]
struct Searched {
    min_match: MinMatch,
    mapping: Mapping,
    /// The keys that lead to its table in the file.
    place: Vec<String>,
    /// The nested field whose child it belongs to, or the default one for a field of the record.
    parent: FieldId,
    /// The Unicode names of each of its `scripts`, and its variant for that.
    scripts: Vec<(Vec<String>, FieldId)>,
}

/// The `[syntax]` table.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// Whether AND and adjacency bind tighter than OR.
    pub and_first: bool,
    /// Whether `a NOT b OR c` is `(a OR c) NOT b`.
    pub lift_not: bool,
    /// Whether `isbn:()` asks for any value.
    pub empty_group_is_any: bool,
    /// Whether a NOT in a title in capitals may be the English word.
    pub english_not: bool,
    /// Whether an unknown key is an error, rather than text.
    pub unknown_keys_are_errors: bool,
    /// The spellings of AND. There is at least one, and printing uses the first.
    pub and: Vec<String>,
    /// The spellings of OR.
    pub or: Vec<String>,
    /// The spellings of NOT.
    pub not: Vec<String>,
    /// What stands before the slash of `NEAR/3`. With none, there is no such operator.
    pub near: Vec<String>,
    /// How many letters a word in a phrase needs before its first wildcard.
    pub letters_before_wildcard: usize,
}

/// The `[limits]` table.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Bytes of query text.
    pub length: usize,
    /// Nested groups, negations and qualifiers.
    pub depth: usize,
    /// Clauses in one request to an engine.
    pub clauses: usize,
    /// Diagnostics in one answer.
    pub diagnostics: usize,
}

/// Where a search field is in the index, as the file has it. Each back end checks this for itself.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    /// Its one field in the index.
    pub field: Option<String>,
    /// The fields of its words, with spaces between.
    pub qf: Option<String>,
    /// The fields in which its words rank higher as a phrase.
    pub pf: Option<String>,
    /// The fields of its phrases, in place of `qf`.
    pub phrase_qf: Option<String>,
    /// The fields in which words with wildcards are looked for near others.
    pub near_qf: Option<String>,
    /// How many fields to count for each of its references.
    pub assumed_fields: Option<usize>,
    /// Its further parameters.
    pub params: Option<Data>,
}

/// A filter that every search gets.
#[derive(Clone, Debug)]
pub struct Filter {
    /// The name by which an alias lifts it.
    pub name: String,
    /// Its reading.
    pub expr: Expr<'static>,
}

/// A bare word that stands for a query, or switches filters off.
#[derive(Clone, Debug, Default)]
pub struct Alias {
    /// The word.
    pub name: String,
    /// Its name in explanations.
    pub label: String,
    /// The reading of its query.
    pub expr: Option<Expr<'static>>,
    /// The indexes of the filters that it switches off.
    pub lifts: Vec<usize>,
}

impl Config {
    /// Whether `word`, before a colon, is the `has` of `has:isbn`.
    pub fn is_has(&self, word: &str) -> bool {
        word.eq_ignore_ascii_case("has") && self.key(word).is_none()
    }

    /// The search field with this id.
    #[inline]
    pub fn field(&self, id: FieldId) -> &Field {
        &self.fields[id.index()]
    }

    /// How many words of a list in this field must match.
    #[inline]
    pub fn min_match(&self, id: FieldId) -> &MinMatch {
        &self.searched[id.index()].min_match
    }

    /// Where this field is in the index.
    #[inline]
    pub fn mapping(&self, id: FieldId) -> &Mapping {
        &self.searched[id.index()].mapping
    }

    /// Every search field, the default one first and the variants for scripts last.
    pub fn all_fields(&self) -> impl Iterator<Item = (FieldId, &Field)> {
        (0..).map(FieldId).zip(&self.fields)
    }

    /// `problem` as one of this field's table.
    pub fn within(&self, id: FieldId, problem: Problem) -> Problem {
        self.searched[id.index()]
            .place
            .iter()
            .rev()
            .fold(problem, |problem, key| problem.within(key))
    }

    /// This field's table, as in `fields.title`.
    pub fn table_of(&self, id: FieldId) -> String {
        self.searched[id.index()].place.join(".")
    }

    /// The search fields that have a key.
    pub fn keyed_fields(&self) -> impl Iterator<Item = (FieldId, &Field)> {
        (1..).map(FieldId).zip(self.fields())
    }

    /// The same without their ids.
    pub fn fields(&self) -> &[Field] {
        &self.fields[1..self.first_variant]
    }

    /// The field that `key` names, in any letter case and either normal form.
    pub fn key(&self, key: &str) -> Option<FieldId> {
        let key = if key.is_ascii() { Cow::Borrowed(key) } else { Cow::Owned(case::lower(key)) };
        self.keys.iter().find(|(name, _)| name.eq_ignore_ascii_case(&key)).map(|(_, id)| *id)
    }

    /// The field that `key` names, or the problem that there is none.
    pub fn known_key(&self, key: &str) -> Decoded<FieldId> {
        self.key(key).ok_or_else(|| unknown("field", key, &self.all_keys().collect::<Vec<_>>()))
    }

    /// Every key as it was configured.
    pub fn all_keys(&self) -> impl Iterator<Item = &str> {
        self.keyed_fields().flat_map(|(_, field)| field.keys())
    }

    /// A field's label, as an argument of a message.
    pub fn label(&self, id: FieldId) -> Argument {
        let field = self.field(id);
        Argument::Label { name: field.key.clone(), label: field.label.clone() }
    }

    /// `text` without soft hyphens and with its accents composed, unless it is so already.
    #[inline]
    pub fn clean_spelling(&self, text: &str) -> Option<String> {
        let is_mark = |c| matches!(c, '\u{AD}' | '\u{300}'..='\u{36F}' | '\u{653}'..='\u{655}' | '\u{1161}'..='\u{11C2}' | '\u{3099}' | '\u{309A}');
        if text.is_ascii() || !text.contains(is_mark) {
            return None;
        }
        let [composed, _] = (self.platform.normal_forms)(&text.replace('\u{AD}', ""));
        (composed != text && !composed.is_empty()).then_some(composed)
    }

    /// The indexes of the filters that apply to `expr`. A negated alias switches none off.
    pub fn filters_in_force(&self, expr: &Expr<'_>) -> Vec<usize> {
        let mut in_force: Vec<usize> = (0..self.filters.len()).collect();
        if !in_force.is_empty() {
            self.lift(expr, true, &mut in_force, &mut Vec::new());
        }
        in_force
    }

    fn lift(
        &self,
        expr: &Expr<'_>,
        positive: bool,
        in_force: &mut Vec<usize>,
        seen: &mut Vec<(usize, bool)>,
    ) {
        if let Expr::Alias(index) = *expr
            && !seen.contains(&(index, positive))
        {
            seen.push((index, positive));
            let alias = &self.aliases[index];
            in_force.retain(|filter| !positive || !alias.lifts.contains(filter));
            alias.expr.iter().for_each(|expr| self.lift(expr, positive, in_force, seen));
        }
        let positive = positive != matches!(expr, Expr::Not(_));
        expr.children().iter().for_each(|child| self.lift(child, positive, in_force, seen));
    }
}
