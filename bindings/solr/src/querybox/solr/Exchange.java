package querybox.solr;

import java.util.Arrays;
import java.util.List;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.handler.component.ResponseBuilder;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.request.SolrRequestHandler;
import org.apache.solr.request.SolrRequestInfo;
import org.apache.solr.search.QParser;

/** One request to Solr and its response, as all the querybox parsers in it share them. */
final class Exchange {
  /** Holds the searcher's text where {@code spellcheck.q} has only its words. */
  static final String TYPED = "querybox.typed";

  final SolrQueryRequest request;

  /** The request's parameters before any parser of ours has changed them. */
  final SolrParams original;

  /** Null where no search handler is answering this very request, as for a delete by query. */
  final ResponseBuilder builder;

  private final Report report;

  /** How many of our parsers have Solr's parsers at work for them. */
  int depth;

  private Exchange(SolrQueryRequest request) {
    SolrRequestInfo info = SolrRequestInfo.getRequestInfo();
    boolean isOwn = info != null && info.getReq() == request;
    this.request = request;
    this.original = request.getParams();
    this.builder = isOwn ? info.getResponseBuilder() : null;
    this.report = isOwn ? new Report(this, info.getRsp()) : null;
  }

  static Exchange of(SolrQueryRequest request) {
    if (request.getContext().get(Exchange.class) instanceof Exchange known
        && known.request == request) {
      return known;
    }
    Exchange exchange = new Exchange(request);
    request.getContext().put(Exchange.class, exchange);
    return exchange;
  }

  /** The handler that is answering. */
  SolrRequestHandler handler() {
    String path = String.valueOf(request.getContext().get("path"));
    SolrRequestHandler found = request.getCore().getRequestHandler(path);
    return found == null ? request.getCore().getRequestHandler(original.get("qt")) : found;
  }

  /** Whether the handler is still parsing its main query. */
  boolean isInMainQuery() {
    return builder != null && builder.getQuery() == null;
  }

  /** Puts what a text of the main query asks of the whole request into its parameters. */
  void adopt(Search search) {
    if (search.taken().equals("plain") && search.spelling() == null && search.filters().isEmpty()) {
      return;
    }
    ModifiableSolrParams params = new ModifiableSolrParams(request.getParams());
    String[] earlier = params.getParams("fq");
    List<String> present = earlier == null ? List.of() : Arrays.asList(earlier);
    search.filters().stream()
        .filter(filter -> !present.contains(filter))
        .forEach(filter -> params.add("fq", filter));
    if (!search.isBlank() && List.of("logic", "refused").contains(search.taken())) {
      Elevation.stop(params);
    }
    // Left to read `q`, the spellchecker would correct keys and operators too.
    boolean isQ = search.text.equals(params.get("q"));
    // Only the report can put them back, so without one Solr's own way with syntax must do.
    boolean hasReport = params.getBool(Report.PARAM, true);
    if (isQ && hasReport && search.spelling() != null && params.get("spellcheck.q") == null) {
      params.set("spellcheck.q", search.spelling()).set(TYPED, search.text);
    }
    request.setParams(params);
  }

  /** Reports on a text. {@code parser} is null for one that was passed on. */
  void report(Search search, QParser parser, Role role, boolean fellBack) {
    if (report != null) {
      report.add(search, parser, role, fellBack);
    }
  }
}
