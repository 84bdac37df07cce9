# frozen_string_literal: true

class Querybox
  module Blacklight
    # Makes a configuration of the search fields that an application has.
    module Configuration
      OWN_KEYS = %w[qf pf mm].freeze
      OTHER_KEYS = %w[pf2 pf3 ps ps2 ps3 tie bq bf boost].freeze
      @built = {}
      @lock = Mutex.new

      class << self
        def querybox(search_fields, settings)
          config = merge(of(search_fields), JSON.parse(JSON.generate(settings)))
          @lock.synchronize do
            @built.clear if @built.size > 100
            @built[config] ||= Querybox.new(config:)
          end
        end

        private

        # A search field that names no `qf`, such as all_fields, is the handler's own search.
        def of(search_fields)
          fields = search_fields.to_h { |key, field| [key.to_s, table(field)] }.select { |_, it| it["qf"] }
          { "solr" => { "style" => "handler" }, "fields" => fields }
        end

        def table(field)
          sources = [field.solr_parameters, field.solr_local_parameters, *field.clause_params&.values].compact
          params = sources.reduce({}, :merge).to_h { |name, value| [name.to_s, reference(value)] }
          label = field.label.is_a?(String) ? { "label" => field.label } : {}
          { **params.slice(*OWN_KEYS), "params" => params.slice(*OTHER_KEYS), **label }
        end

        def reference(value) = value.is_a?(String) ? value.strip.sub(/\A\$\{([\w.]+)\}\z/, '$\1') : value

        def merge(base, over)
          base.merge(over) { |_, one, other| one.is_a?(Hash) && other.is_a?(Hash) ? merge(one, other) : other }
        end
      end
    end
  end
end
