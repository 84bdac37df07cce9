<!-- A catalogue with the habits that years of tuning leave. -->
<schema name="tuned" version="1.6">
  <uniqueKey>id</uniqueKey>

  <field name="id" type="exact"/>
  <field name="title_stem" type="english"/>
  <field name="title_words" type="words" stored="false"/>
  <field name="title_sort" type="exact" stored="false"/>
  <field name="title_entire" type="key" stored="false"/>
  <field name="creator_words" type="words" multiValued="true"/>
  <field name="creator_facet" type="exact" multiValued="true" stored="false"/>
  <field name="call_number" type="key"/>
  <field name="isbn_digits" type="digits" multiValued="true"/>
  <field name="tags" type="words" omitPositions="true" multiValued="true"/>
  <field name="dictionary" type="words" multiValued="true" stored="false"/>
  <field name="published" type="int"/>
  <field name="holds" type="int"/>
  <field name="era" type="span"/>
  <field name="branch" type="exact" indexed="false"/>
  <field name="format" type="folded"/>
  <field name="hidden" type="flag"/>
  <copyField source="title_stem" dest="title_words"/>
  <copyField source="title_stem" dest="title_sort"/>
  <copyField source="title_stem" dest="title_entire"/>
  <copyField source="title_stem" dest="dictionary"/>
  <copyField source="creator_words" dest="creator_facet"/>

  <fieldType name="exact" class="solr.StrField" docValues="true"/>
  <fieldType name="int" class="solr.IntPointField" docValues="true"/>
  <fieldType name="flag" class="solr.BoolField"/>
  <fieldType name="span" class="solr.DateRangeField"/>
  <fieldType name="words" class="solr.TextField" positionIncrementGap="50">
    <analyzer>
      <tokenizer class="solr.StandardTokenizerFactory"/>
      <filter class="solr.ASCIIFoldingFilterFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
    </analyzer>
  </fieldType>
  <fieldType name="english" class="solr.TextField" positionIncrementGap="50" autoGeneratePhraseQueries="true">
    <analyzer type="index">
      <tokenizer class="solr.WhitespaceTokenizerFactory"/>
      <filter class="solr.WordDelimiterGraphFilterFactory" catenateWords="1"/>
      <filter class="solr.FlattenGraphFilterFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
      <filter class="solr.PorterStemFilterFactory"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer class="solr.WhitespaceTokenizerFactory"/>
      <filter class="solr.SynonymGraphFilterFactory" synonyms="synonyms.txt" ignoreCase="true"/>
      <filter class="solr.WordDelimiterGraphFilterFactory" catenateWords="1"/>
      <filter class="solr.LowerCaseFilterFactory"/>
      <filter class="solr.PorterStemFilterFactory"/>
    </analyzer>
  </fieldType>
  <fieldType name="key" class="solr.TextField">
    <analyzer>
      <charFilter class="solr.PatternReplaceCharFilterFactory" pattern="[\p{Punct}\s]" replacement=""/>
      <tokenizer class="solr.KeywordTokenizerFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
      <filter class="solr.LengthFilterFactory" min="1" max="400"/>
    </analyzer>
  </fieldType>
  <fieldType name="folded" class="solr.TextField">
    <analyzer>
      <tokenizer class="solr.KeywordTokenizerFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
    </analyzer>
  </fieldType>
  <fieldType name="digits" class="solr.TextField">
    <analyzer>
      <charFilter class="solr.PatternReplaceCharFilterFactory" pattern="-" replacement=""/>
      <tokenizer class="solr.PatternTokenizerFactory" pattern="\d{9,12}[\dX]" group="0"/>
    </analyzer>
  </fieldType>
</schema>
