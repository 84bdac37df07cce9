//! Converts between UTF-8 bytes and UTF-16 units or characters. No other code does.

/// An index of a text, by which each conversion takes constant or logarithmic time.
pub struct Index<'t> {
    text: &'t str,
    /// Whether a character outside the basic plane counts twice, as in UTF-16.
    has_pairs: bool,
    /// The units before each block of bytes. Empty where the two offsets are the same.
    blocks: Vec<usize>,
}

const BLOCK: usize = 64;

impl<'t> Index<'t> {
    /// Counts UTF-16 units, as JavaScript does.
    pub fn utf16(text: &'t str) -> Self {
        Index::new(text, true)
    }

    /// Counts characters, as Python and Ruby do.
    pub fn chars(text: &'t str) -> Self {
        Index::new(text, false)
    }

    fn new(text: &'t str, has_pairs: bool) -> Self {
        let mut blocks = Vec::new();
        if !text.is_ascii() {
            blocks.push(0);
            for block in text.as_bytes().chunks(BLOCK) {
                blocks.push(blocks[blocks.len() - 1] + units(block, has_pairs));
            }
        }
        Index { text, has_pairs, blocks }
    }

    /// The units before a byte offset.
    pub fn from_byte(&self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        match self.blocks.get(offset / BLOCK) {
            Some(before) => {
                before
                    + units(&self.text.as_bytes()[offset - offset % BLOCK..offset], self.has_pairs)
            }
            None => offset,
        }
    }

    /// The byte offset of an offset in units, unless it lies past the end or inside a character.
    pub fn to_byte(&self, offset: usize) -> Option<usize> {
        if self.blocks.is_empty() {
            return Some(offset).filter(|&byte| byte <= self.text.len());
        }
        let block = self.blocks.partition_point(|&before| before < offset).saturating_sub(1);
        let candidates = block * BLOCK..=self.text.len().min((block + 1) * BLOCK + 4);
        candidates.into_iter().find(|&candidate| {
            self.text.is_char_boundary(candidate) && self.from_byte(candidate) == offset
        })
    }
}

/// The units of the characters that start in `bytes`.
fn units(bytes: &[u8], has_pairs: bool) -> usize {
    bytes.iter().map(|&b| usize::from(b & 0xC0 != 0x80) + usize::from(has_pairs && b >= 0xF0)).sum()
}

#[cfg(test)]
mod tests {
    use super::Index;

    #[test]
    fn conversions_agree_with_the_standard_library() {
        for text in ["", "plain", &"aé物😀".repeat(70), &"😀".repeat(32)] {
            let index = Index::utf16(text);
            let mut bytes = vec![None; text.encode_utf16().count() + 3];
            for offset in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
                let units = text[..offset].encode_utf16().count();
                assert_eq!(index.from_byte(offset), units);
                bytes[units] = Some(offset);
                let chars = text[..offset].chars().count();
                assert_eq!(
                    (Index::chars(text).from_byte(offset), Index::chars(text).to_byte(chars)),
                    (chars, Some(offset))
                );
            }
            assert_eq!(
                (0..bytes.len()).map(|units| index.to_byte(units)).collect::<Vec<_>>(),
                bytes
            );
        }
    }
}
