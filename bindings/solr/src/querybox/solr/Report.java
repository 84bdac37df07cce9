package querybox.solr;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.solr.response.SolrQueryResponse;
import org.apache.solr.search.QParser;

/** The {@code querybox} section of a response, and the entries in Solr's request log. */
final class Report {
  /** A request with this parameter set to false gets no section. */
  static final String PARAM = "querybox.report";

  private final Exchange exchange;
  private final SolrQueryResponse response;
  private final List<Map<String, ?>> others = new ArrayList<>();
  private Map<String, ?> main = Map.of();
  private Search search;
  private QParser parser;

  Report(Exchange exchange, SolrQueryResponse response) {
    this.exchange = exchange;
    this.response = response;
  }

  /** Reports on one text. The first of the main query is the one that the section is about. */
  void add(Search next, QParser itsParser, Role role, boolean fellBack) {
    List<Object> diagnostics = new ArrayList<>(next.diagnostics());
    diagnostics.addAll(fellBack ? next.fallbackDiagnostics() : List.of());
    Map<String, Object> said = new LinkedHashMap<>();
    said.put("taken", fellBack ? "fallback" : next.taken());
    said.put("reading", next.reading());
    said.put("diagnostics", diagnostics);
    if (search == null && (role == Role.MAIN || role == Role.OTHER && exchange.builder == null)) {
      search = next;
      parser = itsParser;
      main = said;
      log(said.get("taken"), diagnostics);
    } else if (!said.equals(main) && !others.contains(said)) {
      others.add(said);
    }
    boolean isWanted = exchange.original.getBool(PARAM, true);
    boolean isShard = exchange.original.getBool("isShard", false);
    if (isWanted && !isShard && response.getValues().get("querybox") == null) {
      response.add("querybox", new Section());
    }
  }

  private void log(Object taken, List<?> diagnostics) {
    response.addToLog("querybox", taken);
    if (!diagnostics.isEmpty()) {
      response.addToLog(
          "querybox.codes",
          diagnostics.stream()
              .map(diagnostic -> String.valueOf(((Map<?, ?>) diagnostic).get("code")))
              .distinct()
              .collect(Collectors.joining(",")));
    }
  }

  private Map<String, Object> finish() {
    Map<String, Object> section = new LinkedHashMap<>(main);
    long hits = Counter.hitsOf(response);
    // Inside a larger query, an alternative's count would not be what a searcher gets.
    if (parser != null && exchange.builder != null && exchange.builder.getQparser() == parser) {
      search.suggest(Collations.first(response));
      if (exchange.request.getParams().get(Exchange.TYPED) != null) {
        Collations.restoreLogic(response, search);
      }
      if (hits == 0) {
        section.put("alternatives", new Alternatives(search, exchange).offered());
      }
    }
    if (search != null && search.params.get(Search.LINK) != null) {
      Map<?, ?> answer = parser == null ? Map.of("summary_html", "") : summary(hits, section);
      section.put("summary", answer.get("summary"));
      section.put("summary_html", answer.get("summary_html"));
    }
    if (!others.isEmpty()) {
      section.put("others", others);
    }
    return section;
  }

  private Map<?, ?> summary(long hits, Map<String, Object> section) {
    Map<String, Object> known = new HashMap<>();
    known.put("link", search.params.get(Search.LINK));
    known.put("hits", hits < 0 ? null : hits);
    known.put("alternatives", section.get("alternatives"));
    known.put("fell_back", "fallback".equals(section.get("taken")));
    return search.answer(List.of("summary", "summary_html"), known);
  }

  /**
   * A query parser runs before the search, so the section is worked out when the response is
   * written. It is a map because every response writer takes one.
   */
  private final class Section extends AbstractMap<String, Object> {
    private Map<String, Object> finished;

    @Override
    public Set<Entry<String, Object>> entrySet() {
      if (finished == null) {
        finished = finish();
      }
      return finished.entrySet();
    }
  }
}
