<solr>
  <!-- The node may ask only itself for shards. -->
  <str name="allowUrls">${querybox.url}</str>
  <!-- This counts only for a node that is given a ZooKeeper. -->
  <solrcloud>
    <str name="host">127.0.0.1</str>
    <int name="hostPort">${hostPort:8983}</int>
    <str name="hostContext">solr</str>
  </solrcloud>
</solr>
