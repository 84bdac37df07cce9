package querybox.solr;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The module's replies, of which the latest are kept for a searcher's next page or facet click.
 *
 * <p>The module has no clock and sees only its call, so the whole call is the key. A reply has
 * nothing of the request's filters or of the index. Callers must not change it.
 */
final class Replies {
  /** The characters of JSON in all the kept calls and replies. Parsed, they take about 3 MB. */
  private static final int MOST_KEPT = 500_000;

  /** A longer call or reply would push out too many others. */
  private static final int LONGEST_KEPT = 10_000;

  private record Call(String function, String request, int overridden) {}

  private record Reply(Map<?, ?> json, int characters) {}

  private final Engine engine;

  /** The least recently used comes first. */
  private final Map<Call, Reply> kept = new LinkedHashMap<>(1024, 0.75f, true);

  private int characters;

  Replies(Engine engine) {
    this.engine = engine;
  }

  /** The reply of one of the module's functions, which may be an error. */
  Map<?, ?> of(String function, Map<String, ?> request, int overridden) {
    Call call = new Call(function, Json.write(request), overridden);
    Reply reply = find(call);
    if (reply == null) {
      String json = engine.ask(function, call.request, overridden);
      reply = new Reply(Json.read(json), call.request.length() + json.length());
      keep(call, reply);
    }
    return reply.json;
  }

  private synchronized Reply find(Call call) {
    return kept.get(call);
  }

  private synchronized void keep(Call call, Reply reply) {
    if (reply.characters <= LONGEST_KEPT && kept.putIfAbsent(call, reply) == null) {
      characters += reply.characters;
    }
    for (Iterator<Reply> oldest = kept.values().iterator(); characters > MOST_KEPT; ) {
      characters -= oldest.next().characters;
      oldest.remove();
    }
  }
}
