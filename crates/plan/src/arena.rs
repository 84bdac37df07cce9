//! The memory that a plan lies in.

use std::cell::Cell;
use std::ops::Deref;

use bumpalo::Bump;

/// A thread keeps this much for its next plan, which is enough for a few thousand terms.
const MOST_KEPT: usize = 512 << 10;

thread_local! {
    static SPARE: Cell<Option<Bump>> = const { Cell::new(None) };
}

/// Room for a plan. It goes back to its thread, since fresh pages would cost a long query's keystroke a fifth more.
pub struct Arena(Bump);

/// Takes the thread's arena, or a new one if that is in use.
#[inline]
pub fn arena() -> Arena {
    Arena(SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default())
}

impl Deref for Arena {
    type Target = Bump;

    #[inline]
    fn deref(&self) -> &Bump {
        &self.0
    }
}

impl Drop for Arena {
    #[inline]
    fn drop(&mut self) {
        self.0.reset();
        if self.0.allocated_bytes() <= MOST_KEPT {
            _ = SPARE.try_with(|spare| spare.set(Some(std::mem::take(&mut self.0))));
        }
    }
}
