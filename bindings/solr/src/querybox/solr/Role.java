package querybox.solr;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.solr.common.params.SolrParams;

/** What a text is to its request. */
enum Role {
  /** The main query or a part of it. It brings the configured filters into the request. */
  MAIN,
  /** A filter or a boost, which gets neither the configured filters nor the request's boosts. */
  HELPER,
  /** Any other query, such as that of a facet. It has the configured filters inside it. */
  OTHER;

  /** The parameters by which dismax and edismax boost a search. */
  static final List<String> BOOSTS = List.of("bq", "bf", "boost");

  private static final Pattern REFERENCE = Pattern.compile("\\$([\\w.]+)");

  /** Whether {@code source}, which starts with its local parameters, is there only to boost. */
  static boolean isBoost(String source, SolrParams params) {
    return reaches(BOOSTS, source, params) && !reaches(List.of("q"), source, params);
  }

  /** Whether a boost that is a function may read the main query, and so needs its scores. */
  static boolean functionReadsQ(SolrParams params) {
    return reaches(List.of("bf", "boost"), "$q", params);
  }

  /** Whether one of the parameters, or one that it refers to, has {@code source} in it. */
  private static boolean reaches(List<String> names, String source, SolrParams params) {
    Deque<String> open = new ArrayDeque<>(names);
    Set<String> seen = new HashSet<>(names);
    while (!open.isEmpty()) {
      String[] values = params.getParams(open.pop());
      for (String value : values == null ? new String[0] : values) {
        // Inside `_query_:"…"`, quotes and backslashes are escaped.
        if (value.replace("\\", "").contains(source.replace("\\", ""))) {
          return true;
        }
        for (Matcher reference = REFERENCE.matcher(value); reference.find(); ) {
          if (seen.add(reference.group(1))) {
            open.add(reference.group(1));
          }
        }
      }
    }
    return false;
  }
}
