# frozen_string_literal: true

require "querybox"
require_relative "blacklight/configuration"
require_relative "blacklight/form"
require_relative "blacklight/helper"
require_relative "blacklight/parameters"
require_relative "blacklight/chain"

class Querybox
  # A step for Blacklight's SearchBuilder, which takes the place of its steps for the query and the advanced form.
  #
  #   class SearchBuilder < Blacklight::SearchBuilder
  #     include Blacklight::Solr::SearchBuilderBehavior
  #     include Querybox::Blacklight
  #   end
  module Blacklight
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
      builder.default_processor_chain |= [:add_querybox_to_solr]
      builder.prepend(Chain)
    end

    # Override this to add what Blacklight does not configure, in the form of the configuration file.
    def querybox_settings = {}

    # The reading of this search, for its diagnostics and its explanation.
    def querybox_reading = querybox_form.reading(locale: (I18n.locale if defined?(I18n)))

    # Applies the search to +solr_parameters+. In a chain, that waits until every other step has run.
    def add_querybox_to_solr(solr_parameters)
      return @querybox_waiting = true if @querybox_in_chain

      Parameters.new(solr_parameters).add_filters(querybox_apply(solr_parameters))
    end

    # The parameters to send if Solr refuses the usual ones, or nil.
    def querybox_fallback
      querybox_reading.fallback&.then { |request| querybox_parameters(request) } if querybox_takes_search?
    end

    # The searches to offer for an empty result. The block gives Solr's reply to some parameters.
    def querybox_alternatives(&send)
      querybox_counter(send)&.then { |counter| querybox_reading.alternatives(&counter) } || []
    end

    # The summary of this search as HTML. The block is that of +querybox_alternatives+.
    def querybox_summary_html(link, **known, &send)
      querybox_takes_search? ? querybox_reading.summary_html(link, **known, &querybox_counter(send)) : ""
    end

    # The parameters that put this search into the advanced form, or nil if it is left to Blacklight.
    def querybox_advanced_params = (querybox_form.advanced_params if querybox_takes_search?)

    private

    def querybox_counter(send)
      return unless send && querybox_takes_search? && !to_hash.key?(Parameters::WRAPPED)

      ->(request) { send.call(querybox_parameters(request).merge("rows" => 0, "start" => 0)) }
    end

    def querybox_form
      fields = blacklight_config.search_fields
      Form.new(Configuration.querybox(fields, querybox_settings), search_state.params, fields, search_field)
    end

    # A `q` that the application has merged in takes the place of the searcher's.
    def querybox_takes_search?
      (@merged_params || {}).keys.none? { |name| name.to_s == "q" } && querybox_form.understood?
    end

    # Sets all but the filters, and gives those. A search that is left to Blacklight has them too.
    def querybox_apply(solr_parameters)
      return Array(querybox_form.querybox.read("").solr_params["fq"]) unless querybox_takes_search?

      own = @querybox_request ? @querybox_request["params"] : querybox_own_parameters
      Parameters.new(solr_parameters).search(own, search_state.params[:q])
    end

    def querybox_own_parameters
      querybox_reading.solr_params
    rescue Refused
      NOTHING
    end

    # All that this builder would send, with +request+ in place of the usual search.
    def querybox_parameters(request)
      copy = dup
      copy.instance_variable_set(:@querybox_request, request)
      copy.merge({}).to_hash
    end
  end
end
