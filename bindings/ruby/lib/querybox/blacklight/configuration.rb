# frozen_string_literal: true

class Querybox
  module Blacklight
    # Makes a configuration of the search fields that an application has.
    module Configuration
      OWN_KEYS = %w[qf pf mm].freeze
      OTHER_KEYS = %w[pf2 pf3 ps ps2 ps3 tie bq bf boost].freeze
      PARSERS = %w[dismax edismax].freeze
      BASE = { "solr" => { "style" => "handler" } }.freeze
      @built = {}
      @lock = Mutex.new

      class << self
        def querybox(search_fields, settings)
          parts = search_fields.values.each_with_index.filter_map { |field, index| part(field, index) }
          settings = JSON.parse(JSON.generate(settings))
          @lock.synchronize do
            @built.clear if @built.size > 100
            @built[[parts, settings]] ||= Querybox.new(config: merge(valid(parts), settings))
          end
        end

        # Whether a search field, such as all_fields, is the request's own search with no field of its own.
        def default?(field)
          params = params_of(field)
          dismax?(field) && !params.key?("qf") && !params.key?("df") &&
            (params.keys - ["type"] - strings(field.solr_parameters).keys).empty?
        end

        private

        # A search field that querybox cannot take is left out, and so left to Blacklight.
        def valid(parts)
          parts.reduce(BASE) do |config, part|
            merge(config, part).tap { |larger| Querybox.new(config: larger) }
          rescue ConfigError
            config
          end
        end

        def part(field, index)
          params = params_of(field)
          return unless dismax?(field) && params["qf"]

          own, request = with_references(params.slice(*OWN_KEYS), index)
          label = field.label.is_a?(String) ? { "label" => field.label } : {}
          table = { **own, "params" => params.slice(*OTHER_KEYS), **label }
          { "fields" => { field.key.to_s => table }, "solr" => { "params" => request } }
        end

        # Only Solr can expand a value such as `${title_qf} author`, so that goes in a parameter of its own.
        def with_references(params, index)
          macros = params.select do |_, value|
            value.to_s.include?("${") && !value.to_s.match?(/\A\s*\$\{[\w.]+\}\s*\z/)
          end
          names = macros.to_h { |name, _| [name, "querybox.#{name}#{index}"] }
          [params.merge(names.transform_values { |name| "$#{name}" }), macros.transform_keys(names)]
        end

        def dismax?(field)
          parsers = [*field.clause_params&.keys, *params_of(field).values_at("defType", "type")].compact
          !field.query_builder && parsers.all? { |parser| PARSERS.include?(parser.to_s) }
        end

        def params_of(field)
          sources = [field.solr_parameters, field.solr_local_parameters, *field.clause_params&.values]
          sources.map { |source| strings(source) }.reduce(:merge)
        end

        def strings(params) = params.is_a?(Hash) ? params.compact.transform_keys(&:to_s) : {}

        def merge(base, over)
          base.merge(over) { |_, one, other| one.is_a?(Hash) && other.is_a?(Hash) ? merge(one, other) : other }
        end
      end
    end
  end
end
