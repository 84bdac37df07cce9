package querybox.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import org.apache.lucene.util.ResourceLoader;
import org.apache.lucene.util.ResourceLoaderAware;
import org.apache.solr.common.SolrException;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.core.SolrResourceLoader;
import org.apache.solr.handler.RequestHandlerBase;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.search.QParser;
import org.apache.solr.search.QParserPlugin;
import org.apache.solr.search.SyntaxError;

/**
 * The query parser. The setting {@code config} names a TOML file in the core's conf, and {@code
 * otherwise} names the parser that gets what is not a searcher's text.
 */
public final class QueryboxParserPlugin extends QParserPlugin implements ResourceLoaderAware {
  private String file;
  private String otherwise;
  private Replies replies;
  private int limit;
  private boolean hasScripts;

  /** Solr makes one for each core. */
  public QueryboxParserPlugin() {}

  @Override
  public void init(NamedList<?> settings) {
    file = settings != null && settings.get("config") instanceof String name ? name : null;
    Object parser = settings == null ? null : settings.get("otherwise");
    otherwise = parser == null ? null : parser.toString().trim();
  }

  @Override
  public void inform(ResourceLoader loader) throws IOException {
    String context = "querybox: " + (file == null ? "" : file + ": ");
    Engine engine = new Engine(file == null ? "" : read(loader, context));
    Map<?, ?> description = Json.checked(Json.read(engine.description), context);
    replies = new Replies(engine);
    limit = ((Number) description.get("limit")).intValue();
    hasScripts = Boolean.TRUE.equals(description.get("has_scripts"));
    if (loader instanceof SolrResourceLoader solr) {
      solr.addToCoreAware(new CoreCheck(context, Json.list(description.get("fields")), otherwise));
    }
  }

  @Override
  public QParser createParser(
      String text, SolrParams local, SolrParams params, SolrQueryRequest request) {
    if (hasScripts) {
      Overrides.note(request);
    }
    Exchange exchange = Exchange.of(request);
    // With local parameters, the application has said that this is a searcher's text.
    if (local != null) {
      return new QueryboxParser(text, local, exchange, search(text, local, null, exchange));
    }
    if (isHighlightQuery(text, exchange)) {
      return other(text, otherwise == null ? parserOfHandler(exchange) : otherwise, request);
    }
    String typed = params.get(Exchange.TYPED);
    if (typed != null && !typed.equals(text) && exchange.builder == null) {
      // The spellchecker is trying a collation of the words, which must keep the logic round them.
      String respelt = search(typed, null, null, exchange).respelt(text);
      String whole = respelt == null ? "-*:*" : respelt;
      return new QueryboxParser(whole, null, exchange, search(whole, null, null, exchange));
    }
    Search search = search(text, null, otherwise, exchange);
    if (!search.taken().equals("passed-on")) {
      return new QueryboxParser(text, null, exchange, search);
    }
    exchange.adopt(search);
    exchange.report(search, null, exchange.isInMainQuery() ? Role.MAIN : Role.OTHER, false);
    return other(text, otherwise, request);
  }

  private Search search(String text, SolrParams local, String parser, Exchange exchange) {
    // One character past the limit is enough to be refused.
    String typed = text == null ? "" : text.substring(0, Math.min(text.length(), limit + 1));
    return new Search(replies, typed, local, parser, exchange);
  }

  /** Solr gives {@code hl.q} to the parser of {@code q}, though it was written for the one before. */
  private static boolean isHighlightQuery(String text, Exchange exchange) {
    SolrParams params = exchange.original;
    return text != null
        && text.equals(params.get("hl.q"))
        && !text.equals(params.get("q"))
        && params.get("hl.qparser") == null;
  }

  /** The handler's own default parser, or edismax if it has none but this one. */
  private static String parserOfHandler(Exchange exchange) {
    if (exchange.handler() instanceof RequestHandlerBase handler
        && handler.getInitArgs() != null
        && handler.getInitArgs().get("defaults") instanceof NamedList<?> defaults
        && defaults.get("defType") instanceof String name
        && !(exchange.request.getCore().getQueryPlugin(name) instanceof QueryboxParserPlugin)) {
      return name;
    }
    return "edismax";
  }

  private static QParser other(String text, String parser, SolrQueryRequest request) {
    try {
      return QParser.getParser(text, parser, request);
    } catch (SyntaxError cause) {
      throw new SolrException(SolrException.ErrorCode.BAD_REQUEST, cause);
    }
  }

  private String read(ResourceLoader loader, String context) throws IOException {
    try (InputStream stream = loader.openResource(file)) {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(stream.readAllBytes())).toString();
    } catch (CharacterCodingException cause) {
      throw new SolrException(
          SolrException.ErrorCode.SERVER_ERROR, context + "this is not UTF-8; save it as that");
    }
  }
}
