//! Checks a meaning like any other input, and adds the parentheses that its text will need.

use querybox_data::{Decoded, Problem, quoted, unknown};
use querybox_meaning::{Group, GroupKind, Meaning, Node, Term};

use super::values;
use crate::expr::{Expr, Raw};
use crate::read::proximity;
use crate::value::decimal;
use crate::{Config, FieldId};

/// One level of a query can make up to this many groups: the two readings of a key do.
const GROUPS_A_LEVEL: usize = 2;
/// It can make this many nodes: a boost, a group, a list, an AND and an OR. A child adds one.
const NODES_A_LEVEL: usize = 5;

/// The expression that `meaning` is. It may name only the raw fields that `allows_raw` passes.
pub fn check<'m>(
    meaning: &'m Meaning,
    config: &Config,
    allows_raw: &dyn Fn(&str) -> bool,
) -> Decoded<Expr<'m>> {
    let mut checker = Checker { config, allows_raw, size: 0 };
    let levels = config.limits.depth + 1;
    let top = Nesting {
        scope: FieldId::DEFAULT,
        groups: GROUPS_A_LEVEL * levels,
        nodes: (NODES_A_LEVEL + usize::from(config.has_nested())) * levels,
    };
    checker.node(&meaning.root, top).map_err(|problem| problem.within("root"))
}

struct Checker<'c> {
    config: &'c Config,
    allows_raw: &'c dyn Fn(&str) -> bool,
    /// The nodes so far, and the bytes of their text.
    size: usize,
}

/// Where a node stands, and how many more groups and nodes may nest below that.
#[derive(Clone, Copy)]
struct Nesting {
    scope: FieldId,
    groups: usize,
    nodes: usize,
}

