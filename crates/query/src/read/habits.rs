//! What searchers really type, where the intent is plain enough to search for it.
//!
//! A habit looks at one word or item and a few after it, and says what they mean and where they end.
//! Each has a file of its own and a line in [`HABITS`]. Where there are two sound readings, the rule
//! belongs in `review` instead.

mod commas;
mod compared_keyword;
mod everything;
mod has;
mod identifiers;
pub(super) mod ranges;
mod subtitle;
pub(super) mod text_range;
mod year_and_month;

use std::ops::Range;

use querybox_syntax::{Element, Kind};

use super::chunks::MOST_FURTHER;
use super::{Found, Reader, Scope};

/// Each habit, and how many further items it may take. Those that start alike stand together,
/// and the first that fits wins.
const HABITS: [(Habit, usize); 13] = [
    (Habit::Word(identifiers::word), MOST_FURTHER),
    (Habit::Word(compared_keyword::read), 0),
    (Habit::Word(commas::read), commas::REACH),
    (Habit::Word(year_and_month::read), 0),
    (Habit::Word(ranges::open), 2),
    (Habit::Word(ranges::read), MOST_FURTHER),
    (Habit::Word(text_range::read), text_range::REACH),
    (Habit::Item(Kind::Phrase, identifiers::phrase), 0),
    (Habit::Item(Kind::Qualifier, everything::read), 0),
    (Habit::Item(Kind::Qualifier, has::key), 0),
    (Habit::Item(Kind::Qualifier, identifiers::labelled), MOST_FURTHER),
    (Habit::Item(Kind::Group, has::empty_group), 0),
    (Habit::Item(Kind::UTerm, subtitle::read), subtitle::REACH),
];

/// No habit takes more further items than this.
pub(super) const LONGEST_REACH: usize = {
    let (mut longest, mut index) = (0, 0);
    while index < HABITS.len() {
        if HABITS[index].1 > longest {
            longest = HABITS[index].1;
        }
        index += 1;
    }
    longest
};

/// Where the habits of each kind of item start in the table.
const FIRST_OF_KIND: [usize; 64] = {
    let (mut first, mut index) = ([HABITS.len(); 64], HABITS.len());
    while index > 0 {
        index -= 1;
        if let Habit::Item(kind, _) = HABITS[index].0 {
            let next = first[kind as usize];
            assert!(
                next == HABITS.len() || next == index + 1,
                "habits that start alike stand together"
            );
            first[kind as usize] = index;
        }
    }
    first
};

type Read<'a> = Option<Found<'a>>;

#[derive(Clone, Copy)]
enum Habit {
    /// Starts at a word. In a text field with no identifiers, only a word with `\`, `*`, `?` or `-` is shown.
    Word(for<'a> fn(&mut Reader<'a, '_>, Range<usize>, Scope) -> Read<'a>),
    /// Starts at an item of this kind.
    Item(Kind, for<'a, 'r> fn(&mut Reader<'a, 'r>, Element<'r>, Scope) -> Read<'a>),
}

impl<'a, 'r> Reader<'a, 'r> {
    #[inline(never)]
    pub(super) fn habit_at_word(&mut self, word: Range<usize>, scope: Scope) -> Read<'a> {
        HABITS.iter().find_map(|&(habit, _)| match habit {
            Habit::Word(read) => read(self, word.clone(), scope),
            Habit::Item(..) => None,
        })
    }

    #[inline]
    pub(super) fn habit_at_item(&mut self, item: Element<'r>, scope: Scope) -> Read<'a> {
        let kind = item.kind();
        HABITS[FIRST_OF_KIND[kind as usize]..]
            .iter()
            .map_while(|&(habit, _)| match habit {
                Habit::Item(start, read) if start == kind => Some(read),
                _ => None,
            })
            .find_map(|read| read(self, item, scope))
    }
}

#[cfg(test)]
mod tests;
