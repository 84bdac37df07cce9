//! Boolean logic over finished queries, kept as shallow as it can be.

use querybox_data::Data;

#[derive(Clone, Debug)]
pub(crate) enum Query {
    Leaf(Data),
    /// All of `must` and none of `must_not`. `boosts` only rank.
    All {
        must: Vec<Query>,
        must_not: Vec<Query>,
        boosts: Vec<Data>,
    },
    Any(Vec<Query>),
    Boost(Box<Query>, String),
    /// A query on the nested objects at a path.
    Nested(Box<Query>, String),
}

/// `{kind: {…entries}}`
pub(crate) fn object(
    kind: &'static str,
    entries: impl IntoIterator<Item = (&'static str, Data)>,
) -> Data {
    Data::of_fixed([(kind, Data::of_fixed(entries))])
}

/// `{kind: {field: value}}`
pub(crate) fn on_field(kind: &'static str, field: &str, value: Data) -> Data {
    Data::of_fixed([(kind, Data::of([(field, value)]))])
}

pub(crate) fn texts(texts: &[impl AsRef<str>]) -> Data {
    Data::List(texts.iter().map(|text| text.as_ref().into()).collect())
}

pub(crate) fn number(number: usize) -> Data {
    Data::Number(number as i64)
}

impl Query {
    pub(crate) fn leaf(
        kind: &'static str,
        entries: impl IntoIterator<Item = (&'static str, Data)>,
    ) -> Query {
        Query::Leaf(object(kind, entries))
    }

    pub(crate) fn everything() -> Query {
        Query::leaf("match_all", [])
    }

    pub(crate) fn all(mut parts: Vec<Query>, mut boosts: Vec<Data>) -> Query {
        if parts.len() == 1 && boosts.is_empty() {
            return parts.remove(0);
        }
        let (mut must, mut must_not) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Query::All { must: needed, must_not: excluded, boosts: more } => {
                    must.extend(needed);
                    must_not.extend(excluded);
                    boosts.extend(more);
                }
                part => must.push(part),
            }
        }
        Query::All { must, must_not, boosts }
    }

    pub(crate) fn any(parts: impl IntoIterator<Item = Query>) -> Query {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Query::Any(inner) => flat.extend(inner),
                part => flat.push(part),
            }
        }
        if flat.len() > 1 {
            Query::Any(flat)
        } else {
            flat.pop().unwrap_or_else(|| Query::leaf("match_none", []))
        }
    }

    pub(crate) fn negated(self) -> Query {
        match self {
            Query::All { must, must_not, .. } if must.is_empty() => Query::any(must_not),
            query => {
                Query::All { must: Vec::new(), must_not: query.alternatives(), boosts: Vec::new() }
            }
        }
    }

    fn alternatives(self) -> Vec<Query> {
        if let Query::Any(parts) = self { parts } else { vec![self] }
    }

    /// How deep its `bool` queries nest.
    pub(crate) fn depth(&self) -> usize {
        let deepest = |parts: &[Query]| parts.iter().map(Query::depth).max().unwrap_or(0);
        match self {
            Query::Leaf(_) => 0,
            Query::All { must, must_not, .. } => 1 + deepest(must).max(deepest(must_not)),
            Query::Any(parts) => 1 + deepest(parts),
            Query::Boost(inner, _) | Query::Nested(inner, _) => 1 + inner.depth(),
        }
    }

    pub(crate) fn into_data(self) -> Data {
        let all = |parts: Vec<Query>| parts.into_iter().map(Query::into_data).collect::<Vec<_>>();
        match self {
            Query::Leaf(data) => data,
            Query::All { must, must_not, boosts } => {
                let lists = [("must", all(must)), ("must_not", all(must_not)), ("should", boosts)];
                object(
                    "bool",
                    lists
                        .into_iter()
                        .filter(|(_, list)| !list.is_empty())
                        .map(|(name, list)| (name, Data::List(list))),
                )
            }
            Query::Any(parts) => object(
                "bool",
                [("should", Data::List(all(parts))), ("minimum_should_match", number(1))],
            ),
            Query::Nested(inner, path) => object(
                "nested",
                [
                    ("path", Data::Text(path)),
                    ("score_mode", "max".into()),
                    ("query", inner.into_data()),
                ],
            ),
            Query::Boost(inner, weight) => {
                object("bool", [("must", inner.into_data()), ("boost", Data::Text(weight))])
            }
        }
    }
}
