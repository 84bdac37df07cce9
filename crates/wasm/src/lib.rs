//! The binding that the npm package wraps. It leaves TOML, Unicode and translations to JavaScript.

mod platform;
#[cfg(any(querybox_box_only, clippy))]
mod small;
#[cfg(not(querybox_box_only))]
mod whole;

/// An allocator that is made for small modules, in place of the standard library's.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
