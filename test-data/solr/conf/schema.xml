<schema name="catalog" version="1.6">
  <uniqueKey>id</uniqueKey>

  <field name="id" type="string"/>
  <field name="title" type="text"/>
  <field name="author" type="text" multiValued="true"/>
  <field name="subject" type="stemmed" multiValued="true"/>
  <field name="subject_exact" type="text" multiValued="true" stored="false"/>
  <field name="year" type="int"/>
  <field name="added" type="date"/>
  <field name="language" type="string"/>
  <field name="isbn" type="string"/>
  <field name="issn" type="string"/>
  <field name="doi" type="string"/>
  <field name="title_cjk" type="pairs" stored="false"/>
  <field name="author_cjk" type="pairs" multiValued="true" stored="false"/>
  <!-- Contributors are child documents. -->
  <field name="_root_" type="string" stored="false"/>
  <field name="_nest_path_" type="path"/>
  <field name="name" type="text"/>
  <field name="role" type="string"/>
  <!-- In no configuration, so no query may reach it. -->
  <field name="secret" type="text"/>
  <copyField source="subject" dest="subject_exact"/>
  <copyField source="title" dest="title_cjk"/>
  <copyField source="author" dest="author_cjk"/>

  <dynamicField name="RELS_EXT_*" type="string" multiValued="true"/>
  <dynamicField name="*_s" type="string" multiValued="true"/>
  <dynamicField name="*_l" type="long"/>
  <dynamicField name="*_f" type="float"/>
  <dynamicField name="*_b" type="boolean"/>
  <dynamicField name="*_stopped" type="stopped"/>

  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="boolean" class="solr.BoolField"/>
  <fieldType name="int" class="solr.IntPointField" docValues="true"/>
  <fieldType name="long" class="solr.LongPointField" docValues="true"/>
  <fieldType name="float" class="solr.FloatPointField" docValues="true"/>
  <fieldType name="date" class="solr.DatePointField" docValues="true"/>
  <fieldType name="text" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
      <filter name="asciiFolding"/>
    </analyzer>
  </fieldType>
  <fieldType name="stemmed" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
      <filter name="asciiFolding"/>
      <filter name="englishMinimalStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="stopped" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
      <filter name="asciiFolding"/>
      <!-- With no list of its own, this drops Lucene's English stop words. -->
      <filter name="stop"/>
    </analyzer>
  </fieldType>
  <fieldType name="path" class="solr.NestPathField"/>
  <fieldType name="pairs" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="cjkWidth"/>
      <filter name="lowercase"/>
      <filter name="cjkBigram"/>
    </analyzer>
  </fieldType>
</schema>
