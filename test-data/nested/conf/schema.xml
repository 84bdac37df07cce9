<!-- Records with two kinds of child, one of which has children of its own. -->
<schema name="nested" version="1.6">
  <uniqueKey>id</uniqueKey>
  <field name="id" type="string"/>
  <field name="_root_" type="string" stored="false"/>
  <field name="_nest_path_" type="path"/>
  <field name="title" type="text"/>
  <field name="title_cjk" type="pairs" stored="false"/>
  <field name="year" type="int"/>
  <field name="shelf" type="string"/>
  <field name="name" type="text"/>
  <field name="role" type="string"/>
  <field name="born" type="int"/>
  <field name="city" type="string"/>
  <copyField source="title" dest="title_cjk"/>

  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="int" class="solr.IntPointField" docValues="true"/>
  <fieldType name="text" class="solr.TextField">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
      <filter name="englishMinimalStem"/>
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
