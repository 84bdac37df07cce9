package querybox.solr;

import java.io.IOException;
import java.util.Map;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.search.QParser;
import org.apache.solr.search.QueryUtils;
import org.apache.solr.search.SyntaxError;

/** Parses the module's request in the handler style with Solr's own parsers. */
final class QueryboxParser extends QParser {
  private final Engine engine;
  private final String typed;
  private QParser inner;

  QueryboxParser(
      String text,
      SolrParams local,
      SolrParams params,
      SolrQueryRequest request,
      Engine engine,
      String typed) {
    super(text, local, params, request);
    this.engine = engine;
    this.typed = typed;
  }

  @Override
  public Query parse() throws SyntaxError {
    Search search =
        new Search(engine, typed, SolrParams.wrapDefaults(localParams, params), req.getSchema());
    Map<?, ?> answer = search.answer;
    Object fallback = answer.get("fallback");
    Query query;
    if (answer.get("solr") == null) {
      query = new MatchNoDocsQuery("querybox refuses this search");
    } else {
      query = fallback == null ? build(search, answer.get("solr")) : tried(search);
    }
    Report.add(req, search, isFilter(), query == null);
    if (answer.get("solr") != null && typed.equals(req.getParams().get("q")) && !isFilter()) {
      tellSpellchecker(search.paramsOf(answer.get("solr")).get("spellcheck.q"));
    }
    return query == null ? build(search, fallback) : query;
  }

  /** Left to read `q`, the spellchecker would correct keys and operators too. */
  private void tellSpellchecker(String words) {
    if (words != null && req.getParams().get("spellcheck.q") == null) {
      req.setParams(new ModifiableSolrParams(req.getParams()).set("spellcheck.q", words));
    }
  }

  /** The query, or null if this index makes it too large. */
  private Query tried(Search search) {
    try {
      Query built = build(search, search.answer.get("solr"));
      req.getSearcher().rewrite(built);
      return built;
    } catch (IOException | SyntaxError | RuntimeException refusal) {
      return null;
    }
  }

  private Query build(Search search, Object solr) throws SyntaxError {
    ModifiableSolrParams own = search.paramsOf(solr);
    SolrParams original = req.getParams();
    // Nested parsers, and a `bq` that reads `$q`, look at the request and not at their parent.
    req.setParams(SolrParams.wrapDefaults(own, search.params));
    try {
      inner = QParser.getParser(own.get("q"), own.get("defType", "lucene"), false, req);
      Query built = inner.getQuery() == null ? new MatchNoDocsQuery() : inner.getQuery();
      // In `fq` the configured filters would undo an alias that lifts them in `q`.
      return isFilter() || own.get("fq") == null ? built : filtered(built, own.getParams("fq"));
    } finally {
      req.setParams(original);
    }
  }

  private Query filtered(Query built, String[] filters) throws SyntaxError {
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    all.add(QueryUtils.makeQueryable(built), Occur.MUST);
    for (String filter : filters) {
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
