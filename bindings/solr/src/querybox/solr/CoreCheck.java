package querybox.solr;

import java.util.ArrayList;
import java.util.List;
import org.apache.solr.common.SolrException;
import org.apache.solr.core.SolrCore;
import org.apache.solr.handler.component.ResponseBuilder;
import org.apache.solr.handler.component.SearchComponent;
import org.apache.solr.request.SolrRequestHandler;
import org.apache.solr.search.QParserPlugin;
import org.apache.solr.util.plugin.SolrCoreAware;

/**
 * Keeps a core from starting if the settings name a field or a parser that it lacks.
 *
 * <p>It is a component that no search runs, because Solr shows its core to no query parser.
 */
final class CoreCheck extends SearchComponent implements SolrCoreAware {
  private final String context;

  /** Pairs of a setting and a field. */
  private final List<?> fields;

  private final String otherwise;

  CoreCheck(String context, List<?> fields, String otherwise) {
    this.otherwise = otherwise;
    this.context = context;
    this.fields = fields;
  }

  @Override
  public void inform(SolrCore core) {
    QParserPlugin parser = otherwise == null ? null : core.getQueryPlugin(otherwise);
    if (otherwise != null && (parser == null || parser instanceof QueryboxParserPlugin)) {
      throw new SolrException(
          SolrException.ErrorCode.SERVER_ERROR,
          "querybox: otherwise: the core has no other query parser named `"
              + otherwise
              + "`; name the one that the handler had, such as lucene or edismax");
    }
    List<String> faults = new ArrayList<>();
    for (Object pair : fields) {
      String name = (String) Json.list(pair).get(1);
      if (core.getLatestSchema().getFieldOrNull(name) == null && !isAlias(core, name)) {
        faults.add(Json.list(pair).get(0) + ": the schema has no field `" + name + "`");
      }
    }
    if (!faults.isEmpty()) {
      throw new SolrException(
          SolrException.ErrorCode.SERVER_ERROR, context + String.join("; ", faults));
    }
  }

  /** Whether a handler defines it for edismax, as {@code f.NAME.qf}. */
  private static boolean isAlias(SolrCore core, String name) {
    List<Object> settings = new ArrayList<>();
    core.getSolrConfig().getInitParams().values().forEach(init -> settings.add(init.defaults));
    core.getSolrConfig()
        .getPluginInfos(SolrRequestHandler.class.getName())
        .forEach(plugin -> settings.add(plugin.initArgs));
    return settings.toString().contains("f." + name + ".qf=");
  }

  @Override
  public void prepare(ResponseBuilder builder) {}

  @Override
  public void process(ResponseBuilder builder) {}

  @Override
  public String getDescription() {
    return "Holds the configuration of querybox against the schema";
  }
}
