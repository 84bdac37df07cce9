<solr>
  <!-- The node may ask only itself for shards. -->
  <str name="allowUrls">${querybox.url}</str>
</solr>
