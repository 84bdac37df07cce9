# frozen_string_literal: true

class Querybox
  module Blacklight
    # Stands in front of a builder's own methods, so that the order of its includes and steps does not matter.
    module Chain
      # The steps of Blacklight and of blacklight_advanced_search that parse the searcher's text.
      REPLACED_STEPS = %i[add_query_to_solr add_adv_search_clauses add_advanced_parse_q_to_solr
                          add_advanced_search_to_solr].freeze

      REPLACED_STEPS.each do |step|
        define_method(step) do |solr_parameters|
          super(solr_parameters) if defined?(super) && !querybox_replaces_steps?
        end
      end

      def processed_parameters
        @querybox_in_chain = true
        @querybox_waiting = false
        super.tap do |solr_parameters|
          @querybox_filters = @querybox_waiting ? querybox_apply(solr_parameters) : []
          Parameters.new(solr_parameters).add_filters(@querybox_filters) unless @querybox_merging
        end
      ensure
        @querybox_in_chain = false
      end

      # Blacklight's `merge` replaces every `fq`, and `reverse_merge` gives way to any. So ours are added last.
      def to_hash
        @querybox_merging = true
        super.tap { |solr_parameters| Parameters.new(solr_parameters).add_filters(@querybox_filters) }
      ensure
        @querybox_merging = false
      end

      def to_h = to_hash

      def query = to_hash

      private

      def querybox_replaces_steps?
        chain = respond_to?(:processor_chain) ? processor_chain : self.class.default_processor_chain
        chain.include?(:add_querybox_to_solr) && querybox_takes_search?
      end
    end
  end
end
