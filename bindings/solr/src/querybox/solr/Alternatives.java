package querybox.solr;

import java.security.Principal;
import java.util.ArrayList;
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
import org.apache.solr.handler.component.QueryElevationComponent;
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
      List.of("json", "start", "cursorMark", "sort", "rq", "minExactCount", "debug", "debugQuery");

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

  /** Those that have hits. If Solr will not count them in full, there are none. */
  List<?> offered() {
    List<?> close = round(false);
    // The last resort costs the most to count, and is offered only if nothing closer has hits.
    List<?> found = close != null && close.isEmpty() ? round(true) : close;
    return found == null ? List.of() : found;
  }

  /** Those of one round that have hits, or null if Solr will not count them. */
  private List<?> round(boolean isLast) {
    for (boolean wasRefused : List.of(false, true)) {
      ModifiableSolrParams counting = search.counting(isLast, wasRefused);
      if (counting == null) {
        return wasRefused ? null : List.of();
      }
      if (facets(counting) instanceof NamedList<?> counts) {
        Map<String, ?> reply = Map.of("reply", Map.of("facets", counts.asMap(3)));
        List<?> found = Json.list(search.answer(List.of("alternatives"), reply).get("alternatives"));
        return facetsAreTrue() ? found : recounted(found);
      }
    }
    return null;
  }

  private Object facets(ModifiableSolrParams counting) {
    ModifiableSolrParams params = onlyCounting();
    params.set("fq", filters().filter(FOLLOWS_QUERY.asPredicate().negate()).toArray(String[]::new));
    for (Map.Entry<String, String[]> param : counting) {
      if (param.getKey().equals("fq")) {
        params.add("fq", param.getValue());
      } else {
        params.set(param.getKey(), param.getValue());
      }
    }
    Exchange.stopElevation(params);
    // With macros off and a handler that has no defaults, Solr reads `json.facet` only beside `json`.
    SolrQueryResponse response = run(params.set("json", "{}"));
    return isWhole(response) ? response.getValues().get("facets") : null;
  }

  private boolean facetsAreTrue() {
    return filters().noneMatch(FOLLOWS_QUERY.asPredicate())
        && exchange.builder.components.stream().noneMatch(QueryElevationComponent.class::isInstance);
  }

  private List<?> recounted(List<?> alternatives) {
    List<Map<?, ?>> kept = new ArrayList<>();
    for (Object found : alternatives) {
      Map<Object, Object> alternative = new LinkedHashMap<>((Map<?, ?>) found);
      ModifiableSolrParams params = onlyCounting();
      params.remove("querybox.field");
      params.set("q", (String) alternative.get("query"));
      params.set("defType", search.params.get("type", search.params.get("defType")));
      long hits = hitsOf(run(params));
      if (hits > 0) {
        alternative.put("count", hits);
        kept.add(alternative);
      }
    }
    return kept;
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