impl Checker<'_> {
    fn node<'m>(&mut self, node: &'m Node, nesting: Nesting) -> Decoded<Expr<'m>> {
        let nesting = self.enter(node, nesting)?;
        let (name, checked) = match node {
            Node::Term(term) => ("term", self.term(term)),
            Node::Raw(term) => ("raw", self.raw(term)),
            Node::Alias(name) => ("alias", self.alias(name)),
            Node::List(parts) => ("list", self.parts(Expr::List, parts, nesting)),
            Node::And(parts) => ("and", self.parts(Expr::And, parts, nesting)),
            Node::Or(parts) => ("or", self.parts(Expr::Or, parts, nesting)),
            Node::Not(inner) => ("not", self.operand(inner, nesting).map(Expr::negated)),
            Node::Required(inner) => ("required", self.operand(inner, nesting).map(required)),
            Node::Group(group) => ("group", self.group(group, nesting)),
            Node::Boost { weight, inner } => ("boost", self.boost(weight, inner, nesting)),
            Node::Near { distance, operands } => ("near", self.near(*distance, operands, nesting)),
            Node::Nested { field, inner } => ("nested", self.nested(field, inner, nesting)),
            Node::All => return Ok(Expr::All),
            _ => return Err(Problem::new("this kind of node cannot be searched")),
        };
        checked.map_err(|problem| problem.within(name))
    }

    #[inline(never)]
    fn enter(&mut self, node: &Node, nesting: Nesting) -> Decoded<Nesting> {
        let nests = usize::from(matches!(node, Node::Group(_) | Node::Not(_) | Node::Required(_)));
        let Some((groups, nodes)) =
            nesting.groups.checked_sub(nests).zip(nesting.nodes.checked_sub(1))
        else {
            return Err(Problem::new(format!(
                "this nests deeper than a query may: the limit is {}",
                self.config.limits.depth
            )));
        };
        self.spend(1).map(|()| Nesting { groups, nodes, ..nesting })
    }

    /// A query's meaning may hold a text twice, so it is allowed twice a query's length.
    fn spend(&mut self, size: usize) -> Decoded {
        self.size += size;
        match self.config.limits.length {
            limit if self.size > 2 * limit + 16 => Err(Problem::new(format!(
                "this is larger than a query may be: the limit is {limit} bytes"
            ))),
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn term<'m>(&mut self, term: &'m Term) -> Decoded<Expr<'m>> {
        let field = self.field(&term.field)?;
        let value = values::check(&term.value, self.config.field(field))?;
        self.spend(value.text().map_or(0, str::len))?;
        let range = term
            .range
            .filter(|span| span.start <= span.end)
            .map_or(0..0, |span| span.start as usize..span.end as usize);
        Ok(Expr::term(field, &range, value))
    }

    #[inline(never)]
    fn raw<'m>(&mut self, term: &Term) -> Decoded<Expr<'m>> {
        if !(self.allows_raw)(&term.field) {
            let message =
                format!("the configuration does not allow the raw field {}", quoted(&term.field));
            let mut problem = Problem::new(message);
            problem.name = Some(term.field.clone());
            return Err(problem.within("field"));
        }
        let value = values::check_raw(&term.value)?;
        self.spend(value.text().map_or(0, str::len))?;
        Ok(Expr::Raw(Box::new(Raw { field: term.field.clone(), value })))
    }

    #[inline(never)]
    fn alias<'m>(&self, name: &str) -> Decoded<Expr<'m>> {
        let names: Vec<&str> =
            self.config.aliases.iter().map(|alias| alias.name.as_str()).collect();
        names
            .iter()
            .position(|known| *known == name)
            .map(Expr::Alias)
            .ok_or_else(|| unknown("alias", name, &names))
    }

    fn field(&self, key: &str) -> Decoded<FieldId> {
        if key.is_empty() {
            Ok(FieldId::DEFAULT)
        } else {
            self.config.known_key(key).map_err(|problem| problem.within("field"))
        }
    }

    #[inline(never)]
    fn parts<'m>(
        &mut self,
        make: fn(Vec<Expr<'m>>) -> Expr<'m>,
        parts: &'m [Node],
        nesting: Nesting,
    ) -> Decoded<Expr<'m>> {
        let (rank, mut checked) = (self.rank(&make(Vec::new())), Vec::with_capacity(parts.len()));
        for (index, part) in parts.iter().enumerate() {
            let part =
                self.node(part, nesting).map_err(|problem| problem.within(&index.to_string()))?;
            // Under `lift-not`, `a NOT b OR c` would be read another way.
            let would_lift =
                self.config.syntax.lift_not && index > 0 && rank == 0 && starts_with_not_or(&part);
            let needs_group = parts.len() > 1 && (self.rank(&part) <= rank || would_lift);
            checked.push(if needs_group {
                part.grouped(nesting.scope, GroupKind::Parentheses)
            } else {
                part
            });
        }
        Some(Expr::join(make, checked))
            .filter(|joined| !joined.is_nothing())
            .ok_or_else(|| Problem::new("give at least one node"))
    }

    /// How tightly an expression binds.
    fn rank(&self, expr: &Expr<'_>) -> u8 {
        match (expr, self.config.syntax.and_first) {
            (Expr::List(_), false) | (Expr::Or(_), true) => 0,
            (Expr::And(_), false) | (Expr::List(_), true) => 1,
            (Expr::Or(_), false) | (Expr::And(_), true) => 2,
            (Expr::Near(..), _) => 3,
            _ => 4,
        }
    }

    fn operand<'m>(&mut self, node: &'m Node, nesting: Nesting) -> Decoded<Expr<'m>> {
        let expr = self.node(node, nesting)?;
        Ok(if self.rank(&expr) < 4 {
            expr.grouped(nesting.scope, GroupKind::Parentheses)
        } else {
            expr
        })
    }

    #[inline(never)]
    fn group<'m>(&mut self, group: &'m Group, nesting: Nesting) -> Decoded<Expr<'m>> {
        let scope = self.field(&group.field)?;
        let inner = self
            .node(&group.inner, Nesting { scope, ..nesting })
            .map_err(|problem| problem.within("inner"))?;
        // The default field has no key by which its terms could leave another's group.
        let field = if has_default_term(&inner) && self.config.nest_of(scope) == FieldId::DEFAULT {
            FieldId::DEFAULT
        } else {
            scope
        };
        let is_as_it_says = match group.kind {
            GroupKind::Aside => field == nesting.scope && inner.is_plain(field),
            GroupKind::Identifier => self.is_identifier(&inner),
            _ => true,
        };
        Ok(inner.grouped(field, if is_as_it_says { group.kind } else { GroupKind::Parentheses }))
    }

    /// A term or group of the child's field asks for one child as it is.
    #[inline(never)]
    fn nested<'m>(&mut self, key: &str, inner: &'m Node, nesting: Nesting) -> Decoded<Expr<'m>> {
        let (config, nest) = (self.config, self.field(key)?);
        if config.field(nest).nested.is_none() {
            return Err(
                Problem::new(format!("{} is not a nested field", quoted(key))).within("field")
            );
        }
        let inner = self
            .node(inner, Nesting { scope: nest, ..nesting })
            .map_err(|problem| problem.within("inner"))?;
        let asks_itself = inner
            .field()
            .is_some_and(|field| config.nests(config.nest_of(field)).any(|own| own == nest));
        Ok(if asks_itself { inner } else { inner.grouped(nest, GroupKind::Parentheses) })
    }

    /// Whether `expr` is an identifier in its field, or else the words of that same identifier.
    fn is_identifier(&self, expr: &Expr<'_>) -> bool {
        let Expr::Or(parts) = expr else { return false };
        let [Expr::Term(whole), words] = &parts[..] else { return false };
        let mut typed = Vec::new();
        words.each_term(&mut |term| typed.extend(term.value.text()));
        let is_words = if let Expr::Group(group) = words { &group.inner } else { words }
            .is_plain(FieldId::DEFAULT);
        is_words
            && self.config.field(whole.field).identifier.is_some()
            && whole.value.text().is_some_and(|text| {
                text.split_whitespace().eq(typed.iter().flat_map(|word| word.split_whitespace()))
            })
    }

    #[inline(never)]
    fn boost<'m>(&mut self, weight: &str, inner: &'m Node, nesting: Nesting) -> Decoded<Expr<'m>> {
        self.spend(weight.len())?;
        let weight = decimal(weight).filter(|number| !number.starts_with('-'));
        let weight = weight.ok_or_else(|| {
            Problem::new("expected a decimal number that is not negative").within("weight")
        })?;
        let inner = match self.node(inner, nesting).map_err(|problem| problem.within("inner"))? {
            inner @ (Expr::All | Expr::Term(_) | Expr::Group(_))
                if !matches!(inner.identifier_words(), Some(Expr::List(_))) =>
            {
                inner
            }
            inner => inner.grouped(nesting.scope, GroupKind::Parentheses),
        };
        Ok(Expr::Boost(Box::new(inner), weight.into()))
    }

    #[inline(never)]
    fn near<'m>(
        &mut self,
        distance: u16,
        operands: &'m [Node],
        nesting: Nesting,
    ) -> Decoded<Expr<'m>> {
        let wrong = || {
            Problem::new("give two words, or choices of words, of one text field")
                .within("operands")
        };
        let [left, right] = operands else { return Err(wrong()) };
        let operands = [self.operand(left, nesting)?, self.operand(right, nesting)?];
        proximity::shared_field(operands.each_ref(), self.config).ok_or_else(wrong)?;
        Ok(Expr::Near(Box::new(operands), distance.min(9999)))
    }
}

fn required(inner: Expr<'_>) -> Expr<'_> {
    if matches!(inner, Expr::Not(_) | Expr::Required(_)) {
        inner
    } else {
        Expr::Required(Box::new(inner))
    }
}

fn starts_with_not_or(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::Or(parts) => matches!(parts.first(), Some(Expr::Not(_))),
        Expr::And(parts) => parts.first().is_some_and(starts_with_not_or),
        _ => false,
    }
}

fn has_default_term(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::Term(term) => term.field == FieldId::DEFAULT,
        Expr::Group(group) => group.field == FieldId::DEFAULT,
        _ => expr.children().iter().any(has_default_term),
    }
}
