# frozen_string_literal: true

require "querybox"
require_relative "blacklight/configuration"
require_relative "blacklight/form"

class Querybox
  # A step for Blacklight's SearchBuilder, which takes the place of its steps for the query and the advanced form.
  #
  #   class SearchBuilder < Blacklight::SearchBuilder
  #     include Blacklight::Solr::SearchBuilderBehavior
  #     include Querybox::Blacklight
  #   end
  module Blacklight
    REPLACED_STEPS = %i[add_query_to_solr add_adv_search_clauses].freeze
    NOTHING = { "q" => "-*:*", "defType" => "lucene" }.freeze

    # Makes a repository send the fallback when Solr refuses a search.
    module Repository
      def search(*args, **options)
        super
      rescue ::Blacklight::Exceptions::InvalidRequest
        builder = args.first || options[:params]
        params = (builder.querybox_fallback if builder.respond_to?(:querybox_fallback)) || raise
        super(**options, params:)
      end
    end

    def self.included(builder)
      builder.default_processor_chain = builder.default_processor_chain - REPLACED_STEPS + [:add_querybox_to_solr]
    end

    # Override this to add what Blacklight does not configure, in the form of the configuration file.
    def querybox_settings = {}

    # The reading of this search, for its diagnostics and its explanation.
    def querybox_reading
      Form.new(querybox_configured, search_state.params, blacklight_config.search_fields.keys).reading(
        field: search_field&.key, locale: (I18n.locale if defined?(I18n))
      )
    end

    def add_querybox_to_solr(solr_parameters)
      return querybox_only_filter(solr_parameters) if search_field&.query_builder || !querybox_text?

      querybox_keep_as_filters(solr_parameters)
      querybox_own_parameters.each do |name, value|
        solr_parameters[name] = name == "fq" ? Array(solr_parameters["fq"]) + value : value
      end
    end

    # The parameters to send if Solr refuses the usual ones, or nil.
    def querybox_fallback = querybox_reading.fallback&.then { |it| querybox_parameters(it) }

    # The searches to offer for an empty result. The block gives Solr's reply to some parameters.
    def querybox_alternatives
      querybox_reading.alternatives { |it| yield querybox_parameters(it).merge("rows" => 0, "start" => 0) }
    end

    private

    def querybox_text?
      params = search_state.params
      (params[:q].nil? || params[:q].is_a?(String)) && Form.given?(params)
    end

    # A search that is left to Blacklight still gets the configured filters.
    def querybox_only_filter(solr_parameters)
      add_query_to_solr(solr_parameters)
      filters = querybox_configured.read("").solr_params["fq"]
      solr_parameters["fq"] = Array(solr_parameters["fq"]) + filters if filters
    end

    def querybox_configured = Configuration.querybox(blacklight_config.search_fields, querybox_settings)

    def querybox_own_parameters
      request = @querybox_request || querybox_reading.ask("solr")["solr"]
      request ? request["params"] : NOTHING
    end

    def querybox_parameters(request)
      @querybox_request = request
      processed_parameters
    ensure
      @querybox_request = nil
    end

    # A query that an earlier step has set, as the one for bookmarks does, must go on limiting the hits.
    def querybox_keep_as_filters(solr_parameters)
      text = solr_parameters.delete("q").to_s
      filter = text.start_with?("{!") ? text : "{!#{solr_parameters["defType"] || "lucene"} v=$querybox.earlier}"
      unless text.empty?
        solr_parameters.merge!("fq" => Array(solr_parameters["fq"]) + [filter],
                               "querybox.earlier" => text)
      end
      querybox_move_json_query(solr_parameters["json"])
    end

    def querybox_move_json_query(json)
      json["filter"] = [json["filter"], json.delete("query")].flatten.compact if json&.key?("query")
    end
  end
end
