//! Writes `NEAR/3` and wildcards in a phrase to `intervals`.
//!
//! Each order is asked for apart, for unordered one token could stand for both operands.

use querybox_data::Data;
use querybox_meaning::words::{self, Token};
use querybox_plan::tree::{Near, Operand, Slot, WildPhrase, gaps};

use crate::query::{Query, number, object, on_field};
use crate::settings::bare_name;
use crate::writer::Writer;
use crate::{escape, text};

impl Writer<'_> {
    pub(crate) fn wild_phrase(
        &mut self,
        WildPhrase { typed, tokens, slop }: &WildPhrase<'_>,
    ) -> Query {
        let mut phrase = String::new();
        self.tally.cost += text::write(typed, &mut phrase) * self.fields(typed.slot).len();
        let as_typed = self.query_string(phrase, typed.slot, None);
        let parts: Vec<_> = tokens.iter().flatten().map(|token| vec![vec![*token]]).collect();
        let expanded = (!parts.is_empty())
            .then(|| self.in_order(typed.slot, &[&parts], usize::from(*slop) + gaps(tokens)));
        Query::any([as_typed].into_iter().chain(expanded))
    }

    pub(crate) fn near<'p>(&mut self, Near { field, sides, distance }: &Near<'p>) -> Query {
        // The engine analyses a word with no wildcard itself.
        let tokens = |operand: &Operand<'p>| match operand.is_wild() {
            true => operand.tokens.iter().flatten().copied().collect(),
            false => vec![Token { text: operand.text, is_wild: false }],
        };
        let [left, right] =
            sides.each_ref().map(|side| side.iter().map(tokens).collect::<Vec<_>>());
        let (forwards, backwards) = ([left.clone(), right.clone()], [right, left]);
        self.in_order(
            Slot { field: *field, is_for_phrases: false },
            &[&forwards, &backwards],
            (*distance).into(),
        )
    }

    /// Any of `orders`. An order is its parts, a part its alternatives, and an alternative its tokens.
    fn in_order(&mut self, slot: Slot, orders: &[&[Vec<Vec<Token<&str>>>]], gaps: usize) -> Query {
        let (parts, mapping, searched) = (orders[0], self.mapping(slot), self.fields(slot));
        let tokens = || parts.iter().flatten().flatten();
        let (is_wild, count) = (
            tokens().any(|token| token.is_wild),
            tokens().map(|token| words::count(token.text)).sum::<usize>(),
        );
        if parts.len() < 2 || is_wild && self.is_fallback {
            let alternative = |tokens: &Vec<Token<&str>>| {
                escape::all_of(tokens.iter().map(|part| (escape::token(part), 1)).collect()).0
            };
            let part = |part: &Vec<Vec<Token<&str>>>| {
                format!("+({})", part.iter().map(alternative).collect::<Vec<_>>().join(" OR "))
            };
            self.tally.cost += count * searched.len();
            return self.query_string(
                parts.iter().map(part).collect::<Vec<_>>().join(" "),
                slot,
                None,
            );
        }
        let fields = if mapping.near_qf.is_empty() { searched } else { &mapping.near_qf };
        self.tally.cost += count * fields.len() * orders.len();
        self.tally.is_risky |= is_wild;
        let alternative = |tokens: &Vec<Token<&str>>| {
            sequence(tokens.iter().map(|token| self.rule(token)).collect(), 0)
        };
        let order = |parts: &&[Vec<Vec<Token<&str>>>]| {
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

    fn rule(&self, token: &Token<&str>) -> Data {
        let text = Data::from(token.text);
        match token.is_wild {
            true => object(
                "wildcard",
                [("pattern", text)]
                    .into_iter()
                    .chain(self.settings.expansions.map(|most| ("max_expansions", number(most)))),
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
