<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>

  <!-- Neither handler keeps children from being hits. -->
  <requestHandler name="/select" class="solr.SearchHandler"/>
  <requestHandler name="/opinionated" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="q.op">AND</str>
      <str name="q.alt">*:*</str>
      <str name="mm">100%</str>
      <str name="qf">title</str>
      <str name="pf">title^5</str>
      <str name="qf_cjk">title_cjk</str>
      <str name="pf_cjk">title_cjk^9</str>
      <str name="title_qf">title</str>
      <str name="title_qf_cjk">title_cjk</str>
    </lst>
  </requestHandler>
</config>
