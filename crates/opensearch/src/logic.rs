//! Lowers AND, OR, NOT and lists. A part of which the index holds nothing gives `None`.

use querybox_meaning::words::{bounded_weight, has_content};
use querybox_meaning::{FieldType, GroupKind, Node, Term, Value};
use querybox_messages::Code;

use crate::lower::Lowering;
use crate::query::Query;
use crate::text::Item;

/// Nested weights multiply, and Lucene refuses a product that overflows.
const MOST_BOOSTS: usize = 4;

/// Where a node stands.
#[derive(Clone, Copy)]
struct Place<'m> {
    /// The key of the field whose plain terms form a list here.
    scope: &'m str,
    /// Whether every hit must match it, so that to drop one of its words only widens the search.
    is_top: bool,
    /// Whether an identifier with no key is taken as its words alone.
    as_words: bool,
}

/// The members of a conjunction.
#[derive(Default)]
struct Members<'m> {
    /// The terms that share the list's `mm`.
    plain: Vec<Item<'m>>,
    required: Vec<Item<'m>>,
    excluded: Vec<&'m Node>,
    others: Vec<Query>,
}

impl<'m> Lowering<'m> {
    pub(crate) fn top(&mut self, node: &'m Node) -> Option<Query> {
        self.node(node, Place { scope: "", is_top: true, as_words: false })
    }

    /// Lowers a query of the configuration's own, from which no word may be cut.
    pub(crate) fn apart(&mut self, node: &'m Node) -> Option<Query> {
        self.node(node, Place { scope: "", is_top: false, as_words: false })
    }

    fn node(&mut self, node: &'m Node, place: Place<'m>) -> Option<Query> {
        let within = Place { is_top: false, as_words: false, ..place };
        match node {
            _ if self.is_over() => Some(Query::everything()),
            _ if self.item(node).is_some() => {
                self.conjunction(std::slice::from_ref(node), true, place)
            }
            Node::Term(term) => self.other_term(term),
            Node::Raw(term) => Some(self.raw(term)),
            Node::Alias(name) => self.apart(self.meaning.alias(name)?),
            Node::List(parts) => self.list(parts, place),
            Node::And(parts) => self.conjunction(parts, false, place),
            Node::Or(parts) => self.disjunction(parts.iter().collect(), within),
            Node::Not(inner) => self.exclusion(vec![inner], within),
            Node::Required(inner) => self.node(inner, within),
            Node::Group(group) => {
                if let GroupKind::Box(index) = group.kind {
                    self.box_index = index;
                }
                self.node(&group.inner, Place { scope: &group.field, as_words: false, ..place })
            }
            Node::Boost { weight, inner } => self.boost(weight, inner, within),
            Node::Near { distance, operands } => self.near(operands, *distance),
            _ => {
                self.cost += 1;
                Some(Query::everything())
            }
        }
    }

    fn boost(&mut self, weight: &str, inner: &'m Node, place: Place<'m>) -> Option<Query> {
        self.boosts += 1;
        let inner = self.node(inner, place);
        self.boosts -= 1;
        Some(if self.boosts < MOST_BOOSTS {
            Query::Boost(Box::new(inner?), bounded_weight(weight).to_owned())
        } else {
            inner?
        })
    }

    /// Under a loose `mm`, a citation must find a record that lacks its DOI: as words, that can be waived.
    fn list(&mut self, parts: &'m [Node], place: Place<'m>) -> Option<Query> {
        let is = |part: &Node, kind| matches!(part, Node::Group(group) if group.kind == kind);
        let is_citation = parts.iter().all(|it| {
            matches!(it, Node::Term(_)) || is(it, GroupKind::Aside) || is(it, GroupKind::Identifier)
        });
        if !is_citation
            || self.settings.mapping(place.scope).loose_mm().is_none()
            || !parts.iter().any(|it| is(it, GroupKind::Identifier))
        {
            return self.conjunction(parts, true, place);
        }
        Query::any(
            [false, true]
                .into_iter()
                .filter_map(|as_words| {
                    self.conjunction(parts, true, Place { as_words, is_top: false, ..place })
                })
                .collect::<Vec<_>>(),
        )
    }

