package querybox.solr;

import java.security.Principal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.apache.solr.handler.RequestHandlerBase;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.request.SolrQueryRequestBase;
import org.apache.solr.request.SolrRequestInfo;
import org.apache.solr.response.ResultContext;
import org.apache.solr.response.SolrQueryResponse;
import org.apache.solr.util.SolrPluginUtils;

/**
 * Counts the alternatives to a search through its own handler, and so on all its shards.
 *
 * <p>One request with a query facet for each finds those that have hits. Where the hits depend on
 * the main query in more ways than that, each of those is then searched for its true count.
 */
final class Alternatives {
  /** These shape a page of hits, or hold a body that Solr has already made parameters of. */
  private static final List<String> DROPPED =
      List.of(
          "json", "start", "cursorMark", "sort", "rq", "fl", "minExactCount", "debug", "debugQuery");

  /** The components that add to a response and change no count. */
  private static final List<String> SWITCHED_OFF =
      List.of("facet", "spellcheck", "hl", "stats", "mlt", "expand", "terms");

  /** A filter that collapses the hits, or that reads the main query. */
  private static final Pattern FOLLOWS_QUERY = Pattern.compile("\\bcollapse\\s|\\$q(?![\\w.])");

  private final Search search;
  private final Exchange exchange;

  Alternatives(Search search, Exchange exchange) {
    this.search = search;
    this.exchange = exchange;
  }

  /** The count of a finished search, or -1 if it has none that is whole. */
  static long hitsOf(SolrQueryResponse response) {
    if (!isWhole(response)) {
      return -1;
    }
    if (response.getValues().get("grouped") instanceof NamedList<?> groups
        && groups.size() > 0
        && groups.getVal(0) instanceof NamedList<?> first
        && first.get("matches") instanceof Number count) {
      return count.longValue();
    }
    Object hits = response.getResponse();
    if (hits instanceof ResultContext local) {
      return local.getDocList().matches();
    }
    return hits instanceof SolrDocumentList merged ? merged.getNumFound() : -1;
  }

  private static boolean isWhole(SolrQueryResponse response) {
    NamedList<?> header = response.getResponseHeader();
    return response.getException() == null
        && (header == null || header.get("partialResults") == null);
  }

  /** Those of the first round that has any with hits. If Solr will not count them in full, none. */
  List<?> offered() {
    Map<?, ?> counting = search.counting(false);
    int most = ((Number) counting.get("most")).intValue();
    for (int index = 0; index < Json.list(counting.get("rounds")).size(); index++) {
      if (round(counting, index).get("solr") == null) {
        continue;
      }
      Object facets = facets(round(counting, index));
      if (facets == null) {
        facets = facets(round(search.counting(true), index));
      }
      if (!(facets instanceof NamedList<?> counts)) {
        break;
      }
      List<?> found = withHits(round(counting, index), counts).limit(most).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private static Map<?, ?> round(Map<?, ?> counting, int index) {
    return (Map<?, ?>) Json.list(counting.get("rounds")).get(index);
  }

  private Stream<Map<String, Object>> withHits(Map<?, ?> round, NamedList<?> counts) {
    return Json.list(round.get("searches")).stream()
        .map(candidate -> counted((Map<?, ?>) candidate, counts))
        .filter(alternative -> (long) alternative.get("count") > 0);
  }

  private Map<String, Object> counted(Map<?, ?> candidate, NamedList<?> counts) {
    String query = (String) candidate.get("query");
    long count =
        counts.get((String) candidate.get("name")) instanceof NamedList<?> facet
            ? ((Number) facet.get("count")).longValue()
            : 0;
    Map<String, Object> alternative = new LinkedHashMap<>();
    alternative.put("label", candidate.get("label"));
    alternative.put("query", query);
    alternative.put("count", count == 0 || facetIsTrue(query) ? count : searched(query));
    return alternative;
  }

  /** The counts of a round, or null if it has no request or Solr gives no whole answer. */
  private Object facets(Map<?, ?> round) {
    ModifiableSolrParams counting = search.paramsOf(round.get("solr"));
    if (counting == null) {
      return null;
    }
    ModifiableSolrParams params = onlyCounting();
    params.set("fq", filters().filter(FOLLOWS_QUERY.asPredicate().negate()).toArray(String[]::new));
    for (Map.Entry<String, String[]> param : counting) {
      if (param.getKey().equals("fq")) {
        params.add("fq", param.getValue());
      } else {
        params.set(param.getKey(), param.getValue());
      }
    }
    Elevation.stop(params);
    // With a bare `*:*` and no scores, Solr takes the filters' set of records and visits none.
    params.set("q", "*:*").set("defType", "lucene");
    // With macros off and a handler that has no defaults, Solr reads `json.facet` only beside `json`.
    SolrQueryResponse response = run(params.set("json", "{}"));
    return isWhole(response) ? response.getValues().get("facets") : null;
  }

  private boolean facetIsTrue(String query) {
    try (SolrQueryRequest request = onBehalfOf(exchange.request, onlyCounting())) {
      return filters().noneMatch(FOLLOWS_QUERY.asPredicate())
          && !Elevation.applies(query, request, exchange.builder.components);
    }
  }

  private long searched(String query) {
    ModifiableSolrParams params = onlyCounting();
    params.remove("querybox.field");
    params.set("q", query);
    params.set("defType", search.params.get("type", search.params.get("defType")));
    return hitsOf(run(params));
  }

  private Stream<String> filters() {
    String[] filters = search.params.getParams("fq");
    return filters == null ? Stream.empty() : Stream.of(filters);
  }

  private ModifiableSolrParams onlyCounting() {
    ModifiableSolrParams params = new ModifiableSolrParams(search.params);
    params.getParameterNames().removeIf(name -> DROPPED.contains(name) || name.startsWith("json."));
    SWITCHED_OFF.forEach(component -> params.set(component, false));
    // The macros of the first request have been expanded, and a searcher's text must not be.
    return params.set("rows", 0).set(Report.PARAM, false).set("expandMacros", false);
  }

  /** Runs the handler's components, but not the part of it that keeps statistics and a log. */
  private SolrQueryResponse run(ModifiableSolrParams params) {
    SolrQueryResponse response = new SolrQueryResponse();
    response.addResponseHeader(new SimpleOrderedMap<>());
    try (SolrQueryRequest request = onBehalfOf(exchange.request, params)) {
      SolrRequestInfo.setRequestInfo(new SolrRequestInfo(request, response));
      try {
        RequestHandlerBase handler = (RequestHandlerBase) exchange.handler();
        SolrPluginUtils.setDefaults(handler, request, null, null, null);
        handler.handleRequestBody(request, response);
      } finally {
        SolrRequestInfo.clearRequestInfo();
      }
    } catch (Exception failure) {
      response.setException(failure);
    }
    return response;
  }

  private static SolrQueryRequest onBehalfOf(SolrQueryRequest origin, ModifiableSolrParams params) {
    SolrQueryRequest request =
        new SolrQueryRequestBase(origin.getCore(), params, origin.getRequestTimer()) {
          @Override
          public Principal getUserPrincipal() {
            return origin.getUserPrincipal();
          }
        };
    for (String key : List.of("path", "webapp", "httpRequest")) {
      request.getContext().compute(key, (name, absent) -> origin.getContext().get(name));
    }
    return request;
  }
}
