//! Lowers `NEAR/3` and wildcards in a phrase to `intervals`.
//!
//! Each order is asked for apart, for unordered one token could stand for both operands.

use querybox_data::Data;
use querybox_meaning::words::{self, Token};
use querybox_meaning::{Node, Term, Value};
use querybox_messages::Code;

use crate::escape;
use crate::lower::Lowering;
use crate::query::{Query, number, object, on_field};
use crate::settings::{Mapping, bare_name};

impl Lowering<'_> {
    /// `"peat bog*"`: the phrase as typed, or else its pattern.
    pub(crate) fn wild_phrase(&mut self, term: &Term, found: &str, slop: u16) -> Option<Query> {
        let mapping = self.settings.mapping(&term.field);
        self.cost += mapping.fields(true).len();
        let typed = self.query_string(
            format!("{}~{slop}", escape::quoted(&words::as_typed(found))),
            mapping,
            mapping.fields(true),
            None,
        );
        if found.split(' ').any(words::is_too_complex) {
            self.warn(Code::PatternTooComplex, term);
            return Some(typed);
        }
        let tokens = words::tokens(term.clean.as_deref().unwrap_or(found));
        let kept: Vec<usize> = (0..tokens.len()).filter(|&at| self.is_kept(&tokens[at])).collect();
        let Some((first, last)) = kept.first().zip(kept.last()) else { return Some(typed) };
        // A stop word inside leaves a gap in the index.
        let gaps = usize::from(slop) + last + 1 - first - kept.len();
        let parts: Vec<Vec<Vec<Token>>> =
            kept.iter().map(|&at| vec![vec![tokens[at].clone()]]).collect();
        Query::any(
            [Some(typed), self.in_order(mapping, true, &[&parts], gaps)].into_iter().flatten(),
        )
    }

    pub(crate) fn near(&mut self, operands: &[Node], distance: u16) -> Option<Query> {
        let terms = |operand: &'_ Node| -> Vec<Term> {
            operand
                .descendants()
                .filter_map(|it| if let Node::Term(term) = it { Some(term.clone()) } else { None })
                .collect()
        };
        let sides: Vec<Vec<Term>> = operands.iter().map(terms).collect();
        let mapping = self.settings.mapping(&sides.first()?.first()?.field);
        let sides = sides
            .iter()
            .map(|side| side.iter().flat_map(|term| self.spellings(term)).collect::<Vec<_>>());
        let forwards: Vec<_> = sides.filter(|side| !side.is_empty()).collect();
        let backwards: Vec<_> = forwards.iter().rev().cloned().collect();
        self.in_order(mapping, false, &[&forwards, &backwards], distance.into())
    }

    /// The tokens of each spelling of an operand's word.
    fn spellings(&mut self, term: &Term) -> Vec<Vec<Token>> {
        let whole = |text: String| vec![Token { text, is_wild: false }];
        let mut tokens = |text: &String| match &term.value {
            Value::Wildcard(_) if words::is_too_complex(text) => {
                self.warn(Code::PatternTooComplex, term);
                whole(words::as_typed(text))
            }
            Value::Wildcard(_) => {
                words::tokens(text).into_iter().filter(|it| self.is_kept(it)).collect()
            }
            _ if self.is_absent(text) => Vec::new(),
            _ => whole(text.clone()),
        };
        let (Value::Word(typed) | Value::Wildcard(typed)) = &term.value else { return Vec::new() };
        [typed]
            .into_iter()
            .chain(&term.clean)
            .map(&mut tokens)
            .filter(|it| !it.is_empty())
            .collect()
    }

    fn is_kept(&self, token: &Token) -> bool {
        token.is_wild || !words::is_unindexed(&token.text, &self.settings.stop_words)
    }

    /// Any of `orders`. An order is its parts, a part its alternatives, and an alternative its tokens.
    fn in_order(
        &mut self,
        mapping: &Mapping,
        is_phrase: bool,
        orders: &[&[Vec<Vec<Token>>]],
        gaps: usize,
    ) -> Option<Query> {
        let (parts, searched) = (orders[0], mapping.fields(is_phrase));
        let tokens = || parts.iter().flatten().flatten();
        let (is_wild, count) = (
            tokens().any(|it| it.is_wild),
            tokens().map(|it| words::count(&it.text)).sum::<usize>(),
        );
        if parts.len() < 2 || is_wild && self.is_cautious {
            let alternative = |tokens: &Vec<Token>| {
                escape::all_of(tokens.iter().map(|it| (escape::token(it), 1)).collect()).0
            };
            let part = |part: &Vec<Vec<Token>>| {
                format!("+({})", part.iter().map(alternative).collect::<Vec<_>>().join(" OR "))
            };
            self.cost += count * searched.len();
            return parts.first().map(|_| {
                self.query_string(
                    parts.iter().map(part).collect::<Vec<_>>().join(" "),
                    mapping,
                    searched,
                    None,
                )
            });
        }
        let fields = if mapping.near_qf.is_empty() { searched } else { &mapping.near_qf };
        self.cost += count * fields.len() * orders.len();
        self.is_risky |= is_wild;
        let alternative =
            |tokens: &Vec<Token>| sequence(tokens.iter().map(|it| self.rule(it)).collect(), 0);
        let order = |parts: &&[Vec<Vec<Token>>]| {
            sequence(
                parts.iter().map(|part| choice(part.iter().map(alternative).collect())).collect(),
                gaps,
            )
        };
        let rule = choice(orders.iter().map(order).collect());
        Query::any(
            fields
                .iter()
                .map(|field| Query::Leaf(on_field("intervals", bare_name(field), rule.clone()))),
        )
    }

    fn rule(&self, token: &Token) -> Data {
        let text = Data::from(token.text.as_str());
        match token.is_wild {
            true => object(
                "wildcard",
                [("pattern", text)]
                    .into_iter()
                    .chain(self.settings.expansions.map(|it| ("max_expansions", number(it)))),
            ),
            false => object(
                "match",
                [("query", text), ("ordered", Data::Flag(true)), ("max_gaps", number(0))],
            ),
        }
    }
}

fn sequence(mut rules: Vec<Data>, gaps: usize) -> Data {
    match rules.len() {
        1 => rules.remove(0),
        _ => object(
            "all_of",
            [
                ("ordered", Data::Flag(true)),
                ("max_gaps", number(gaps)),
                ("intervals", Data::List(rules)),
            ],
        ),
    }
}

fn choice(mut rules: Vec<Data>) -> Data {
    if rules.len() == 1 {
        rules.remove(0)
    } else {
        object("any_of", [("intervals", Data::List(rules))])
    }
}
