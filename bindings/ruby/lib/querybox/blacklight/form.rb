# frozen_string_literal: true

class Querybox
  module Blacklight
    # Reads Blacklight's parameters: the one box, the clauses of its advanced form, or both.
    class Form
      Clause = Struct.new(:field, :query, :op)

      attr_reader :querybox

      # +chosen+ is the search field of the one box, or nil.
      def initialize(querybox, params, search_fields, chosen)
        @querybox = querybox
        @params = params
        @fields = search_fields.transform_keys(&:to_s)
        @chosen = chosen
      end

      # Whether there is text to search, and querybox can take the search field of each box that has some.
      def understood?
        return false unless [nil, text].include?(@params[:q])

        used = used_fields
        !used.empty? && used.all? { |field| takes?(field) }
      end

      def reading(**options)
        field = @chosen&.key
        return @querybox.read(text, field: known(field), **options) if clauses.empty?

        required = [[known(field), text], *boxes("must"), *boxes("must_not").map { |it| [nil, "NOT (#{whole(*it)})"] }]
        @querybox.read_form([*required, *choice], **options)
      end

      # The same search as clauses of the advanced form, each at the place of its box. With no box for what is
      # left over, it is nil.
      def advanced_params
        keys = advanced_keys
        form = reading.form(keys.keys)
        return unless form["boxes"].all? { |box| keys.key?(box["field"]) }

        clauses = form["boxes"].to_h { |box| clause(*keys[box["field"]], box["query"]) }
        { "clause" => clauses, "op" => form["join"] == "or" ? "should" : "must" }
      end

      private

      def clause(name, place, query) = [place.to_s, { "field" => name, "query" => query }]

      # For each key of querybox, the name and the place of the first box that has it.
      def advanced_keys
        advanced_fields.each_with_index.select { |field, _| takes?(field) }.uniq { |field, _| known(field.key) }
                       .to_h { |field, place| [known(field.key), [field.key.to_s, place]] }
      end

      def advanced_fields
        @fields.values.reject do |field|
          field.respond_to?(:include_in_advanced_search) && field.include_in_advanced_search == false
        end
      end

      def used_fields
        clauses.map { |clause| @fields[clause.field.to_s] } + (text.strip.empty? ? [] : [@chosen])
      end

      def takes?(field) = field.nil? || known(field.key) || Configuration.default?(field)

      def text = @params[:q].is_a?(String) ? @params[:q] : ""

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
        return [] unless @params[:search_field] == "advanced"

        @fields.keys.map { |key| Clause.new(key, @params[key], operator(nil)) }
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
