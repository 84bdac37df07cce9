package querybox.solr;

import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.apache.solr.handler.RequestHandlerBase;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.request.SolrQueryRequestBase;
import org.apache.solr.request.SolrRequestInfo;
import org.apache.solr.response.ResultContext;
import org.apache.solr.response.SolrQueryResponse;
import org.apache.solr.util.SolrPluginUtils;

/** Counts other searches through a request's own handler, and so on all its shards. */
final class Counter {
  /** These shape a page of hits, or hold a body that Solr has already made parameters of. */
  private static final List<String> DROPPED =
      List.of(
          "json", "start", "cursorMark", "sort", "rq", "fl", "minExactCount", "debug",
          "debugQuery");

  /** The components that add to a response and change no count. */
  private static final List<String> SWITCHED_OFF =
      List.of("facet", "spellcheck", "hl", "stats", "mlt", "expand", "terms");

  /** A filter that collapses the hits, or that reads the main query. */
  private static final Pattern FOLLOWS_QUERY = Pattern.compile("\\bcollapse\\s|\\$q(?![\\w.])");

  private final SolrParams original;
  private final Exchange exchange;

  Counter(SolrParams original, Exchange exchange) {
    this.original = original;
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

  /** The count of each query facet of {@code counting}, or null if Solr gives no whole answer. */
  Map<String, Long> counts(ModifiableSolrParams counting) {
    ModifiableSolrParams params = onlyCounting();
    params.set("fq", filters().filter(FOLLOWS_QUERY.asPredicate().negate()).toArray(String[]::new));
    for (Map.Entry<String, String[]> param : counting) {
      if (param.getKey().equals("fq")) {
        params.add("fq", param.getValue());
      } else {
        params.set(param.getKey(), param.getValue());
      }
    }
    Elevation.stop(params.set("defType", "lucene"));
    return exchange.builder.isDistributed() ? asFacets(params) : oneByOne(params);
  }

  /** One request reaches each shard once, however many searches it counts. */
  private Map<String, Long> asFacets(ModifiableSolrParams params) {
    // With macros off and no defaults, Solr reads `json.facet` only beside `json`.
    SolrQueryResponse response = run(params.set("q", "*:*").set("json", "{}"));
    if (!isWhole(response)
        || !(response.getValues().get("facets") instanceof NamedList<?> facets)) {
      return null;
    }
    Map<String, Long> counts = new HashMap<>();
    for (Map.Entry<String, ?> entry : facets) {
      if (entry.getValue() instanceof NamedList<?> facet) {
        counts.put(entry.getKey(), ((Number) facet.get("count")).longValue());
      }
    }
    return counts;
  }

  /** Facets would first collect every record, and then fill the filter cache with their own. */
  private Map<String, Long> oneByOne(ModifiableSolrParams params) {
    Map<String, Long> counts = new HashMap<>();
    for (Map.Entry<?, ?> facet : Json.read(params.remove("json.facet")[0]).entrySet()) {
      long hits = hitsOf(run(params.set("q", (String) ((Map<?, ?>) facet.getValue()).get("q"))));
      if (hits < 0) {
        return null;
      }
      counts.put((String) facet.getKey(), hits);
    }
    return counts;
  }

  /** Whether a filter or elevation gives {@code text} other hits than {@link #counts} found. */
  boolean needsWholeSearch(String text) {
    try (SolrQueryRequest request = onBehalfOf(exchange.request, onlyCounting())) {
      return filters().anyMatch(FOLLOWS_QUERY.asPredicate())
          || Elevation.applies(text, request, exchange.builder.components);
    }
  }

  /** What a searcher would get for {@code text}, or -1 if that is not known. */
  long wholeSearch(String text) {
    ModifiableSolrParams params = onlyCounting();
    params.remove("querybox.field");
    params.set("q", text).set("defType", original.get("type", original.get("defType")));
    return hitsOf(run(params));
  }

  private Stream<String> filters() {
    String[] filters = original.getParams("fq");
    return filters == null ? Stream.empty() : Stream.of(filters);
  }

  private ModifiableSolrParams onlyCounting() {
    ModifiableSolrParams params = new ModifiableSolrParams(original);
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
