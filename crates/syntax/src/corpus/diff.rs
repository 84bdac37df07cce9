//! Shows where an expected tree and a real one part.

use super::pattern::Pattern;
use crate::notation::shown;
use crate::{Element, Tree};

pub(super) fn diff(expected: Option<&Pattern<'_>>, actual: &Tree) -> String {
    let mut out = String::new();
    siblings(expected.map_or(&[], std::slice::from_ref), &[actual.root()], 0, &mut out);
    out
}

/// Pairs off the siblings that agree at both ends, and those of one name between them.
fn siblings(expected: &[Pattern<'_>], actual: &[Element<'_>], depth: usize, out: &mut String) {
    let agree = |(pattern, element): &(&Pattern<'_>, &Element<'_>)| pattern.matches(**element);
    let head = expected.iter().zip(actual).take_while(agree).count();
    let tail =
        expected[head..].iter().rev().zip(actual[head..].iter().rev()).take_while(agree).count();
    let (wanted, found) =
        (&expected[head..expected.len() - tail], &actual[head..actual.len() - tail]);

    expected[..head].iter().for_each(|same| pattern(same, ' ', depth, out));
    for index in 0..wanted.len().max(found.len()) {
        match (wanted.get(index), found.get(index)) {
            (Some(Pattern { name, children: Some(children) }), Some(&it))
                if it.kind().name() == Some(name) =>
            {
                line(' ', depth, name, out);
                siblings(children, &shown(it).collect::<Vec<_>>(), depth + 1, out);
            }
            (wanted, found) => {
                wanted.into_iter().for_each(|missing| pattern(missing, '-', depth, out));
                found.into_iter().for_each(|extra| element(*extra, depth, out));
            }
        }
    }
    expected[expected.len() - tail..].iter().for_each(|same| pattern(same, ' ', depth, out));
}

fn pattern(shown: &Pattern<'_>, mark: char, depth: usize, out: &mut String) {
    let any = if shown.children.is_none() { "(...)" } else { "" };
    line(mark, depth, &format!("{}{any}", shown.name), out);
    shown.children.iter().flatten().for_each(|child| pattern(child, mark, depth + 1, out));
}

fn element(actual: Element<'_>, depth: usize, out: &mut String) {
    line('+', depth, actual.kind().name().unwrap_or_default(), out);
    shown(actual).for_each(|child| element(child, depth + 1, out));
}

fn line(mark: char, depth: usize, name: &str, out: &mut String) {
    out.push_str(&format!("{mark} {:1$}{name}\n", "", depth * 2));
}
