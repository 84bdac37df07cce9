//! Turns a tree into a reading, keeping every valid part and reporting the rest.
//!
//! The reader recurses as deep as the nesting limit. `#[inline(never)]` keeps the locals of one
//! kind of term out of the frames of the others, so that the default limit fits in 256 KiB.

mod capitals;
mod chunks;
mod doubtful_keys;
mod edits;
mod habits;
mod key;
mod mistakes;
mod phrase_wildcards;
mod precedence;
pub(crate) mod proximity;
mod sequence;
mod term;
mod typed;
mod window;

use std::ops::Range;

use querybox_meaning::{FieldType, GroupKind};
use querybox_messages::Diagnostics;
use querybox_syntax::lexical::{Visible, is_space};
use querybox_syntax::{Element, Tree};

use crate::expr::{Expr, Value};
use crate::items::Items;
use crate::text::has_mark;
use crate::{Config, FieldId, Join, KeyUse, Reading, review};

impl<'a> Reading<'a> {
    /// Reads `text`, whose tree is `tree`. Terms with no key are looked for in `field`.
    #[inline]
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

    /// The reading that is `expr`, with no text behind it.
    pub fn of_expr(expr: Expr<'a>) -> Self {
        let expr = if expr.is_nothing() { Expr::All } else { expr };
        Reading { expr, keys: Vec::new(), signs_as_text: Vec::new(), is_literal: false }
    }

    /// Gives nothing for blank text, and a group for any field but the default.
    #[inline]
    fn of_box(
        text: &'a str,
        tree: &Tree,
        field: FieldId,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        if tree.is_disguised()
            && let Some(visible) = Visible::of(text)
        {
            return Reading::of_visible(&visible, field, config, diagnostics);
        }
        // One pass over the text for marks costs less than a pass over each word.
        let has_mark = has_mark(text);
        if has_mark && matches!(text.trim_matches(is_space), "*" | "*:*") {
            return Reading::of_expr(Expr::All);
        }
        let (is_quiet, is_unmarked) =
            (diagnostics.is_quiet(), !has_mark && config.identifiers.is_empty());
        let reader = Reader { is_unmarked, ..Reader::new(text, config, diagnostics) };
        if is_quiet {
            return reader.query(tree, field);
        }
        let reading = reader.query(tree, field);
        if !reading.is_literal {
            review::offer_other_readings(text, tree, &reading, field, config, diagnostics);
        }
        reading
    }

    /// Reads text that has invisible marks as it is seen, and gives the ranges where it was typed.
    #[cold]
    fn of_visible(
        visible: &Visible,
        field: FieldId,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let (text, typed) = (visible.text(), |range| visible.typed(range));
        let seen = Reading::of_box(text, &config.dialect.parse(text), field, config, diagnostics);
        diagnostics.relocate(&typed);
        let mut reading = Reading {
            expr: seen.expr.to_static(),
            keys: seen.keys,
            signs_as_text: seen.signs_as_text,
            is_literal: seen.is_literal,
        };
        reading.expr.change_terms(&|term| {
            let range = typed(term.range());
            term.span = (range.start as u32, range.end as u32);
        });
        for range in reading
            .keys
            .iter_mut()
            .flat_map(|key| [&mut key.key, &mut key.operator, &mut key.value])
        {
            *range = typed(range.clone());
        }
        reading.signs_as_text.iter_mut().for_each(|start| *start = typed(*start..*start).start);
        reading
    }
}

impl Expr<'_> {
    fn boxed(self, index: usize) -> Self {
        match self {
            Expr::Group(mut group) if group.kind == GroupKind::Box(None) => {
                group.kind = GroupKind::Box(Some(index));
                Expr::Group(group)
            }
            expr => expr.grouped(FieldId::DEFAULT, GroupKind::Box(Some(index))),
        }
    }
}

struct Reader<'a, 'r> {
    text: &'a str,
    config: &'r Config,
    diagnostics: &'r mut Diagnostics,
    keys: Vec<KeyUse>,
    signs_as_text: Vec<usize>,
    /// The part of the text whose items are read.
    window: Range<usize>,
    around: Around<'r>,
    /// How many groups have been found unclosed, all of which lie inside any found later.
    unclosed_groups: usize,
    /// Whether the text ends past the nesting limit.
    ends_too_deep: bool,
    /// Whether the text is all in capitals, once that has been asked.
    in_capitals: Option<bool>,
    /// Whether each word and phrase is known to mean just itself, so that none need be looked into.
    is_unmarked: bool,
}

/// What some items mean together, and where the last of them ends. The walk goes on from there.
struct Found<'a> {
    expr: Expr<'a>,
    end: usize,
}

