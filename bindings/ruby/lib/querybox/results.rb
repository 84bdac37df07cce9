# frozen_string_literal: true

# The errors, and the plain objects that a reading gives. Their offsets count characters.
class Querybox
  class Error < StandardError; end

  # The configuration cannot be used.
  class ConfigError < Error; end

  # The request itself is bad, as with an unknown field. A broken query gets diagnostics instead.
  class RequestError < Error; end

  # There is no request for this search.
  class Refused < Error
    attr_reader :diagnostics

    def initialize(diagnostics)
      super(diagnostics.find(&:error?)&.message)
      @diagnostics = diagnostics
    end
  end

  Edit = Struct.new(:range, :text)

  # One way to mend a mistake.
  Fix = Struct.new(:label, :edits) do
    def self.from(json)
      new(json["label"], json["edits"].map { |it| Edit.new(it["start"]...it["end"], it["text"]) })
    end

    # The text that it was made for, mended.
    def apply(text)
      edits.reverse_each.with_object(text.dup) { |edit, mended| mended[edit.range] = edit.text }
    end
  end

  # Something to tell the searcher. Its message quotes the query, so escape it in HTML.
  Diagnostic = Struct.new(:code, :severity, :message, :unfinished, :box, :path, :range, :fixes) do
    def self.from(json)
      new(json["code"], json["severity"].to_sym, *json.values_at("message", "unfinished", "box", "path"),
          json["start"]...json["end"], json["fixes"].map { |it| Fix.from(it) })
    end

    def error? = severity == :error
  end

  # A search beside the one that was typed, and how many hits it has.
  Alternative = Struct.new(:label, :query, :hits)
end
