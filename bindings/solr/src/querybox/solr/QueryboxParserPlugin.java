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
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.search.QParser;
import org.apache.solr.search.QParserPlugin;

/** The query parser. Its one setting, {@code config}, names a TOML file in the core's conf. */
public final class QueryboxParserPlugin extends QParserPlugin implements ResourceLoaderAware {
  private String file;
  private Engine engine;
  private int limit;

  /** Solr makes one for each core. */
  public QueryboxParserPlugin() {}

  @Override
  public void init(NamedList<?> settings) {
    file = settings != null && settings.get("config") instanceof String name ? name : null;
  }

  @Override
  public void inform(ResourceLoader loader) throws IOException {
    String context = "querybox: " + (file == null ? "" : file + ": ");
    engine = new Engine(file == null ? "" : read(loader, context));
    Map<?, ?> description = Json.read(engine.description, context);
    limit = ((Number) description.get("limit")).intValue();
    if (loader instanceof SolrResourceLoader solr) {
      solr.addToCoreAware(new SchemaCheck(context, Json.list(description.get("fields"))));
    }
  }

  @Override
  public QParser createParser(
      String text, SolrParams local, SolrParams params, SolrQueryRequest request) {
    // One character past the limit is enough to be refused.
    String typed = text == null ? "" : text.substring(0, Math.min(text.length(), limit + 1));
    return new QueryboxParser(text, local, params, request, engine, typed);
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
