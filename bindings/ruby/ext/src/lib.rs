//! The native part of the Ruby gem: the protocol as text.
//!
//! It starts no thread and holds no lock, so it is safe across a fork.

use magnus::{Error, Module, Object, Ruby, function, method};
use querybox::{ConfigBuilder, Querybox};

#[magnus::wrap(class = "Querybox::Native", free_immediately, frozen_shareable)]
struct Native(Querybox);

impl Native {
    fn new(ruby: &Ruby, kind: String, source: String) -> Result<Self, Error> {
        let builder = match &*kind {
            "toml" => ConfigBuilder::from_toml(&source),
            "json" => ConfigBuilder::from_json(&source),
            _ => ConfigBuilder::preset(&source),
        };
        builder
            .and_then(ConfigBuilder::build)
            .map(Native)
            .map_err(|it| Error::new(ruby.exception_arg_error(), it.to_string()))
    }

    fn answer(&self, request: String) -> String {
        self.0.answer(&request).json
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
