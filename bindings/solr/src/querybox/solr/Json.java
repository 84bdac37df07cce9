package querybox.solr;

import java.util.List;
import java.util.Map;
import org.apache.solr.common.SolrException;
import org.apache.solr.common.util.Utils;
import org.noggit.JSONUtil;

/** The module's JSON as maps and lists. */
final class Json {
  private Json() {}

  /** Parses an answer, and throws the error that it has, if any. */
  static Map<?, ?> read(String answer, String context) {
    Map<?, ?> json = (Map<?, ?>) Utils.fromJSONString(answer);
    if (json.get("error") instanceof Map<?, ?> error) {
      throw new SolrException(SolrException.ErrorCode.SERVER_ERROR, context + error.get("message"));
    }
    return json;
  }

  static String write(Map<String, ?> request) {
    return JSONUtil.toJSON(request, -1);
  }

  /** A value that may be one thing, a list or absent, as a list. */
  static List<?> list(Object value) {
    return value instanceof List<?> list ? list : value == null ? List.of() : List.of(value);
  }
}
