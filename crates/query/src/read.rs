//! Turns a tree into a reading, keeping every valid part and reporting the rest.
//!
//! The reader recurses as deep as the nesting limit. `#[inline(never)]` keeps the locals of one
//! kind of term out of the frames of the others, so that the default limit fits in 256 KiB.

mod doubtful_keys;
mod edits;
mod key;
mod mistakes;
mod precedence;
mod sequence;
mod term;
mod typed;

use std::ops::Range;

use querybox_syntax::lexical::is_space;
use querybox_syntax::{Element, Tree};

use crate::expr::{Expr, Origin, Value};
use crate::{Config, Diagnostics, FieldId};

/// What a query means.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    /// The meaning.
    pub expr: Expr<'a>,
    /// The qualifiers that are read as keys, by position. All others are text.
    pub keys: Vec<KeyUse>,
    /// Signs that the tree has as operators, but that are read as part of a word.
    pub signs_as_text: Vec<usize>,
    /// Whether nothing valid was left, so that all the text is read as plain words.
    pub is_literal: bool,
}

/// A known key in a query.
#[derive(Clone, Debug)]
pub struct KeyUse {
    /// The field that it names.
    pub field: FieldId,
    /// The key.
    pub key: Range<usize>,
    /// The `:` or comparison.
    pub operator: Range<usize>,
    /// All that the key applies to. Empty if its value is missing.
    pub value: Range<usize>,
    /// Whether it may be a word of a title as well.
    pub is_ambiguous: bool,
}

/// How the boxes of a form are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// Every box must match.
    #[default]
    And,
    /// Any box may match.
    Or,
}

impl<'a> Reading<'a> {
    /// Reads `text`, whose tree is `tree`. Terms with no key are looked for in `field`.
    pub fn of_query(
        text: &'a str,
        tree: &Tree,
        field: FieldId,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut reading = Reading::of_box(text, tree, field, config, diagnostics);
        if reading.expr.is_nothing() {
            reading.expr = Expr::All;
        }
        reading
    }

