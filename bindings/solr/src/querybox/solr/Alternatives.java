package querybox.solr;

import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.request.SolrQueryRequestBase;
import org.apache.solr.request.SolrRequestInfo;
import org.apache.solr.response.SolrQueryResponse;

/** Counts the alternatives to a search through its own handler, and so on all its shards. */
final class Alternatives {
  /** These shape a page of hits, or hold a body that Solr has already made parameters of. */
  private static final List<String> DROPPED = List.of("json", "start", "cursorMark", "sort", "rq");

  private Alternatives() {}

  /** Those that have hits. If Solr will not count them, there are none. */
  static List<?> of(Search search, SolrQueryRequest origin) {
    Map<?, ?> answer = search.ask(List.of("counting"), null);
    for (String part : List.of("counting", "counting_fallback")) {
      Object facets = answer.get(part) == null ? null : count(search, answer.get(part), origin);
      if (facets instanceof NamedList<?> counts) {
        Object reply = Map.of("facets", counts.asMap(3));
        return Json.list(search.ask(List.of("alternatives"), reply).get("alternatives"));
      }
    }
    return List.of();
  }

  private static Object count(Search search, Object counting, SolrQueryRequest origin) {
    ModifiableSolrParams params = new ModifiableSolrParams(search.params);
    params.getParameterNames().removeIf(it -> DROPPED.contains(it) || it.startsWith("json."));
    for (Map.Entry<String, String[]> param : search.paramsOf(counting)) {
      if (param.getKey().equals("fq")) {
        params.add("fq", param.getValue());
      } else {
        params.set(param.getKey(), param.getValue());
      }
    }
    // With macros off and a handler that has no defaults, Solr reads `json.facet` only beside `json`.
    params.set(Report.PARAM, false).set("expandMacros", false).set("json", "{}");
    SolrQueryResponse response = new SolrQueryResponse();
    try (SolrQueryRequest request = onBehalfOf(origin, params)) {
      SolrRequestInfo.setRequestInfo(new SolrRequestInfo(request, response));
      try {
        origin.getCore().getRequestHandler(handlerOf(origin)).handleRequest(request, response);
      } finally {
        SolrRequestInfo.clearRequestInfo();
      }
    }
    return response.getException() == null ? response.getValues().get("facets") : null;
  }

  private static String handlerOf(SolrQueryRequest origin) {
    String path = String.valueOf(origin.getContext().get("path"));
    return origin.getCore().getRequestHandler(path) == null ? origin.getParams().get("qt") : path;
  }

  private static SolrQueryRequest onBehalfOf(SolrQueryRequest origin, ModifiableSolrParams params) {
    SolrQueryRequest request =
        new SolrQueryRequestBase(origin.getCore(), params) {
          @Override
          public Principal getUserPrincipal() {
            return origin.getUserPrincipal();
          }
        };
    request.getContext().put("path", origin.getContext().get("path"));
    return request;
  }
}
