//! Gives a reading as the public meaning, and checks a meaning that comes back.

mod check;
mod values;

use querybox_meaning::{Alias, Meaning, Node, Span, Term};

use crate::expr::Expr;
use crate::{Config, FieldId};
pub use check::check;

/// The meaning of `expr`, with its aliases and the filters in force.
pub fn export(expr: &Expr<'_>, text: Option<&str>, config: &Config) -> Meaning {
    let mut exporter =
        Exporter { config, aliases: Vec::new(), keeps_ranges: true, nest: FieldId::DEFAULT };
    let mut meaning = Meaning::new(exporter.node(expr));
    exporter.keeps_ranges = false;
    meaning.text = text.map(str::to_owned);
    meaning.filters = config
        .filters_in_force(expr)
        .into_iter()
        .map(|index| exporter.node(&config.filters[index].expr))
        .collect();
    // An alias may bring in others.
    while let Some(&index) = exporter.aliases.get(meaning.aliases.len()) {
        let alias = &config.aliases[index];
        meaning
            .aliases
            .push(Alias::new(&alias.name, alias.expr.as_ref().map(|query| exporter.node(query))));
    }
    meaning
}

struct Exporter<'c> {
    config: &'c Config,
    /// The aliases that have been met.
    aliases: Vec<usize>,
    /// False in the configuration's own queries, whose ranges refer to no text at hand.
    keeps_ranges: bool,
    /// The nested field whose child the node at hand is about.
    nest: FieldId,
}

impl Exporter<'_> {
    fn node(&mut self, expr: &Expr<'_>) -> Node {
        let (config, outer) = (self.config, self.nest);
        let field = expr.field().unwrap_or(FieldId::DEFAULT);
        self.nest = config.nest_inside(outer, field);
        let node = self.bare_node(expr);
        self.nest = outer;
        config.opened(outer, field).fold(node, |inner, nest| Node::Nested {
            field: config.field(nest).key.clone(),
            inner: Box::new(inner),
        })
    }

    fn bare_node(&mut self, expr: &Expr<'_>) -> Node {
        match expr {
            Expr::All => Node::All,
            Expr::Term(term) => Node::Term(self.term(term)),
            Expr::Raw(raw) => {
                Node::Raw(Term::new(&raw.field, values::export(&raw.value, &Default::default())))
            }
            Expr::Alias(index) => {
                self.aliases.extend((!self.aliases.contains(index)).then_some(index));
                Node::Alias(self.config.aliases[*index].name.clone())
            }
            Expr::List(parts) => Node::List(self.nodes(parts)),
            Expr::And(parts) => Node::And(self.nodes(parts)),
            Expr::Or(parts) => Node::Or(self.nodes(parts)),
            Expr::Not(inner) => Node::Not(Box::new(self.node(inner))),
            Expr::Required(inner) => Node::Required(Box::new(self.node(inner))),
            Expr::Group(group) => Node::group(
                &self.config.field(group.field).key,
                group.kind,
                self.node(&group.inner),
            ),
            Expr::Boost(inner, weight) => {
                Node::Boost { weight: weight.to_string(), inner: Box::new(self.node(inner)) }
            }
            Expr::Near(operands, distance) => {
                Node::Near { distance: *distance, operands: self.nodes(&operands[..]) }
            }
        }
    }

    fn nodes(&mut self, parts: &[Expr<'_>]) -> Vec<Node> {
        parts.iter().map(|part| self.node(part)).collect()
    }

    fn term(&self, term: &crate::expr::Term<'_>) -> Term {
        let (field, (start, end)) = (self.config.field(term.field), term.span);
        let mut exported = Term::new(&field.key, values::export(&term.value, field));
        exported.clean = term.value.text().and_then(|text| self.config.clean_spelling(text));
        exported.range = (self.keeps_ranges && start < end).then(|| Span::new(start, end));
        exported
    }
}