    fn conjunction(&mut self, parts: &'m [Node], is_list: bool, place: Place<'m>) -> Option<Query> {
        let mut members = Members::default();
        self.gather(parts, is_list, place, &mut members);
        let Members { plain, mut required, excluded, others } = members;
        let boosts = self.phrase_boosts(&plain);
        let mut queries = Vec::new();
        match self.settings.mapping(place.scope).loose_mm() {
            Some(mm) if plain.len() > 1 => queries.extend(self.words(&plain, Some(mm))),
            _ => required = if required.is_empty() { plain } else { [plain, required].concat() },
        }
        while let Some(slot) = required.first().map(Item::slot) {
            let rest = required.extract_if(.., |item| item.slot() != slot).collect();
            queries.extend(self.words(&required, None));
            required = rest;
        }
        queries.extend(others);
        queries.extend(self.exclusion(excluded, Place { is_top: false, as_words: false, ..place }));
        Query::all(queries, boosts)
    }

    fn gather(
        &mut self,
        parts: &'m [Node],
        is_list: bool,
        place: Place<'m>,
        members: &mut Members<'m>,
    ) {
        for part in parts {
            match part {
                _ if self.is_over() => return,
                _ if let Some(item) = self.item(part) => {
                    self.add_item(item, is_list, place, members)
                }
                Node::Not(inner) => members.excluded.push(inner),
                Node::Required(_) | Node::And(_) => {
                    self.gather(part.children(), false, place, members)
                }
                Node::Group(group) if is_list && group.kind == GroupKind::Aside => {
                    self.gather(words_of(&group.inner), true, place, members)
                }
                Node::Group(group) if place.as_words && group.kind == GroupKind::Identifier => {
                    group
                        .inner
                        .children()
                        .last()
                        .into_iter()
                        .for_each(|words| self.gather(words_of(words), true, place, members))
                }
                _ => members.others.extend(self.node(part, place)),
            }
        }
    }

    fn add_item(
        &mut self,
        item: Item<'m>,
        is_list: bool,
        place: Place<'m>,
        members: &mut Members<'m>,
    ) {
        let is_plain = is_list && item.slot() == (place.scope, false);
        match &item.term.value {
            Value::Word(text) | Value::Phrase { text, .. } if self.is_absent(text) => {
                if has_content(text) && !is_plain {
                    self.warn(Code::OnlyStopWords, item.term);
                }
            }
            _ if is_plain => members.plain.push(Item { may_be_cut: place.is_top, ..item }),
            _ => members.required.push(item),
        }
    }

    fn disjunction(&mut self, mut parts: Vec<&'m Node>, place: Place<'m>) -> Option<Query> {
        let mut values: Vec<&Term> = Vec::new();
        parts.retain(|part| match part {
            Node::Term(term) if self.is_listable(term) => {
                values.push(term);
                false
            }
            _ => true,
        });
        let mut queries = if values.is_empty() { Vec::new() } else { self.any_value(&values) };
        for part in parts {
            if !self.is_over() {
                queries.extend(self.node(part, place));
            }
        }
        Query::any(queries)
    }

    fn exclusion(&mut self, parts: Vec<&'m Node>, place: Place<'m>) -> Option<Query> {
        let excluded = self.disjunction(parts, place)?;
        self.cost += 1;
        Some(excluded.negated())
    }

    /// `node` as one term of a `query_string`, if it is a word or phrase of a text field.
    fn item(&self, node: &'m Node) -> Option<Item<'m>> {
        let (term, weight) = match node {
            Node::Term(term) => (term, None),
            Node::Boost { weight, inner } if let Node::Term(term) = &**inner => {
                (term, Some(weight.as_str()))
            }
            _ => return None,
        };
        let mapping = self.settings.mapping(&term.field);
        let is_apart =
            matches!(term.value, Value::WildcardPhrase { .. } | Value::Identifier { .. });
        (mapping.field.field_type == FieldType::Text && !is_apart).then_some(Item {
            term,
            mapping,
            weight,
            may_be_cut: false,
        })
    }

    fn other_term(&mut self, term: &'m Term) -> Option<Query> {
        match &term.value {
            Value::WildcardPhrase { pattern, slop } => self.wild_phrase(term, pattern, *slop),
            _ => self.exact(term),
        }
    }
}

/// The words in a group, or the one word that `node` is.
fn words_of(node: &Node) -> &[Node] {
    match node {
        Node::List(words) => words,
        Node::Group(group) if group.kind == GroupKind::Parentheses => words_of(&group.inner),
        _ => std::slice::from_ref(node),
    }
}
