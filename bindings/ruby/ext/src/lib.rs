//! The native part of the Ruby gem: the protocol as text.
//!
//! It starts no thread and holds no lock, so it is safe across a fork.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use magnus::{Error, Module, Object, Ruby, function, method};
use querybox::{ConfigBuilder, Querybox};

/// A request of more bytes than this takes long enough to let other threads run meanwhile.
const LONG: usize = 2 << 10;

/// A whole answer at the deepest nesting needs at most this much stack.
const STACK: usize = 2 << 20;

/// Does `work` on a new stack if this thread's has too little left.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK, STACK, work)
}

/// Does `work`, which must not touch Ruby, while other threads have Ruby's global lock.
fn unlocked(work: impl Fn() -> String) -> String {
    unsafe extern "C" fn run(job: *mut c_void) -> *mut c_void {
        // SAFETY: `job` points to the closure below, which outlives the call.
        (unsafe { &mut *job.cast::<&mut dyn FnMut()>() })();
        std::ptr::null_mut()
    }
    let mut result = None;
    let mut job: &mut dyn FnMut() = &mut || result = Some(catch_unwind(AssertUnwindSafe(&work)));
    // SAFETY: `run` neither calls Ruby nor unwinds, and this variant never raises over Rust's frames.
    unsafe {
        rb_sys::rb_thread_call_without_gvl2(
            Some(run),
            (&raw mut job).cast(),
            None,
            std::ptr::null_mut(),
        );
    }
    // Ruby skips the call when an interrupt is waiting.
    result.map_or_else(work, |result| result.unwrap_or_else(|panic| resume_unwind(panic)))
}

#[magnus::wrap(class = "Querybox::Native", free_immediately, frozen_shareable)]
struct Native(Querybox);

impl Native {
    fn new(ruby: &Ruby, kind: String, source: String) -> Result<Self, Error> {
        let builder = match &*kind {
            "toml" => ConfigBuilder::from_toml(&source),
            "json" => ConfigBuilder::from_json(&source),
            _ => ConfigBuilder::preset(&source),
        };
        with_stack(|| builder.and_then(ConfigBuilder::build))
            .map(Native)
            .map_err(|error| Error::new(ruby.exception_arg_error(), error.to_string()))
    }

    fn answer(&self, request: String) -> String {
        let answer = || with_stack(|| self.0.answer(&request).json);
        if request.len() > LONG { unlocked(answer) } else { answer() }
    }
}

#[magnus::init(name = "querybox_native")]
fn init(ruby: &Ruby) -> Result<(), Error> {
    let class = ruby
        .define_class("Querybox", ruby.class_object())?
        .define_class("Native", ruby.class_object())?;
    class.define_singleton_method("new", function!(Native::new, 2))?;
    class.define_method("answer", method!(Native::answer, 1))
}
