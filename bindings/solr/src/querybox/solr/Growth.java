package querybox.solr;

import java.util.function.Supplier;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.automaton.ByteRunAutomaton;

/** Tells a query that may pass Lucene's limit on clauses from one that need not be tried. */
final class Growth extends QueryVisitor {
  private int clauses;
  private boolean mayExpand;

  private Growth() {}

  /** False if {@code query} has only terms and phrases, and no more of them than are allowed. */
  static boolean mayPassLimit(Query query) {
    Growth growth = new Growth();
    query.visit(growth);
    return growth.mayExpand || growth.clauses > IndexSearcher.getMaxClauseCount();
  }

  @Override
  public void consumeTerms(Query query, Term... terms) {
    clauses += terms.length;
  }

  @Override
  public void consumeTermsMatching(Query query, String field, Supplier<ByteRunAutomaton> pattern) {
    mayExpand = true;
  }

  @Override
  public void visitLeaf(Query query) {
    clauses++;
    mayExpand |= !(query instanceof MatchAllDocsQuery || query instanceof MatchNoDocsQuery);
  }

  /** Excluded clauses count too. */
  @Override
  public QueryVisitor getSubVisitor(Occur occur, Query parent) {
    return this;
  }
}