    /// Reads the boxes of a form, each as a query of its own.
    pub fn of_form(
        boxes: &[(FieldId, &'a str)],
        join: Join,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let (mut parts, mut any_matches_all) = (Vec::new(), false);
        for (index, &(field, text)) in boxes.iter().enumerate() {
            diagnostics.box_index = Some(index);
            match Reading::of_box(text, &config.dialect.parse(text), field, config, diagnostics)
                .expr
            {
                Expr::All => any_matches_all = true,
                expr => parts.push(expr.boxed(index)),
            }
        }
        diagnostics.box_index = None;
        Reading::of_expr(match join {
            Join::And => Expr::join(Expr::And, parts),
            Join::Or if any_matches_all => Expr::All,
            Join::Or => Expr::join(Expr::Or, parts),
        })
    }

    pub(crate) fn of_expr(expr: Expr<'a>) -> Self {
        let expr = if expr.is_nothing() { Expr::All } else { expr };
        Reading { expr, keys: Vec::new(), signs_as_text: Vec::new(), is_literal: false }
    }

    /// Gives nothing for blank text, and a group for any field but the default.
    fn of_box(
        text: &'a str,
        tree: &Tree,
        field: FieldId,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut reading = Reading::of_expr(Expr::All);
        if matches!(text.trim_matches(is_space), "*" | "*:*") {
            return reading;
        }
        let mut reader = Reader {
            text,
            config,
            diagnostics,
            reading: &mut reading,
            around: Around::default(),
            unclosed_groups: 0,
            ends_too_deep: false,
            taken: 0,
            assume_key: None,
            in_capitals: None,
        };
        let outer = Scope { field: FieldId::DEFAULT, text: FieldId::DEFAULT, in_text: true };
        let scope = outer.enter(field, config);
        let mut expr = reader.sequence(tree.root(), text.len(), scope);

        if expr.is_nothing() {
            expr = reader.plain_words(0..text.len(), scope.text, &|word| word.into());
            reading.is_literal = true;
        }
        reading.expr =
            if field == FieldId::DEFAULT { expr } else { scope.group(expr, Origin::Box(None)) };
        reading
    }
}

impl Expr<'_> {
    fn boxed(self, index: usize) -> Self {
        match self {
            Expr::Group(mut group) if group.origin == Origin::Box(None) => {
                group.origin = Origin::Box(Some(index));
                Expr::Group(group)
            }
            expr => expr.grouped(FieldId::DEFAULT, Origin::Box(Some(index))),
        }
    }
}

struct Reader<'a, 'r> {
    text: &'a str,
    config: &'r Config,
    diagnostics: &'r mut Diagnostics,
    reading: &'r mut Reading<'a>,
    around: Around<'r>,
    /// How many groups have been found unclosed, all of which lie inside any found later.
    unclosed_groups: usize,
    /// Whether the text ends past the nesting limit.
    ends_too_deep: bool,
    /// Items that start before this offset were read as part of an earlier one.
    taken: usize,
    /// Inside one reading of an ambiguous key, how to take the ambiguous keys within it.
    assume_key: Option<bool>,
    /// Whether the text has no lower case letter, once that has been asked.
    in_capitals: Option<bool>,
}

/// What stands round the item that is being read.
#[derive(Clone, Default)]
struct Around<'t> {
    /// The item itself.
    item: Range<usize>,
    /// The end of the item before it, or its own start.
    previous_end: usize,
    /// The AND or OR before it, and where the item before that ends.
    operator: Option<(Element<'t>, usize)>,
    /// Whether it is adjacent to a plain word before it.
    after_word: bool,
    /// Whether `item` is the value of a key that is read as text, and so can go on its own.
    follows_text_key: bool,
    /// The item after it.
    next: Option<Element<'t>>,
    /// Where the items of its group end.
    end: usize,
}

/// The fields of the terms that name none.
#[derive(Clone, Copy)]
struct Scope {
    field: FieldId,
    /// The innermost text field, where a value of the wrong type is searched.
    text: FieldId,
    /// Whether the scope round this one is of a text field.
    in_text: bool,
}

impl Scope {
    fn enter(self, field: FieldId, config: &Config) -> Scope {
        let is_text = config.field(field).field_type == crate::FieldType::Text;
        Scope {
            field,
            text: if is_text { field } else { self.text },
            in_text: self.field == self.text,
        }
    }

    /// Puts `expr` in a group of this field, or of the text field if it holds words that fell back
    /// on that: the default field has no key by which they could leave another's group.
    fn group(self, expr: Expr<'_>, origin: Origin) -> Expr<'_> {
        fn uses(expr: &Expr<'_>, field: FieldId) -> bool {
            match expr {
                Expr::Term(term) => term.field == field,
                Expr::Group(group) => group.field == field,
                _ => expr.children().iter().any(|child| uses(child, field)),
            }
        }
        let field =
            if self.field != self.text && uses(&expr, self.text) { self.text } else { self.field };
        expr.grouped(field, origin)
    }

    /// `expr` as one operand: in parentheses, if it is a bare list of words.
    fn operand(self, expr: Expr<'_>) -> Expr<'_> {
        if matches!(expr, Expr::List(_)) { self.group(expr, Origin::Parentheses) } else { expr }
    }

    fn as_text(self) -> Scope {
        Scope { field: self.text, ..self }
    }
}

impl<'a> Reader<'a, '_> {
    #[inline]
    fn source(&self, element: Element<'_>) -> &'a str {
        &self.text[element.range()]
    }

    /// The words in `range`, with no syntax in them but what `resolve` takes out.
    fn plain_words(
        &self,
        range: Range<usize>,
        field: FieldId,
        resolve: &dyn Fn(&'a str) -> std::borrow::Cow<'a, str>,
    ) -> Expr<'a> {
        let words = self.text[range.clone()].split(is_space).filter(|word| !word.is_empty());
        Expr::join(
            Expr::List,
            words.map(|word| Expr::term(field, &range, Value::Word(resolve(word)))).collect(),
        )
    }

    /// Whether only white space follows `offset`, so that typing goes on from there.
    fn is_at_end(&self, offset: usize) -> bool {
        self.text[offset..].chars().all(is_space)
    }
}
