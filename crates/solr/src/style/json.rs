//! Solr's JSON Query DSL: `bool` objects over the same leaves as the nested style.

use querybox_data::Data;

use super::{Rendering, lucene};
use crate::clause::{Clause, Leaf};
use crate::escape;

/// Past this depth a clause goes in Lucene syntax. Solr refuses `bool` nested 100 deep, and each
/// takes three of the 100 levels that Ruby's JSON parser allows.
const MAX_DEPTH: usize = 24;

pub(crate) fn query(clause: &Clause, rendering: Rendering<'_>) -> Data {
    object(clause, rendering, 0)
}

fn object(clause: &Clause, rendering: Rendering<'_>, depth: usize) -> Data {
    let below = |clause: &Clause| object(clause, rendering, depth + 1);
    let conjunction = |parts: &[Clause]| {
        let (mut must, mut must_not) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Clause::Not(inner) => must_not.push(below(inner)),
                part => must.push(below(part)),
            }
        }
        // A `bool` with only `must_not` matches nothing.
        if must.is_empty() {
            must.push(below(&Clause::All));
        }
        let lists = [("must", must), ("must_not", must_not)]
            .into_iter()
            .filter(|(_, list)| !list.is_empty());
        parser("bool", lists.map(|(name, list)| (name, Data::List(list))))
    };
    match clause {
        Clause::Leaf(own) => leaf(own, rendering),
        Clause::And(parts) if depth < MAX_DEPTH => conjunction(parts),
        Clause::Not(_) if depth < MAX_DEPTH => conjunction(std::slice::from_ref(clause)),
        Clause::Or(parts) if depth < MAX_DEPTH => {
            parser("bool", [("should", Data::List(parts.iter().map(below).collect()))])
        }
        Clause::Boost(inner, weight) if depth < MAX_DEPTH => {
            parser("boost", [("b", Data::from(&**weight)), ("query", below(inner))])
        }
        _ => parser("lucene", [("query", Data::Text(lucene::filter(clause, rendering)))]),
    }
}

fn leaf(leaf: &Leaf, rendering: Rendering<'_>) -> Data {
    let mut params = vec![("query", Data::from(rendering.text_of(leaf)))];
    let (fields, shape) = rendering.of(leaf);
    for (name, value) in fields.params(shape).into_iter().chain(rendering.unusual_params(leaf)) {
        // A string is taken literally, so a reference needs an object of its own.
        let value = if escape::is_reference(value) {
            Data::of([("param", value[1..].into())])
        } else {
            value.into()
        };
        match params.iter_mut().find(|(matchparam, _)| *matchparam == name) {
            Some((_, Data::List(values))) => values.push(value),
            Some((_, first)) => *first = Data::List(vec![std::mem::take(first), value]),
            None => params.push((name, value)),
        }
    }
    parser(escape::parser(leaf.extended), params)
}

fn parser<'n>(name: &str, params: impl IntoIterator<Item = (&'n str, Data)>) -> Data {
    Data::of([(name, Data::of(params))])
}
