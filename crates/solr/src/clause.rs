//! Boolean logic over leaves that Solr can answer: what every style writes out.

use std::ops::Range;

use querybox_plan::tree::Slot;

#[derive(Clone, Debug)]
pub(crate) enum Clause {
    All,
    Leaf(Leaf),
    /// One operand in Lucene syntax.
    Lucene(String),
    And(Vec<Clause>),
    Or(Vec<Clause>),
    Not(Box<Clause>),
    Boost(Box<Clause>, Box<str>),
    /// A block join to the children at a `_nest_path_`, such as `/contributors`.
    Child(Box<Clause>, Box<str>),
}

/// Words for dismax or edismax.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub(crate) slot: Slot,
    /// Whether it needs edismax.
    pub(crate) extended: bool,
    pub(crate) mm: Mm,
    /// Whether its phrases must keep their own slop, whatever the handler's `qs`.
    pub(crate) has_exact_slop: bool,
    /// Its place in the text of all the leaves.
    pub(crate) text: Range<usize>,
    /// Whether its text is known to have no quote, backslash or brace.
    pub(crate) is_bare: bool,
}

/// How many of a leaf's unsigned words must match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mm {
    All,
    /// The text has ORs in it, which `mm` must not tighten.
    One,
    /// As many as the field's `mm` says, or the handler's.
    Configured,
}

impl Clause {
    pub(crate) fn join(make: fn(Vec<Clause>) -> Clause, mut parts: Vec<Clause>) -> Clause {
        if parts.len() > 1 { make(parts) } else { parts.pop().unwrap_or(Clause::All) }
    }

    pub(crate) fn negated(self) -> Clause {
        match self {
            Clause::Not(inner) => *inner,
            clause => Clause::Not(Box::new(clause)),
        }
    }

    /// What no document matches.
    pub(crate) fn nothing() -> Clause {
        Clause::And(vec![Clause::All, Clause::All.negated()])
    }

    pub(crate) fn is_negative(&self) -> bool {
        matches!(self, Clause::Not(_))
    }

    pub(crate) fn any_leaf(&self, test: &impl Fn(&Leaf) -> bool) -> bool {
        match self {
            Clause::All | Clause::Lucene(_) => false,
            Clause::Leaf(leaf) => test(leaf),
            Clause::And(parts) | Clause::Or(parts) => parts.iter().any(|part| part.any_leaf(test)),
            Clause::Not(inner) | Clause::Boost(inner, _) | Clause::Child(inner, _) => {
                inner.any_leaf(test)
            }
        }
    }
}
