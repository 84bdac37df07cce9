//! Changes of letter case. A browser has Unicode's tables for them, so its modules carry none.

use std::sync::OnceLock;

type Change = fn(&str) -> String;

/// A browser's own `toLowerCase` and `toUpperCase`. Its binding sets them before anything is read.
pub static OF_BROWSER: OnceLock<[Change; 2]> = OnceLock::new();

/// `text` in lower case.
pub fn lower(text: &str) -> String {
    match OF_BROWSER.get() {
        _ if !cfg!(querybox_browser) => text.to_lowercase(),
        Some([lower, _]) if !text.is_ascii() => lower(text),
        _ => text.to_ascii_lowercase(),
    }
}

/// `text` in capitals.
pub fn upper(text: &str) -> String {
    match OF_BROWSER.get() {
        _ if !cfg!(querybox_browser) => text.to_uppercase(),
        Some([_, upper]) => upper(text),
        None => text.to_ascii_uppercase(),
    }
}
