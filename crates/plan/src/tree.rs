//! The shape of a plan. It has no alias, no stop word, and no doubt about what a list means.
//!
//! It lies in an arena, so that a part is copied by its reference and nothing has to be dropped.

use std::num::NonZeroU8;
use std::ops::Range;

use bumpalo::Bump;
use querybox_meaning::Point;
use querybox_meaning::words::{Token, simple_tokens};
use querybox_query::FieldId;
use querybox_query::expr::Value;
use querybox_query::value::Interval;

/// A condition on records.
#[derive(Clone, Copy, Debug)]
pub enum Plan<'p> {
    /// Every record.
    All,
    /// Analysed text.
    Word(Word<'p>),
    /// A value that is not analysed, or a range of such values.
    Exact(Exact<'p>),
    /// `"peat bog*"`
    WildPhrase(&'p WildPhrase<'p>),
    /// `a NEAR/3 b`
    Near(&'p Near<'p>),
    /// The records with one child that meets a condition, which is about that child alone.
    Child(&'p Child<'p>),
    /// The intersection, but for the words in it that only [should](Occur::Should) match.
    And(Conjunction<'p>),
    /// The union.
    Or(&'p [Plan<'p>]),
    /// The complement.
    Not(&'p Plan<'p>),
    /// The same records, ranked by a weight that an engine can multiply with others.
    Boost(&'p Plan<'p>, &'p str),
    /// The same records. A group says only how the searcher wrote them, which some styles keep.
    Group(&'p Group<'p>),
}

/// How a word takes part in a conjunction, by Lucene's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Occur {
    /// It counts towards the `mm` of its field.
    Should,
    /// It is required.
    Must,
}

/// The fields of the index that a word is looked for in: its field's `qf`, or its `phrase-qf`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    /// The search field.
    pub field: FieldId,
    /// Whether they are those of `phrase-qf`.
    pub is_for_phrases: bool,
}

/// Where something was typed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Origin {
    /// The box of a form.
    pub box_index: Option<u32>,
    /// The start and the end in its text.
    pub span: (u32, u32),
}

/// A word, phrase, wildcard word or fuzzy word of a text field, or any value of that field.
#[derive(Clone, Copy, Debug)]
pub struct Word<'p> {
    /// Where it is looked for.
    pub slot: Slot,
    /// What is looked for. No engine finds it too complex.
    pub value: &'p Value<'p>,
    /// How many tokens the value has, if it is a word in ASCII with no sign of any engine's syntax.
    pub simple_tokens: Option<NonZeroU8>,
    /// Its second spelling, which matches too.
    pub clean: Option<&'p Value<'p>>,
    /// Its weight.
    pub weight: Option<&'p str>,
    /// Its part in the conjunction that holds it.
    pub occur: Occur,
    /// Where it was typed.
    pub origin: Origin,
}

/// A value of a keyword, number, date or raw field, or an identifier.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'p> {
    /// Where it is looked for.
    pub field: ExactField<'p>,
    /// What is looked for, unless there are spellings.
    pub value: &'p Value<'p>,
    /// Each string that matches, where that is not just the value.
    pub spellings: &'p [&'p str],
}

/// The field of an exact value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExactField<'p> {
    /// A search field that is not text.
    Typed(FieldId),
    /// A text field that holds identifiers, whose spellings are searched as phrases.
    Text(FieldId),
    /// A field of the index, whose type is not known.
    Raw(&'p str),
}

/// The tokens of a pattern in order. A stop word is `None`, since it leaves a gap in the index.
pub type Tokens<'p> = &'p [Option<Token<&'p str>>];

/// A phrase that matches as it was typed, or else by its pattern.
#[derive(Clone, Copy, Debug)]
pub struct WildPhrase<'p> {
    /// The phrase as typed.
    pub typed: Word<'p>,
    /// The pattern. It has none if that cannot be expanded.
    pub tokens: Tokens<'p>,
    /// How many more words may stand between the tokens.
    pub slop: u16,
}

/// Any word of one side close to any word of the other, in either order.
#[derive(Clone, Copy, Debug)]
pub struct Near<'p> {
    /// The text field.
    pub field: FieldId,
    /// Each spelling of each alternative on the two sides. Neither is empty.
    pub sides: [&'p [Operand<'p>]; 2],
    /// The most words between them.
    pub distance: u16,
}

