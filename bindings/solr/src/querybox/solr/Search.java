package querybox.solr;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.solr.common.SolrException;
import org.apache.solr.common.SolrException.ErrorCode;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.Utils;

/** One text under the parameters of its request, and what the module has decided about it. */
final class Search {
  /** The template of the summary's links. A request that has it gets a summary. */
  static final String LINK = "querybox.link";

  /** Labels for opaque values, as JSON. */
  private static final String LABELS = "querybox.labels";

  private final Replies replies;
  private final int overridden;
  private final Map<String, Object> request = new HashMap<>();

  /** What the module has asked about the request and the index. */
  private final Map<String, Object> known = new HashMap<>();

  private final Map<?, ?> decision;

  /** The text, cut off one character past the length limit. */
  final String text;

  /** The request's parameters, with the local ones on top. */
  final SolrParams params;

  /** {@code otherwise} is the parser that the text may be passed on to, or null. */
  Search(Replies replies, String text, SolrParams local, String otherwise, Exchange exchange) {
    IndexFields index = new IndexFields(exchange.request);
    this.replies = replies;
    this.text = text;
    this.params = SolrParams.wrapDefaults(local, exchange.original);
    this.overridden = Overrides.of(local, exchange.original);
    request.put("query", text);
    request.put("locale", params.get("querybox.locale", params.get("locale")));
    request.put("field", params.get("querybox.field"));
    known.put("otherwise", otherwise);
    known.put("link", params.get(LINK));
    Map<?, ?> reply = ask("search", known);
    if (reply.get("bad_link") instanceof String cause) {
      throw new SolrException(ErrorCode.BAD_REQUEST, LINK + ": " + cause);
    }
    if (reply.get("needs_index_fields") instanceof List<?> names) {
      known.put("index_fields", names.stream().filter(name -> index.holds((String) name)).toList());
      reply = ask("search", known);
    }
    if (reply.containsKey("needs_handler")) {
      request.put("handler", index.withPositions(params));
      reply = ask("search", known);
    }
    this.decision = (Map<?, ?>) reply.get("decided");
    if (params.get(LABELS) != null) {
      takeLabels(params.get(LABELS));
    }
  }

  /** They are tried here, while the request can still be refused. */
  private void takeLabels(String json) {
    try {
      request.put("labels", Utils.fromJSONString(json));
      answer(List.of(), Map.of());
    } catch (RuntimeException cause) {
      throw new SolrException(ErrorCode.BAD_REQUEST, LABELS + ": " + cause.getMessage());
    }
  }

  /** How the text is searched: plain, logic, passed-on or refused. */
  String taken() {
    return (String) decision.get("taken");
  }

  boolean isBlank() {
    return Boolean.TRUE.equals(decision.get("is_blank"));
  }

  String reading() {
    return (String) decision.get("reading");
  }

  List<?> diagnostics() {
    return Json.list(decision.get("diagnostics"));
  }

  List<?> fallbackDiagnostics() {
    return Json.list(fallenBack().get("fallback_diagnostics"));
  }

  /** What the spellchecker should read, or null for the text itself. */
  String spelling() {
    return (String) decision.get("spelling");
  }

  /** The parameters to search with, or null if the search is refused. */
  ModifiableSolrParams solr() {
    return paramsOf(decision.get("solr"));
  }

  /** Whether Solr may refuse those for what its index holds. */
  boolean hasFallback() {
    return Boolean.TRUE.equals(decision.get("has_fallback"));
  }

  /** The parameters to search with if it does, or null. */
  ModifiableSolrParams fallback() {
    return paramsOf(fallenBack().get("fallback"));
  }

  private Map<?, ?> fallenBack() {
    known.put("was_refused", true);
    return (Map<?, ?>) ask("search", known).get("decided");
  }

  /** The configured filters that are in force. */
  List<String> filters() {
    Object filters =
        decision.get("solr") instanceof Map<?, ?> solr
            ? ((Map<?, ?>) solr.get("params")).get("fq")
            : null;
    return filters == null ? List.of() : Json.list(filters).stream().map(this::expanded).toList();
  }

  /** The text with the corrections of a collation in it, or null if they have no place there. */
  String respelt(String collation) {
    return (String) ask("respell", Map.of("collation", collation)).get("respelt");
  }

  /** One round of alternatives, with the request that counts them and the most that may be offered. */
  Map<?, ?> counting(boolean isLastResort, boolean wasRefused) {
    return ask("counting", Map.of("is_last_resort", isLastResort, "was_refused", wasRefused));
  }

  /** Makes the spellchecker's collation of the words the first alternative. */
  void suggest(String collation) {
    request.put("collation", collation);
  }

  /** Parts of the protocol, with {@code keys} added to the request. */
  Map<?, ?> answer(List<String> parts, Map<String, ?> keys) {
    Map<String, Object> whole = new HashMap<>(request);
    whole.put("style", "handler");
    whole.put("parts", parts);
    whole.putAll(keys);
    Map<?, ?> reply = replies.of("answer", whole, overridden);
    // An unknown choice in a menu of fields, such as `all_fields`, is the default field.
    if (reply.containsKey("error") && request.remove("field") != null) {
      return answer(parts, keys);
    }
    return Json.checked(reply, "querybox: ");
  }

  /** The parameters of one of the module's requests to Solr, or null for none. */
  ModifiableSolrParams paramsOf(Object solr) {
    if (solr == null) {
      return null;
    }
    ModifiableSolrParams own = new ModifiableSolrParams();
    Map<?, ?> given = (Map<?, ?>) ((Map<?, ?>) solr).get("params");
    given.forEach(
        (name, values) ->
            Json.list(values).forEach(value -> own.add((String) name, expanded(value))));
    return own;
  }

  private Map<?, ?> ask(String function, Map<String, Object> more) {
    Map<String, Object> whole = new HashMap<>(request);
    whole.putAll(more);
    whole.values().removeIf(Objects::isNull);
    return Json.checked(replies.of(function, whole, overridden), "querybox: ");
  }

  /** Solr has expanded its macros before any parser runs, so ours are expanded here. */
  private String expanded(Object value) {
    String macro = (String) value;
    if (!macro.startsWith("${") || !macro.endsWith("}")) {
      return macro;
    }
    String name = macro.substring(2, macro.length() - 1).split(":")[0];
    return has(name) ? String.join(" ", params.getParams(name)) : "";
  }

  private boolean has(String name) {
    return params.get(name) != null;
  }
}