impl<'a> Found<'a> {
    /// The same items with another meaning.
    #[inline]
    fn map(self, change: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Self {
        Found { expr: change(self.expr), end: self.end }
    }
}

impl<'a> Expr<'a> {
    /// This as the meaning of `item` alone.
    #[inline]
    fn of(self, item: Element<'_>) -> Found<'a> {
        Found { expr: self, end: item.range().end }
    }
}

/// What stands round the item that is being read.
#[derive(Clone, Default)]
struct Around<'t> {
    /// The item itself.
    item: Range<usize>,
    /// The end of the item before it, or its own start.
    previous_end: usize,
    /// The binary operator before it, and where the item before that ends.
    operator: Option<(Element<'t>, usize)>,
    /// Whether it is adjacent to a plain word before it.
    after_word: bool,
    /// Whether `item` is the value of a key that is read as text, and so can go on its own.
    follows_text_key: bool,
    /// The item after it.
    next: Option<Element<'t>>,
    /// The query or group that it is in.
    parent: Option<Element<'t>>,
    /// Where the items of its group end.
    end: usize,
}

/// The fields of the terms that name none.
#[derive(Clone, Copy)]
struct Scope {
    field: FieldId,
    /// The innermost text field, where a value of the wrong type is searched.
    text: FieldId,
    /// The nested field whose child's keys hold here, or else the default field.
    nest: FieldId,
    /// Whether the scope round this one is of a text field.
    in_text: bool,
    /// Inside one reading of an ambiguous key, whether the ambiguous keys within it are keys.
    assumes_key: Option<bool>,
}

impl Scope {
    const TOP: Scope = Scope {
        field: FieldId::DEFAULT,
        text: FieldId::DEFAULT,
        nest: FieldId::DEFAULT,
        in_text: true,
        assumes_key: None,
    };

    fn enter(self, field: FieldId, config: &Config) -> Scope {
        let is_text = config.field(field).field_type == FieldType::Text;
        Scope {
            field,
            text: if is_text { field } else { self.text },
            nest: config.nest_inside(self.nest, field),
            in_text: self.field == self.text,
            ..self
        }
    }

    /// Puts `expr` in a group of this field, or of the text field if it holds words that fell back
    /// on that: the default field has no key by which they could leave another's group.
    fn group(self, expr: Expr<'_>, kind: GroupKind) -> Expr<'_> {
        fn uses(expr: &Expr<'_>, field: FieldId) -> bool {
            match expr {
                Expr::Term(term) => term.field == field,
                Expr::Group(group) => group.field == field,
                _ => expr.children().iter().any(|child| uses(child, field)),
            }
        }
        let field =
            if self.field != self.text && uses(&expr, self.text) { self.text } else { self.field };
        expr.grouped(field, kind)
    }

    /// `expr` as one operand: in parentheses, if it is a bare list of words.
    fn operand(self, expr: Expr<'_>) -> Expr<'_> {
        if matches!(expr, Expr::List(_)) { self.group(expr, GroupKind::Parentheses) } else { expr }
    }

    fn as_text(self) -> Scope {
        Scope { field: self.text, ..self }
    }
}

impl<'a, 'r> Reader<'a, 'r> {
    #[inline]
    fn new(text: &'a str, config: &'r Config, diagnostics: &'r mut Diagnostics) -> Self {
        Reader {
            text,
            config,
            diagnostics,
            keys: Vec::new(),
            signs_as_text: Vec::new(),
            window: 0..usize::MAX,
            around: Around::default(),
            unclosed_groups: 0,
            ends_too_deep: false,
            in_capitals: None,
            is_unmarked: false,
        }
    }

    /// A reader that stands where this one does, and whose findings go nowhere but to `diagnostics`.
    fn fork<'f>(&self, diagnostics: &'f mut Diagnostics) -> Reader<'a, 'f>
    where
        'r: 'f,
    {
        let (around, window) = (self.around.clone(), self.window.clone());
        let fresh = Reader::new(self.text, self.config, diagnostics);
        Reader { around, window, in_capitals: self.in_capitals, ..fresh }
    }

    #[inline]
    fn query(mut self, tree: &'r Tree, field: FieldId) -> Reading<'a> {
        let scope = Scope::TOP.enter(field, self.config);
        let mut expr = self.sequence(tree.root(), self.text.len(), scope).expr;
        let is_literal = expr.is_nothing();
        if is_literal && self.window.end == usize::MAX {
            expr = self.plain_words(0..self.text.len(), scope.text, &|word| word.into());
            expr = self.with_identifiers(expr);
        }
        if field != FieldId::DEFAULT {
            expr = scope.group(expr, GroupKind::Box(None));
        }
        Reading { expr, keys: self.keys, signs_as_text: self.signs_as_text, is_literal }
    }

    /// The items after `item`, unless that is only a part of one.
    fn items_after(&self, item: Element<'_>) -> Option<Items<'r>> {
        let parent = self.around.parent.filter(|_| self.around.item == item.range())?;
        Some(Items(parent.children_from(item.range().end)))
    }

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
        let mut start = range.start;
        let word = |piece: &'a str| {
            let word = piece.trim_end_matches(is_space);
            let range = start..start + word.len();
            start += piece.len();
            (!word.is_empty()).then(|| Expr::term(field, &range, Value::Word(resolve(word))))
        };
        Expr::join(
            Expr::List,
            self.text[range].split_inclusive(is_space).filter_map(word).collect(),
        )
    }

    /// Whether only white space follows `offset`, so that typing goes on from there.
    fn is_at_end(&self, offset: usize) -> bool {
        self.text[offset..].chars().all(is_space)
    }
}
