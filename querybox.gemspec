# frozen_string_literal: true

# It lies here because the gem carries the Rust crates, and so that Bundler finds it at a git URL.
Gem::Specification.new do |gem|
  gem.name = "querybox"
  gem.version = "0.1.0"
  gem.summary = "Reads what a searcher types, and lowers it to a request for Solr or OpenSearch"
  gem.authors = ["The querybox contributors"]
  gem.license = "MIT"
  gem.required_ruby_version = ">= 3.1"
  gem.require_paths = ["bindings/ruby/lib"]
  gem.extensions = ["bindings/ruby/ext/extconf.rb"]
  patterns = ["{Cargo.toml,LICENSE}", "crates/*/{Cargo.toml,build.rs,README.md}",
              "crates/*/{src,locales,presets}/**/*.*", "bindings/ruby/lib/**/*.rb",
              "bindings/ruby/ext/{Cargo.*,extconf.rb,src/*}"]
  gem.files = Dir.glob(patterns, base: __dir__)
  gem.metadata["rubygems_mfa_required"] = "true"
end