/// One spelling of a word beside `NEAR`.
#[derive(Clone, Copy, Debug)]
pub struct Operand<'p> {
    /// As it was typed.
    pub text: &'p str,
    /// Its likely tokens.
    pub tokens: Tokens<'p>,
    /// Where it was typed.
    pub origin: Origin,
}

/// A condition on one nested record.
#[derive(Clone, Copy, Debug)]
pub struct Child<'p> {
    /// The nested field.
    pub field: FieldId,
    /// The condition.
    pub inner: Plan<'p>,
}

/// The members of a list or of an AND.
#[derive(Clone, Copy, Debug)]
pub struct Conjunction<'p> {
    /// The field whose `mm` holds here.
    pub field: FieldId,
    /// Whether it is a list. Only a list has words that should match.
    pub is_list: bool,
    /// In the order that they were typed in.
    pub members: &'p [Plan<'p>],
}

/// A part that stands together.
#[derive(Clone, Copy, Debug)]
pub struct Group<'p> {
    /// The field of the terms in it that name none.
    pub field: FieldId,
    /// What made it.
    pub kind: GroupKind,
    /// What it holds.
    pub inner: Plan<'p>,
}

/// What made a group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GroupKind {
    /// Parentheses.
    Parentheses,
    /// Parentheses round some words of a list that needs them all.
    Aside,
    /// The box of a form.
    Box,
    /// An alias. No word of it is ever cut.
    Alias,
}

impl<'p> Plan<'p> {
    /// The plans directly inside this one that are about the same record.
    pub fn children(&self) -> &'p [Plan<'p>] {
        match self {
            Plan::All
            | Plan::Word(_)
            | Plan::Exact(_)
            | Plan::WildPhrase(_)
            | Plan::Near(_)
            | Plan::Child(_) => &[],
            Plan::And(Conjunction { members, .. }) | Plan::Or(members) => members,
            Plan::Not(inner) | Plan::Boost(inner, _) => std::slice::from_ref(*inner),
            Plan::Group(group) => std::slice::from_ref(&group.inner),
        }
    }

    /// The complement.
    #[must_use]
    pub fn negated(self, arena: &'p Bump) -> Self {
        Plan::Not(arena.alloc(self))
    }
}

impl Origin {
    /// Its place in its text.
    pub fn range(self) -> Range<usize> {
        self.span.0 as usize..self.span.1 as usize
    }
}

impl<'p> Word<'p> {
    /// A required word that no one typed as it is.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn new(slot: Slot, value: &'p Value<'p>) -> Self {
        Word {
            simple_tokens: if let Value::Word(text) = value { simple_tokens(text) } else { None },
            slot,
            value,
            clean: None,
            weight: None,
            occur: Occur::Must,
            origin: Origin::default(),
        }
    }
}

impl Exact<'_> {
    /// The strings of which a record must hold one. A range or a pattern has none.
    pub fn literals(&self) -> impl Iterator<Item = &str> {
        let own = match self.value {
            _ if !self.spellings.is_empty() => None,
            Value::Word(text) | Value::Phrase(text, _) => Some(&**text),
            Value::Interval(interval)
                if let Interval::Exactly(Point::Number(number)) = &**interval =>
            {
                Some(number.as_str())
            }
            _ => None,
        };
        self.spellings.iter().copied().chain(own)
    }

    /// Its field, if it can be one value of a long list of that field's values.
    pub fn listable_in(&self) -> Option<FieldId> {
        let ExactField::Typed(field) = self.field else { return None };
        self.literals().next().map(|_| field)
    }
}

impl Operand<'_> {
    /// Whether it has a wildcard.
    pub fn is_wild(&self) -> bool {
        self.tokens.iter().flatten().any(|token| token.is_wild)
    }
}

/// How many gaps lie between the first token and the last.
pub fn gaps(tokens: Tokens<'_>) -> usize {
    let first = tokens.iter().position(Option::is_some).unwrap_or(0);
    let last = tokens.iter().rposition(Option::is_some).unwrap_or(0);
    tokens[first..last].iter().filter(|token| token.is_none()).count()
}
