package querybox.solr;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.MapWriter;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.request.SolrRequestInfo;
import org.apache.solr.response.ResultContext;
import org.apache.solr.response.SolrQueryResponse;

/**
 * The {@code querybox} section of a response.
 *
 * <p>It is worked out when the response is written, by which time the number of hits is known.
 */
final class Report implements MapWriter {
  /** A request with this parameter set to false gets no section. */
  static final String PARAM = "querybox.report";

  private final SolrQueryRequest request;
  private final SolrQueryResponse response;
  private final List<Map<String, ?>> others = new ArrayList<>();
  private Map<String, ?> main = Map.of();
  private Search search;
  private List<?> alternatives;

  private Report(SolrQueryRequest request, SolrQueryResponse response) {
    this.request = request;
    this.response = response;
  }

  /** Reports on one text. The first that is no filter is the main query. */
  static void add(SolrQueryRequest request, Search search, boolean isFilter, boolean fellBack) {
    SolrRequestInfo info = SolrRequestInfo.getRequestInfo();
    boolean isWanted =
        request.getParams().getBool(PARAM, !request.getParams().getBool("isShard", false));
    if (!isWanted || info == null || info.getReq() != request) {
      return;
    }
    if (info.getRsp().getValues().get("querybox") == null) {
      info.getRsp().add("querybox", new Report(request, info.getRsp()));
    }
    Report report = (Report) info.getRsp().getValues().get("querybox");
    Map<String, ?> said = said(search.answer, fellBack);
    if (report.search == null && !isFilter) {
      report.search = search;
      report.main = said;
    } else if (!said.equals(report.main) && !report.others.contains(said)) {
      report.others.add(said);
    }
  }

  private static Map<String, ?> said(Map<?, ?> answer, boolean fellBack) {
    List<Object> diagnostics = new ArrayList<>(Json.list(answer.get("diagnostics")));
    diagnostics.addAll(Json.list(fellBack ? answer.get("fallback_diagnostics") : null));
    Object reading = answer.get("reading");
    return Map.of("reading", reading == null ? "" : reading, "diagnostics", diagnostics);
  }

  @Override
  public void writeMap(EntryWriter writer) throws IOException {
    if (search != null) {
      writer.put("reading", main.get("reading"));
      writer.put("diagnostics", main.get("diagnostics"));
    }
    if (search != null && alternatives == null && isWholeQuery() && foundNothing()) {
      alternatives = Alternatives.of(search, request);
    }
    writer.putIfNotNull("alternatives", alternatives);
    writer.putIfNotNull("others", others.isEmpty() ? null : others);
  }

  /** Inside a larger query, an alternative's count would not be what a searcher gets. */
  private boolean isWholeQuery() {
    String query = request.getParams().get("q", "");
    return !query.startsWith("{!") || query.startsWith("{!querybox");
  }

  private boolean foundNothing() {
    Object hits = response.getResponse();
    if (response.getValues().get("grouped") instanceof NamedList<?> groups && groups.size() > 0) {
      return groups.getVal(0) instanceof NamedList<?> first
          && first.get("matches") instanceof Number count
          && count.longValue() == 0;
    }
    return hits instanceof ResultContext local
        ? local.getDocList().matches() == 0
        : hits instanceof SolrDocumentList merged && merged.getNumFound() == 0;
  }
}
