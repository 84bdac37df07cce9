<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <directoryFactory class="solr.NIOFSDirectoryFactory"/>

  <!-- A contributor is never a hit, even under a configuration that knows of none. -->
  <initParams path="/select,/opinionated,/advanced">
    <lst name="appends"><str name="fq">${parents:*:* -_nest_path_:*}</str></lst>
  </initParams>

  <requestHandler name="/select" class="solr.SearchHandler"/>

  <!-- The search box must read a suggester's answer. -->
  <searchComponent name="suggest" class="solr.SuggestComponent">
    <lst name="suggester">
      <str name="name">default</str>
      <str name="lookupImpl">FuzzyLookupFactory</str>
      <str name="field">language</str>
      <str name="suggestAnalyzerFieldType">string</str>
      <str name="buildOnStartup">false</str>
    </lst>
  </searchComponent>
  <requestHandler name="/suggest" class="solr.SearchHandler">
    <lst name="defaults"><str name="suggest">true</str></lst>
    <arr name="components"><str>suggest</str></arr>
  </requestHandler>

  <!-- Defaults that must not change what a request finds. -->
  <requestHandler name="/opinionated" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="q.op">AND</str>
      <str name="q.alt">*:*</str>
      <str name="mm">2&lt;-1</str>
      <str name="qf">isbn</str>
      <str name="df">isbn</str>
      <str name="lowercaseOperators">true</str>
    </lst>
  </requestHandler>

  <!-- What the blacklight and stanford presets leave to the handler. -->
  <requestHandler name="/advanced" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="qf">title author subject</str>
      <str name="mm">100%</str>
      <str name="title_qf">title^2 subject_exact</str>
      <str name="title_pf">title</str>
      <str name="author_qf">author</str>
      <str name="author_pf">author</str>
      <str name="subject_qf">subject</str>
      <str name="subject_pf">subject</str>
      <str name="qf_title">title^2 subject_exact</str>
      <str name="pf_title">title</str>
      <str name="qf_author">author</str>
      <str name="pf_author">author</str>
    </lst>
  </requestHandler>
</config>
