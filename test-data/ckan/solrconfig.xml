<config>
  <luceneMatchVersion>LATEST</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <updateHandler class="solr.DirectUpdateHandler2"><updateLog/></updateHandler>
  <requestHandler name="/select" class="solr.SearchHandler"/>
  <queryParser name="querybox" class="querybox.solr.QueryboxParserPlugin">
    <str name="config">querybox.toml</str>
    <str name="otherwise">lucene</str>
  </queryParser>
</config>
