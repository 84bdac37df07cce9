# frozen_string_literal: true

class Querybox
  module Blacklight
    # Reads Blacklight's parameters: the one box, the clauses of its advanced form, or both.
    class Form
      Clause = Struct.new(:field, :query, :op)

      def self.given?(params)
        !params[:q].to_s.strip.empty? || params[:clause].respond_to?(:each) || params[:search_field] == "advanced"
      end

      def initialize(querybox, params, keys)
        @querybox = querybox
        @params = params
        @keys = keys.map(&:to_s)
      end

      def reading(field:, **options)
        text = @params[:q].is_a?(String) ? @params[:q] : ""
        return @querybox.read(text, field: known(field), **options) if clauses.empty?

        required = [[known(field), text], *boxes("must"), *boxes("must_not").map { |it| [nil, "NOT (#{whole(*it)})"] }]
        @querybox.read_form([*required, *choice], **options)
      end

      private

      # As in Solr, the clauses that only should match are needed where none must.
      def choice
        return [] if boxes("should").empty? || boxes("must").any?

        [[nil, boxes("should").map { |it| "(#{whole(*it)})" }.join(" OR ")]]
      end

      # A box as text that stands alone, with its key and with its parentheses closed.
      def whole(field, query) = @querybox.read(query, field:).canonical || query

      def boxes(operator) = clauses.select { |it| it.op == operator }.map { |it| [known(it.field), it.query] }

      def clauses
        @clauses ||= (listed + named).select { |it| it.query.is_a?(String) && !it.query.strip.empty? }
      end

      def listed
        given = @params[:clause].respond_to?(:values) ? @params[:clause].values : Array(@params[:clause])
        given.select { |it| it.respond_to?(:key?) }
             .map { |it| Clause.new(it["field"], it["query"], operator(it["op"])) }
      end

      # The form of the blacklight_advanced_search gem has a parameter for each search field.
      def named
        @params[:search_field] == "advanced" ? @keys.map { |key| Clause.new(key, @params[key], operator(nil)) } : []
      end

      def operator(own)
        chosen = own || @params[:op]
        { "should" => "should", "OR" => "should", "must_not" => "must_not" }.fetch(chosen, "must")
      end

      def known(key)
        key.to_s if key && !@querybox.answer(query: "", field: key.to_s, parts: [])["error"]
      end
    end
  end
end
