//! A quick search among the bytes of a short text.

/// Whether `test` holds for a byte of `text`. It looks at eight at a time to the very end, where the
/// standard library goes on byte by byte.
#[inline]
pub fn has_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    let is_in = |bytes: &[u8]| bytes.iter().fold(false, |found, &byte| found | test(byte));
    let Some(last) = text.as_bytes().last_chunk::<8>() else { return is_in(text.as_bytes()) };
    is_in(last) || text.as_bytes().as_chunks::<8>().0.iter().any(|chunk| is_in(chunk))
}

#[cfg(test)]
mod tests {
    use super::has_byte;

    #[test]
    fn a_byte_is_found_at_any_place_of_any_length() {
        for length in 0..30 {
            assert!(!has_byte(&"a".repeat(length), |byte| byte == b'*'));
            for place in 0..=length {
                let text = "a".repeat(place) + "*" + &"a".repeat(length - place);
                assert!(has_byte(&text, |byte| byte == b'*'), "{text}");
            }
        }
    }
}
