package querybox.solr;

import org.apache.solr.common.util.NamedList;
import org.apache.solr.response.SolrQueryResponse;

/** The spellchecker has read only the words of a text, so its collations lack the syntax. */
final class Collations {
  private Collations() {}

  /** The first, as the spellchecker gave it, or null. */
  static String first(SolrQueryResponse response) {
    NamedList<?> collations = all(response);
    Object first = collations.size() == 0 ? null : collations.getVal(0);
    Object words = first instanceof NamedList<?> extended ? extended.get("collationQuery") : first;
    return words instanceof String text ? text : null;
  }

  private static NamedList<?> all(SolrQueryResponse response) {
    return response.getValues().get("spellcheck") instanceof NamedList<?> spellcheck
            && spellcheck.get("collations") instanceof NamedList<?> found
        ? found
        : new NamedList<>();
  }

  /** Rewrites each collation as the whole text, and drops one that has no place in it. */
  @SuppressWarnings("unchecked")
  static void restoreLogic(SolrQueryResponse response, Search search) {
    NamedList<Object> collations = (NamedList<Object>) all(response);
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
