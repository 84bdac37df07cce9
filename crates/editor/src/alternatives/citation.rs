//! Finds the parts of a pasted citation that may be its title.

use querybox_query::expr::{Term, Value};
use querybox_query::text::is_among;

/// Fewer words than this are no citation.
const SHORTEST: usize = 3;
/// No title comes later than this in a citation, or is longer.
const LONGEST: usize = 60;
const MOST_TITLES: usize = 5;

// How much each term makes a run look like a title. The numbers only rank runs against each other.
const QUOTED: isize = 100;
const WORD: isize = 3;
/// A word before a comma, as in `Holm, Per`.
const NAME: isize = 1;
const NUMBER_OR_INITIAL: isize = -1;

type Words<'w> = &'w [&'w Term<'w>];

/// The runs of `words` that may be a title, the likeliest first. `text` has their punctuation.
pub(super) fn titles<'w>(words: Words<'w>, text: &str) -> Vec<Words<'w>> {
    let words = &words[..words.len().min(LONGEST)];
    if words.iter().map(|word| typed(word).split(' ').count()).sum::<usize>() < SHORTEST {
        return Vec::new();
    }
    let gap = |one: &Term<'_>, next: &Term<'_>| {
        text.get(one.range().end..next.range().start).unwrap_or_default()
    };
    let ends_part = |one: &Term<'_>, next: &Term<'_>| {
        typed(one).ends_with(['.', ';', '?', '!'])
            || gap(one, next).contains(['(', ')', '/', '.', '-', '–', '—', '|'])
            || is_phrase(one)
            || is_phrase(next)
            || is_among(typed(next), "by")
    };
    let ends_phrase = |one: &Term<'_>, next: &Term<'_>| {
        ends_part(one, next) || typed(one).ends_with([',', ':']) || gap(one, next).contains(':')
    };
    let (mut parts, mut phrases) = (ranked(words, &ends_part), ranked(words, &ends_phrase));
    parts.truncate(MOST_TITLES - 2);
    phrases.retain(|phrase| !parts.iter().any(|part| std::ptr::eq(*part, *phrase)));
    parts
        .into_iter()
        .chain(phrases)
        .filter(|title| title.len() < words.len())
        .take(MOST_TITLES)
        .collect()
}

/// The runs between the places where `ends` holds, those most like a title first.
fn ranked<'w>(words: Words<'w>, ends: &dyn Fn(&Term<'_>, &Term<'_>) -> bool) -> Vec<Words<'w>> {
    let mut runs: Vec<Words<'w>> = Vec::new();
    for run in words.chunk_by(|one, next| !ends(one, next)) {
        let run = run
            .split_first()
            .filter(|(first, _)| is_among(typed(first), "by"))
            .map_or(run, |(_, rest)| rest);
        if likeness(run) > 0 {
            runs.insert(runs.partition_point(|other| likeness(other) >= likeness(run)), run);
        }
    }
    runs
}

fn likeness(run: Words<'_>) -> isize {
    let weight = |term: &&Term<'_>| match typed(term) {
        _ if is_phrase(term) => QUOTED,
        word if word.starts_with(|c: char| !c.is_alphabetic()) => NUMBER_OR_INITIAL,
        word if word.trim_end_matches(['.', ',']).chars().count() == 1 && word.len() > 1 => {
            NUMBER_OR_INITIAL
        }
        word if word.ends_with(',') => NAME,
        _ => WORD,
    };
    run.iter().map(weight).sum()
}

fn typed<'t>(term: &'t Term<'_>) -> &'t str {
    term.value.text().unwrap_or_default()
}

fn is_phrase(term: &Term<'_>) -> bool {
    matches!(term.value, Value::Phrase(..))
}
