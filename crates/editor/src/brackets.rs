//! Finds the partner of the bracket at the cursor.

use std::ops::Range;

use querybox_syntax::{Element, Tree, ast};

/// The opening and closing bracket of the group or range whose bracket touches `cursor`.
///
/// The bracket before the cursor comes first. One with no partner gives `None`.
pub fn matching_bracket(tree: &Tree, cursor: usize) -> Option<[Range<usize>; 2]> {
    cursor.checked_sub(1).into_iter().chain([cursor]).find_map(|offset| {
        let holders = std::iter::successors(Some(tree.root()), |element| element.child_at(offset));
        holders.filter_map(pair).find(|pair| pair.iter().any(|range| range.contains(&offset)))
    })
}

fn pair(element: Element<'_>) -> Option<[Range<usize>; 2]> {
    let group = ast::Group::cast(element).and_then(|group| Some([group.open, group.close?]));
    let pair =
        group.or_else(|| ast::Range::cast(element).map(|range| [range.open, range.close]))?;
    Some(pair.map(Element::range))
}
