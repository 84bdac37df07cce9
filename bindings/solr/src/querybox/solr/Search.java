package querybox.solr;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.schema.IndexSchema;
import org.apache.solr.schema.SchemaField;

/** One typed text under the parameters of its request, and what the module says of it. */
final class Search {
  private final Engine engine;
  private final Map<String, Object> request = new HashMap<>();
  private final int overridden;

  /** The request's parameters, with the local ones on top. */
  final SolrParams params;

  /** The requests to parse, the diagnostics and the reading. */
  final Map<?, ?> answer;

  Search(Engine engine, String text, SolrParams params, IndexSchema schema) {
    this.engine = engine;
    this.params = params;
    this.overridden = (has("qf") ? 1 : 0) | (has("pf") ? 2 : 0) | (has("mm") ? 4 : 0);
    request.put("query", text);
    request.put("style", "handler");
    request.put("locale", params.get("querybox.locale", params.get("locale")));
    request.put("field", params.get("querybox.field"));
    List<String> parts = List.of("solr", "fallback", "diagnostics", "reading");
    Map<?, ?> first = ask(parts, null);
    boolean needsFields =
        Json.list(first.get("diagnostics")).stream()
            .anyMatch(it -> "positions-unknown".equals(((Map<?, ?>) it).get("code")));
    if (needsFields) {
      request.put("handler", fieldsWithPositions(schema));
    }
    this.answer = needsFields ? ask(parts, null) : first;
  }

  /** Asks for more parts. {@code reply} is Solr's to the part {@code counting}, or null. */
  Map<?, ?> ask(List<String> parts, Object reply) {
    request.put("parts", parts);
    request.put("reply", reply);
    request.values().removeIf(Objects::isNull);
    String json = engine.answer(Json.write(request), overridden);
    // An unknown choice in a menu of fields, such as `all_fields`, is the default field.
    if (json.startsWith("{\"error\"") && request.remove("field") != null) {
      return ask(parts, reply);
    }
    return Json.read(json, "querybox: ");
  }

  /** The parameters of one of the module's requests to Solr. */
  ModifiableSolrParams paramsOf(Object solr) {
    ModifiableSolrParams own = new ModifiableSolrParams();
    Map<?, ?> given = (Map<?, ?>) ((Map<?, ?>) solr).get("params");
    given.forEach(
        (name, values) -> Json.list(values).forEach(it -> own.add((String) name, expanded(it))));
    return own;
  }

  /** Solr has expanded its macros before any parser runs, so ours are expanded here. */
  private String expanded(Object value) {
    String text = (String) value;
    if (!text.startsWith("${") || !text.endsWith("}")) {
      return text;
    }
    String name = text.substring(2, text.length() - 1).split(":")[0];
    return has(name) ? String.join(" ", params.getParams(name)) : "";
  }

  private boolean has(String name) {
    return params.get(name) != null;
  }

  /** Each parameter that may list fields, with those of them in which words have places. */
  private Map<String, String> fieldsWithPositions(IndexSchema schema) {
    Map<String, String> lists = new HashMap<>();
    for (Map.Entry<String, String[]> param : params) {
      if (param.getKey().contains("qf")) {
        lists.put(
            param.getKey(),
            Arrays.stream(String.join(" ", param.getValue()).trim().split("\\s+"))
                .filter(it -> hasPositions(schema.getFieldOrNull(it.split("\\^", -1)[0])))
                .collect(Collectors.joining(" ")));
      }
    }
    return lists;
  }

  private static boolean hasPositions(SchemaField field) {
    return field != null
        && field.indexed()
        && field.getType().isTokenized()
        && !field.omitPositions()
        && !field.omitTermFreqAndPositions();
  }
}
