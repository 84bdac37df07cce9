package querybox.solr;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.ExitableDirectoryReader.ExitingReaderException;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.search.QParser;
import org.apache.solr.search.QueryUtils;
import org.apache.solr.search.SyntaxError;

/** Parses the module's request in the handler style with Solr's own parsers. */
final class QueryboxParser extends QParser {
  /** These keep a searcher's text from being syntax, and must not reach the application's boosts. */
  private static final List<String> GUARDS = List.of("uf", "lowercaseOperators");

  private final Exchange exchange;
  private final Search search;
  private Role role;
  private QParser inner;

  QueryboxParser(String text, SolrParams local, Exchange exchange, Search search) {
    super(text, local, exchange.request.getParams(), exchange.request);
    this.exchange = exchange;
    this.search = search;
  }

  @Override
  public Query parse() throws SyntaxError {
    role = role();
    if (role == Role.MAIN) {
      exchange.adopt(search);
    }
    ModifiableSolrParams own = search.solr();
    Query built = own == null ? nothing() : search.hasFallback() ? tried(own) : build(own);
    exchange.report(search, this, role, built == null);
    if (built != null) {
      return built;
    }
    ModifiableSolrParams fallback = search.fallback();
    // With none, the usual request goes on to fail with Solr's own error.
    return build(fallback == null ? search.solr() : fallback);
  }

  private static Query nothing() {
    return new MatchNoDocsQuery("querybox refuses this search");
  }

  private Role role() {
    if (isFilter() || exchange.depth > 0) {
      return Role.HELPER;
    }
    if (localParams != null && Role.isBoost(stringIncludingLocalParams, exchange.original)) {
      return Role.HELPER;
    }
    return exchange.isInMainQuery() ? Role.MAIN : Role.OTHER;
  }

  /** The query, or null if this index makes it too large. */
  private Query tried(ModifiableSolrParams own) {
    Query built = null;
    try {
      built = build(own);
      if (Growth.mayPassLimit(built)) {
        req.getSearcher().rewrite(built);
      }
      return built;
    } catch (IOException | SyntaxError | RuntimeException failure) {
      RuntimeException limit = limitIn(failure);
      if (limit != null && built == null) {
        throw limit;
      }
      // The search itself meets a limit again, at a place where Solr gives partial results.
      return limit == null ? null : built;
    }
  }

  /** The time or memory limit that caused {@code failure}, or null. */
  private static RuntimeException limitIn(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      // Solr has had the second class only since 9.6.
      if (cause instanceof ExitingReaderException
          || cause.getClass().getSimpleName().equals("QueryLimitsExceededException")) {
        return (RuntimeException) cause;
      }
    }
    return null;
  }

  private Query build(ModifiableSolrParams own) throws SyntaxError {
    ModifiableSolrParams local = new ModifiableSolrParams();
    GUARDS.forEach(name -> local.set(name, own.remove(name)));
    if (role == Role.HELPER) {
      Role.BOOSTS.forEach(name -> own.set(name, localParams == null ? "" : localParams.get(name, "")));
    } else if (search.isBlank() && search.params.get("q.alt") != null) {
      own.remove("q.alt");
    }
    if (!search.isBlank() && own.get("q.alt") != null && !Role.functionReadsQ(search.params)) {
      // A `bq` that reads the blank `$q` takes `q.alt`, and would search the logic again.
      local.set("q.alt", own.get("q.alt"));
      own.set("q.alt", "-*:*");
    }
    SolrParams outer = req.getParams();
    // Nested parsers, and a `bq` that reads `$q`, look at the request and not at their parent.
    req.setParams(SolrParams.wrapDefaults(own, search.params));
    exchange.depth++;
    try {
      inner =
          req.getCore()
              .getQueryPlugin(own.get("defType"))
              .createParser(own.get("q"), local, req.getParams(), req);
      Query built = inner.getQuery() == null ? new MatchNoDocsQuery() : inner.getQuery();
      return role == Role.OTHER ? filtered(built) : built;
    } finally {
      exchange.depth--;
      req.setParams(outer);
    }
  }

  private Query filtered(Query built) throws SyntaxError {
    if (search.filters().isEmpty()) {
      return built;
    }
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    all.add(QueryUtils.makeQueryable(built), Occur.MUST);
    for (String filter : search.filters()) {
      all.add(QueryUtils.makeQueryable(QParser.getParser(filter, req).getQuery()), Occur.FILTER);
    }
    return all.build();
  }

  @Override
  public String[] getDefaultHighlightFields() {
    return inner == null ? new String[0] : inner.getDefaultHighlightFields();
  }

  @Override
  public Query getHighlightQuery() throws SyntaxError {
    Query whole = getQuery();
    Query words = inner == null ? null : inner.getHighlightQuery();
    return words == null ? whole : words;
  }

  @Override
  public void addDebugInfo(NamedList<Object> debug) {
    if (inner != null) {
      inner.addDebugInfo(debug);
    }
  }
}
