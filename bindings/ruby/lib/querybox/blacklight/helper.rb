# frozen_string_literal: true

class Querybox
  module Blacklight
    # View helpers for a results page. A controller gets them with <tt>helper Querybox::Blacklight::Helper</tt>.
    module Helper
      # A link of the summary has the whole search in `q`, and starts at the first page.
      REPLACED = %w[q search_field clause op page controller action].freeze
      # Stands for the placeholder while Rails writes the address, which would escape its braces.
      MARK = "QUERYBOXQUERY"
      # A longer template is refused, so it loses its facets.
      LONGEST_LINK = 8000

      # The summary of the current search. Its links keep the facets and the order.
      def querybox_summary(response = @response, labels: nil)
        known = { hits: response.total, labels:, collation: querybox_collation(response) }
        querybox_builder.querybox_summary_html(querybox_link, **known) { |params| querybox_counts(params) }.html_safe
      end

      # The address of the advanced form with the current search in its boxes, or nil.
      def querybox_advanced_path
        filled = querybox_builder.querybox_advanced_params
        return unless filled

        search_action_path(querybox_kept.merge(filled, "action" => "advanced_search").transform_keys(&:to_sym))
      end

      private

      def querybox_builder = controller.send(:search_service).search_builder.with(search_state)

      def querybox_kept
        named = search_state.params[:search_field] == "advanced" ? blacklight_config.search_fields.keys : []
        search_state.to_h.transform_keys(&:to_s).except(*REPLACED, *named.map(&:to_s))
      end

      def querybox_link
        links = [querybox_kept, {}].map { |kept| search_action_path(kept.merge("q" => MARK).transform_keys(&:to_sym)) }
        links.find { |link| link.bytesize < LONGEST_LINK }.sub(/(?<=[?&]q=)#{MARK}/o, "{query}")
      end

      # The search itself has been answered, so a count that fails is no reason for an error page.
      def querybox_counts(params)
        blacklight_config.repository.search(params:)
      rescue StandardError => e
        warn "querybox: the alternatives were not counted: #{e.message[0, 200]}"
        { "facets" => {} }
      end

      def querybox_collation(response)
        found = Array(response.dig("spellcheck", "collations")).flatten.grep_v("collation").first
        found.is_a?(Hash) ? found["collationQuery"] : found
      end
    end
  end
end
