package querybox.solr;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.params.ModifiableSolrParams;

/** The searches to offer in place of one that found nothing, each with what a click would get. */
final class Alternatives {
  private final Search search;
  private final Counter counter;

  Alternatives(Search search, Exchange exchange) {
    this.search = search;
    this.counter = new Counter(search.params, exchange);
  }

  /** The close ones with hits, or else the last resort. If Solr will not count them in full, none. */
  List<?> offered() {
    List<?> found = withHits(false);
    if (found != null && found.isEmpty()) {
      found = withHits(true);
    }
    return found == null ? List.of() : found;
  }

  /** Those of one round that have hits, or null if they could not be counted. */
  private List<?> withHits(boolean isLastResort) {
    Map<?, ?> round = search.counting(isLastResort, false);
    Map<String, Long> counts = round.get("solr") == null ? Map.of() : counts(round, isLastResort);
    if (counts == null) {
      return null;
    }
    return Json.list(round.get("searches")).stream()
        .map(candidate -> counted((Map<?, ?>) candidate, counts))
        .filter(alternative -> (long) alternative.get("count") > 0)
        .limit(((Number) round.get("most")).longValue())
        .toList();
  }

  /** The counts of a round, by its fallback if Solr refuses its request, or else null. */
  private Map<String, Long> counts(Map<?, ?> round, boolean isLastResort) {
    Map<String, Long> counts = counter.counts(search.paramsOf(round.get("solr")));
    if (counts != null) {
      return counts;
    }
    Map<?, ?> safer = search.counting(isLastResort, true);
    ModifiableSolrParams fallback = search.paramsOf(safer.get("solr"));
    return fallback == null ? null : counter.counts(fallback);
  }

  private Map<String, Object> counted(Map<?, ?> candidate, Map<String, Long> counts) {
    String query = (String) candidate.get("query");
    long count = counts.getOrDefault((String) candidate.get("name"), 0L);
    boolean mayDiffer = count > 0 && counter.needsWholeSearch(query);
    Map<String, Object> alternative = new LinkedHashMap<>();
    alternative.put("label", candidate.get("label"));
    alternative.put("query", query);
    alternative.put("count", mayDiffer ? counter.wholeSearch(query) : count);
    return alternative;
  }
}
