package querybox.solr;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.request.SolrQueryRequest;
import org.apache.solr.schema.IndexSchema;
import org.apache.solr.schema.SchemaField;

/** What the module asks about the fields of the index. */
final class IndexFields {
  /** Solr's parsers take these as fields, though no schema has them. */
  private static final Set<String> MAGIC = Set.of("_query_", "_val_");

  private final SolrQueryRequest request;
  private final IndexSchema schema;

  IndexFields(SolrQueryRequest request) {
    this.request = request;
    this.schema = request.getSchema();
  }

  /** Whether {@code name:} would search a field, or an alias of edismax. */
  boolean holds(String name) {
    if (MAGIC.contains(name)
        || schema.getFields().containsKey(name)
        || request.getParams().get("f." + name + ".qf") != null) {
      return true;
    }
    String pattern = schema.getDynamicPattern(name);
    // The pattern `*` fits every word, so there a record must have the field.
    return "*".equals(pattern)
        ? request.getSearcher().getFieldInfos().fieldInfo(name) != null
        : pattern != null;
  }

  /** Each parameter that may list fields, with those of them in which words have places. */
  Map<String, String> withPositions(SolrParams params) {
    Map<String, String> lists = new HashMap<>();
    for (Map.Entry<String, String[]> param : params) {
      if (param.getKey().contains("qf")) {
        lists.put(
            param.getKey(),
            Arrays.stream(String.join(" ", param.getValue()).trim().split("\\s+"))
                .filter(entry -> hasPositions(schema.getFieldOrNull(entry.split("\\^", -1)[0])))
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
