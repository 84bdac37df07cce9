//! A web address is never another system's syntax, whatever marks it has.

use querybox_syntax::Element;
use querybox_syntax::lexical::is_space;

use super::Review;

impl Review<'_> {
    /// Whether `word` is part of an address. If it starts one, all of that is passed over from now on.
    pub(super) fn web_address(&mut self, word: Element<'_>) -> bool {
        let (typed, range) = (self.source(word), word.range());
        if range.start < self.address_end {
            return true;
        }
        let host = typed.trim_start_matches(['<', '[']).split_once('/').map(|(host, _)| host);
        let has_host = host.and_then(|host| host.rsplit_once('.')).is_some_and(|(name, domain)| {
            name.ends_with(char::is_alphanumeric)
                && domain.len() >= 2
                && domain.bytes().all(|b| b.is_ascii_lowercase())
        });
        let is_address = has_host
            || typed.starts_with("www.")
            || typed.contains("://")
            || self.text[range.end..].starts_with("://");
        if is_address {
            self.address_end = self.text[range.end..]
                .find(is_space)
                .map_or(self.text.len(), |length| range.end + length);
        }
        is_address
    }
}
