package querybox.solr;

import java.util.List;
import java.util.Map;
import org.apache.solr.common.params.MapSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.request.SolrQueryRequest;

/**
 * Which of qf, pf and mm take the place of the configured ones, as bits for the module.
 *
 * <p>The fields of a script win over the handler's defaults, but not over the request's own.
 */
final class Overrides {
  private static final List<String> NAMES = List.of("qf", "pf", "mm");

  /** Holds the request's own for its shards, which get the defaults as parameters too. */
  private static final String OWN = "querybox.own";

  private Overrides() {}

  /** Notes in the request which of them it sets itself, unless that has been done. */
  static void note(SolrQueryRequest request) {
    if (request.getParams().get(OWN) != null) {
      return;
    }
    int own = bits(request.getOriginalParams());
    if (request.getJSON() != null && request.getJSON().get("params") instanceof Map<?, ?> body) {
      for (int bit = 0; bit < NAMES.size(); bit++) {
        own |= body.containsKey(NAMES.get(bit)) ? 1 << bit : 0;
      }
    }
    SolrParams noted = new MapSolrParams(Map.of(OWN, String.valueOf(own)));
    request.setParams(SolrParams.wrapDefaults(noted, request.getParams()));
  }

  /** Three bits for those that are set at all, and above them three for the request's own. */
  static int of(SolrParams local, SolrParams params) {
    int own = params.get(OWN) == null ? 0 : params.getInt(OWN) | bits(local);
    return bits(local) | bits(params) | own << NAMES.size();
  }

  private static int bits(SolrParams params) {
    int bits = 0;
    for (int bit = 0; params != null && bit < NAMES.size(); bit++) {
      bits |= params.get(NAMES.get(bit)) == null ? 0 : 1 << bit;
    }
    return bits;
  }
}
