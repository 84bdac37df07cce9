<config>
  <luceneMatchVersion>LATEST</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>

  <searchComponent name="spellcheck" class="solr.SpellCheckComponent">
    <str name="queryAnalyzerFieldType">words</str>
    <lst name="spellchecker">
      <str name="field">dictionary</str>
      <str name="classname">solr.DirectSolrSpellChecker</str>
    </lst>
  </searchComponent>
  <searchComponent name="promote" class="solr.QueryElevationComponent">
    <str name="queryFieldType">words</str>
    <str name="config-file">elevate.xml</str>
  </searchComponent>

  <initParams path="/select,/grouped,/careless,/locked">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="q.alt">*:*</str>
      <str name="qf">title_words^12 title_stem^6 creator_words^4 call_number isbn_digits</str>
      <str name="pf">title_words^60 title_stem^30</str>
      <str name="pf2">title_words^8 creator_words^8</str>
      <str name="pf3">title_words^15</str>
      <str name="ps">3</str>
      <str name="qs">1</str>
      <str name="tie">0.01</str>
      <str name="mm">3&lt;-1 6&lt;80%</str>
      <str name="bq">{!dismax qf=title_entire^500 mm=1 pf='' bq='' v=$q}</str>
      <str name="boost">sum(1,def(holds,0))</str>
      <str name="title_qf">title_words^2 title_stem</str>
      <str name="title_pf">title_words^9</str>
      <str name="author_qf">creator_words</str>
      <str name="author_pf">creator_words^5</str>
    </lst>
  </initParams>

  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="spellcheck">true</str>
      <str name="spellcheck.collate">true</str>
      <str name="spellcheck.maxCollationTries">5</str>
    </lst>
    <lst name="appends"><str name="fq">-hidden:true</str></lst>
    <arr name="last-components"><str>spellcheck</str><str>promote</str></arr>
  </requestHandler>

  <!-- Its answers have an unusual form, and nothing is wrong with it. -->
  <requestHandler name="/grouped" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="group">true</str>
      <str name="group.field">branch</str>
      <str name="omitHeader">true</str>
      <str name="json.nl">map</str>
      <str name="f.who.qf">creator_words</str>
    </lst>
  </requestHandler>

  <!-- These two are traps, which `config check` must report. -->
  <requestHandler name="/careless" class="solr.SearchHandler">
    <lst name="defaults"><str name="fq">-hidden:true</str></lst>
  </requestHandler>
  <requestHandler name="/locked" class="solr.SearchHandler">
    <lst name="invariants"><str name="defType">edismax</str></lst>
  </requestHandler>
</config>
