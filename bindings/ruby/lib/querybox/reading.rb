# frozen_string_literal: true

class Querybox
  # What a query, a form, a queryset or a meaning means.
  class Reading
    # The parts of an engine's reply that hold the counts, or say that they are incomplete.
    COUNTS = %w[facets aggregations hits responseHeader timed_out _shards].freeze
    private_constant :COUNTS

    def initialize(querybox, **request)
      @querybox = querybox
      @request = request
    end

    # Any parts of the protocol's answer.
    def ask(*parts, **options)
      answer = @querybox.answer(offsets: "chars", **@request, parts:, **options)
      answer["error"] ? raise(RequestError, answer["error"]["message"]) : answer
    end

    # <tt>{"params" => …}</tt> to post as a form, or in the JSON style <tt>{"json" => …}</tt>.
    def solr = request_for("solr")

    # The same as one hash of parameters, which RSolr takes.
    def solr_params = solr.then { |it| for_rsolr(it)["params"] || { "json" => JSON.generate(it["json"]) } }

    # The body to post to +_search+.
    def opensearch = request_for("opensearch")

    # What to send if the engine refuses the first request. Most searches need none.
    def fallback(engine: "solr") = for_rsolr(ask("fallback", engine:)["fallback"])

    def diagnostics(engine: "solr") = ask("diagnostics", engine:)["diagnostics"].map { |it| Diagnostic.from(it) }

    def completions(cursor:) = ask("completions", cursor:)["completions"]

    # Query text with the same meaning.
    def canonical = ask("reading")["reading"]

    def explanation = ask("explanation")["explanation"]

    def meaning = ask("meaning")["meaning"]

    # The query with the fixes made that need no one to choose.
    def fixed = ask("fixed")["fixed"]

    # The query in colour, with its text escaped.
    def html = ask("html")["html"]

    # The searches to offer if this one finds nothing. The block gives the engine's reply to a request.
    def alternatives(engine: "solr", &send) = counted("alternatives", engine, send)

    # Each condition with its own count. The block gives the engine's reply to a request.
    def conditions(engine: "solr", &send) = counted("conditions", engine, send)

    # What a results page says of this search. +known+ has keys of the protocol, such as +hits+ and +labels+.
    # The block gives the engine's reply to a request, and is called only if +hits+ is 0.
    def summary(**known, &send) = summary_part("summary", known, send)

    # The same as a fragment of HTML, whose links follow a template such as <tt>/catalog?q={query}</tt>.
    def summary_html(link, **known, &send) = summary_part("summary_html", { link:, **known }, send)

    # This search in a form with these keys, as <tt>{"boxes" => …, "join" => …}</tt>.
    def form(keys) = ask("form", form: keys)["form"]

    private

    def summary_part(part, known, send)
      reply = counts("alternatives", known.slice(:engine, :collation), send) if send && known[:hits]&.zero?
      ask(part, reply:, **known)[part]
    end

    def request_for(engine) = ask(engine)[engine] || raise(Refused, diagnostics(engine:))

    # RSolr drops an empty value, so that the handler's default would come back. To Solr, a space is as blank.
    def for_rsolr(request)
      return request unless request&.key?("params")

      request.merge("params" => request["params"].transform_values { |value| value == "" ? " " : value })
    end

    def counted(what, engine, send)
      reply = counts(what, { engine: }, send)
      reply ? ask(what, reply:)[what].map { |it| Alternative.new(*it.values_at("label", "query", "count")) } : []
    end

    def counts(what, options, send)
      answer = ask("counting", count: what, **options)
      reply_to(answer, send).to_h.slice(*COUNTS) if answer["counting"]
    end

    def reply_to(answer, send)
      send.call(for_rsolr(answer["counting"]))
    rescue StandardError
      answer["counting_fallback"] ? send.call(for_rsolr(answer["counting_fallback"])) : raise
    end
  end
end
