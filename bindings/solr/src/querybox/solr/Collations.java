package querybox.solr;

import org.apache.solr.common.util.NamedList;
import org.apache.solr.response.SolrQueryResponse;

/** The spellchecker has read only the words of a text, so its collations lack the syntax. */
final class Collations {
  private Collations() {}

  /** Rewrites each collation as the whole text, and drops one that has no place in it. */
  @SuppressWarnings("unchecked")
  static void restoreLogic(SolrQueryResponse response, Search search) {
    if (!(response.getValues().get("spellcheck") instanceof NamedList<?> spellcheck
        && spellcheck.get("collations") instanceof NamedList<?> found)) {
      return;
    }
    NamedList<Object> collations = (NamedList<Object>) found;
    for (int index = collations.size() - 1; index >= 0; index--) {
      // With extended results, the text is one entry among others.
      NamedList<Object> holder = collations;
      int place = index;
      if (collations.getVal(index) instanceof NamedList<?> extended) {
        holder = (NamedList<Object>) extended;
        place = holder.indexOf("collationQuery", 0);
      }
      if (place >= 0 && holder.getVal(place) instanceof String words) {
        String whole = search.respelt(words);
        if (whole == null) {
          collations.remove(index);
        } else {
          holder.setVal(place, whole);
        }
      }
    }
  }
}
