# frozen_string_literal: true

class Querybox
  module Blacklight
    # The Solr parameters that the other steps have made, and how our request joins them.
    class Parameters
      # Is set where the application's own query holds the search, so that no count of ours would be true.
      WRAPPED = "querybox.wrapped"

      def initialize(params)
        @params = params
      end

      def add_filters(filters)
        @params["fq"] = Array(@params["fq"]) | filters unless Array(filters).empty?
      end

      # Sets the parameters in +own+, and gives the filters that must go with them.
      def search(own, text)
        holder = holder_of(text)
        filters = holder ? [] : earlier_as_filters
        @params.merge!(holder ? inside_earlier(own, holder) : own.except("fq"))
        filters + Array(own["fq"])
      end

      private

      # The parameter by which an earlier `q` reads the searcher's text, as `{!dismax v=$user_query}` does in Hyrax.
      def holder_of(text)
        names = @params["q"].to_s.scan(/\{!e?dismax v=\$([\w.]+)\}/).flatten
        names.find { |name| text && @params[name] == text }
      end

      # Our search takes the place of that parse, so the application's joins and conditions stay round it.
      def inside_earlier(own, holder)
        query = @params["q"].gsub(/\{!e?dismax(?= v=\$#{Regexp.escape(holder)}\})/, "{!#{own["defType"]}")
        own.except("fq", "defType").merge("q" => query, holder => own["q"], WRAPPED => true)
      end

      # A query that another step has set, as the one for bookmarks does, must go on limiting the hits.
      def earlier_as_filters
        json = @params["json"]
        json["filter"] = [json["filter"], json.delete("query")].flatten.compact if json.is_a?(Hash) && json["query"]
        text = @params.delete("q").to_s
        return [] if text.strip.empty?
        return [text] if text.start_with?("{!")

        @params["querybox.earlier"] = text
        ["{!#{@params["defType"] || "lucene"} uf=* v=$querybox.earlier}"]
      end
    end
  end
end
