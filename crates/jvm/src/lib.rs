//! The binding that the Solr plugin wraps.
//!
//! The host asks for room with [`reserve`], writes UTF-8 there, and calls a function. That gives the
//! address of its result in the upper 32 bits, and the length in the lower.

use std::cell::RefCell;

use querybox::{Answer, ConfigBuilder, Querybox};
use serde_json::json;

/// The keys of `[default]` that Solr's parameters may set instead, by their bits in [`answer`].
/// The next three bits say which of them the request itself sets, and so takes from the scripts too.
const OVERRIDDEN: [&str; 3] = ["qf", "pf", "mm"];
const SUBSETS: usize = 1 << OVERRIDDEN.len();

#[derive(Default)]
struct State {
    buffer: Vec<u8>,
    config: ConfigBuilder,
    /// The configuration without each subset of [`OVERRIDDEN`], once that has been needed.
    variants: [[Option<Querybox>; SUBSETS]; SUBSETS],
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

/// The address of room for `length` bytes of input.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> usize {
    STATE.with_borrow_mut(|state| {
        state.buffer = vec![0; length];
        state.buffer.as_ptr().addr()
    })
}

/// Takes a configuration in TOML. Gives `{"fields": [[setting, name]], "limit": bytes, "has_scripts": flag}`, or an error.
#[unsafe(no_mangle)]
pub extern "C" fn configure() -> u64 {
    exchange(|state, toml| {
        let built = ConfigBuilder::from_toml(toml).and_then(|config| {
            state.config = config.clone();
            config.build()
        });
        match built {
            Ok(querybox) => {
                json!({"fields": querybox::audit::named_fields(&querybox), "limit": querybox.max_query_bytes(), "has_scripts": querybox::plugin::has_scripts(&querybox)})
                    .to_string()
            }
            Err(error) => Answer::error("bad-config", &error.to_string()).json,
        }
    })
}

/// Answers a request of the protocol. The keys whose bits are in `overridden` are left to Solr's request.
#[unsafe(no_mangle)]
pub extern "C" fn answer(overridden: usize) -> u64 {
    ask(overridden, |querybox, request| querybox.answer(request).json)
}

/// Decides how a text is searched.
#[unsafe(no_mangle)]
pub extern "C" fn search(overridden: usize) -> u64 {
    ask(overridden, querybox::plugin::search)
}

/// Makes the request that counts one round of a text's alternatives.
#[unsafe(no_mangle)]
pub extern "C" fn counting(overridden: usize) -> u64 {
    ask(overridden, querybox::plugin::counting)
}

/// Puts a spellchecker's corrections into a text.
#[unsafe(no_mangle)]
pub extern "C" fn respell(overridden: usize) -> u64 {
    ask(overridden, querybox::plugin::respell)
}

fn ask(overridden: usize, work: fn(&Querybox, &str) -> String) -> u64 {
    exchange(|State { config, variants, .. }, request| {
        let (set, own) = (overridden % SUBSETS, overridden / SUBSETS % SUBSETS);
        let keys = |bits: usize| {
            (0..).zip(OVERRIDDEN).filter(move |(bit, _)| bits >> bit & 1 == 1).map(|(_, key)| key)
        };
        let variant = &mut variants[set][own];
        if variant.is_none() {
            let config =
                keys(set).fold(config.clone(), |config, key| config.unset(&["default", key]));
            *variant = keys(own).fold(config, querybox::plugin::without_in_scripts).build().ok();
        }
        match variant {
            Some(querybox) => work(querybox, request),
            None => Answer::error("bad-config", "there is no valid configuration").json,
        }
    })
}

fn exchange(work: impl FnOnce(&mut State, &str) -> String) -> u64 {
    STATE.with_borrow_mut(|state| {
        let input = std::mem::take(&mut state.buffer);
        state.buffer = work(state, &String::from_utf8_lossy(&input)).into_bytes();
        (state.buffer.as_ptr().addr() as u64) << 32 | state.buffer.len() as u64
    })
}
