# frozen_string_literal: true

require "json"
require "querybox_native"
require_relative "querybox/results"
require_relative "querybox/reading"

# A configuration, ready to read searches with. Threads and forks may share one.
#
#   Querybox.new(preset: "catalog").read("title:dune AND").solr_params
#
# The options of each +read+ are those of the protocol, such as +field+, +style+ and +locale+.
class Querybox
  autoload :Blacklight, File.expand_path("querybox/blacklight", __dir__)
  private_constant :Native

  # Reads a configuration file.
  def self.load(path)
    new(config: File.read(path, encoding: "UTF-8"))
  rescue ConfigError => e
    raise ConfigError, "#{path}: #{e.message}"
  end

  # +config+ is TOML text, or the same as a hash.
  def initialize(config: nil, preset: "catalog")
    source = config.is_a?(Hash) ? ["json", JSON.generate(config)] : ["toml", config && toml(config)]
    @native = Native.new(*(config ? source : ["preset", preset.to_s]))
    freeze
  rescue ArgumentError, EncodingError, JSON::GeneratorError => e
    raise ConfigError, e.message
  end

  # Reads a query. Any text has a reading.
  def read(query, **options)
    Reading.new(self, query: query.to_s, **options)
  end

  # Reads pairs of a key and the text of its box. A nil key is the default field.
  def read_form(boxes, join: :and, **options)
    Reading.new(self, boxes: boxes.map { |field, query| { field:, query: query.to_s } }, join:, **options)
  end

  # Reads a query that is written as data.
  def read_queryset(queryset, **options)
    Reading.new(self, queryset:, **options)
  end

  # Reads a meaning that was built or rewritten.
  def read_meaning(meaning, **options)
    Reading.new(self, meaning:, **options)
  end

  # Answers one request of the protocol exactly as the command does, errors too.
  def answer(request = {}, **keys)
    JSON.parse(@native.answer(JSON.generate(unicode(request.merge(keys)), max_nesting: false)), max_nesting: false)
  end

  private

  # A string with no encoding of its own, as +File.binread+ gives, is taken as UTF-8.
  def toml(text)
    text = bytes?(text) ? text.dup.force_encoding("UTF-8") : text.encode("UTF-8")
    text.valid_encoding? ? text : raise(ConfigError, "this is not UTF-8")
  end

  def bytes?(text) = [Encoding::BINARY, Encoding::US_ASCII].include?(text.encoding)

  # Bytes that are no text become replacement characters, so that a query never raises.
  def unicode(value)
    case value
    when Hash then value.transform_values { |it| unicode(it) }
    when Array then value.map { |it| unicode(it) }
    when String then utf8(value)
    else value
    end
  end

  def utf8(text)
    return text.dup.force_encoding("UTF-8").scrub if bytes?(text)

    text.encode("UTF-8", invalid: :replace, undef: :replace).scrub
  end
end
