//! The items of a query or group: its children but for white space and parentheses.

use querybox_syntax::{Children, Element, Kind};

#[derive(Clone)]
pub(crate) struct Items<'t>(pub(crate) Children<'t>);

impl<'t> Iterator for Items<'t> {
    type Item = Element<'t>;

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Element<'t>> {
        loop {
            match self.0.next()? {
                mark if matches!(
                    mark.kind(),
                    Kind::Whitespace | Kind::LeftParen | Kind::RightParen | Kind::Missing
                ) => {}
                item => return Some(item),
            }
        }
    }
}
