package querybox.solr;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.handler.component.QueryElevationComponent;
import org.apache.solr.handler.component.ResponseBuilder;
import org.apache.solr.handler.component.SearchComponent;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.response.SolrQueryResponse;
import org.apache.solr.search.LuceneQParser;
import org.apache.solr.search.SortSpec;

/** Solr's elevation, which adds records to the hits of some texts and hides others. */
final class Elevation {
  private Elevation() {}

  /** An elevated record might be one that the searcher has excluded. */
  static void stop(ModifiableSolrParams params) {
    // The same component hides the application's `excludeIds`, and with those it reads no file.
    if (params.get("excludeIds") == null) {
      params.set("enableElevation", false);
    } else {
      params.remove("elevateIds");
    }
  }

  /** Whether elevation would change a search for {@code text}. Nothing is searched to find out. */
  static boolean applies(String text, SolrQueryRequest request, List<SearchComponent> components) {
    Query query = new MatchAllDocsQuery();
    ResponseBuilder trial = new ResponseBuilder(request, new SolrQueryResponse(), components);
    trial.setQparser(new LuceneQParser(text, null, request.getParams(), request));
    trial.setQueryString(text);
    trial.setQuery(query);
    trial.setSortSpec(new SortSpec(null, List.of()));
    try {
      for (SearchComponent component : components) {
        if (component instanceof QueryElevationComponent) {
          component.prepare(trial);
        }
      }
    } catch (IOException | RuntimeException unknown) {
      return true;
    }
    return trial.getQuery() != query || trial.getFilters() != null;
  }
}
