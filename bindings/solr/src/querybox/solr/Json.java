package querybox.solr;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.SolrException;
import org.noggit.JSONUtil;
import org.noggit.ObjectBuilder;

/** The module's JSON as maps and lists. */
final class Json {
  private Json() {}

  static Map<?, ?> read(String reply) {
    try {
      return (Map<?, ?>) ObjectBuilder.fromJSON(reply);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Throws the error that a reply has, if any. */
  static Map<?, ?> checked(Map<?, ?> json, String context) {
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
