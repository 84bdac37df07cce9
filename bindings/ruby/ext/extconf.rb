# frozen_string_literal: true

# Writes a Makefile that calls Cargo, which works with every version of RubyGems and with Bundler's git sources.

require "rbconfig"
require "shellwords"

abort "querybox needs Rust to build: see https://rustup.rs" unless system("cargo", "--version", out: File::NULL)

macos = RUBY_PLATFORM.include?("darwin")
target = ENV.fetch("CARGO_TARGET_DIR", File.expand_path("target"))
cargo = ["env", "RUBY=#{RbConfig.ruby}", "cargo", "rustc", "--quiet", "--release", "--locked", "--target-dir", target,
         "--manifest-path", File.join(__dir__, "Cargo.toml")]
cargo += ["--", "-Clink-arg=-Wl,-undefined,dynamic_lookup"] if macos
built = File.join(target, "release", "libquerybox_native.#{macos ? "dylib" : "so"}")
library = "querybox_native.#{RbConfig::CONFIG["DLEXT"]}"

File.write("Makefile", <<~MAKE)
  sitearchdir = #{RbConfig::CONFIG["sitearchdir"]}
  all:
  \t#{cargo.shelljoin}
  install:
  \tmkdir -p "$(sitearchdir)" && cp #{built.shellescape} "$(sitearchdir)/#{library}"
  clean:
  \trm -rf target
MAKE
