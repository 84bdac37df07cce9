# frozen_string_literal: true

require_relative "support"

# The step, given the parameters and the search fields that Blacklight documents.
class BlacklightTest < Minitest::Test
  include Engines

  Field = Struct.new(:key, :label, :solr_parameters, :solr_local_parameters, :clause_params, :query_builder,
                     keyword_init: true)
  FIELDS = [
    Field.new(key: "all_fields"),
    Field.new(key: "title", label: "Title",
              solr_parameters: { qf: "${title_qf}", pf: "${title_pf}", "spellcheck.dictionary": "title" }),
    Field.new(key: "author", solr_local_parameters: { qf: "$author_qf" }),
    Field.new(key: "subject", clause_params: { edismax: { qf: "${subject_qf}" } })
  ].to_h { |it| [it.key, it] }.freeze

  # As much of Blacklight's SearchBuilder as the step uses.
  class Builder
    class << self
      attr_accessor :default_processor_chain
    end
    self.default_processor_chain = %i[add_earlier add_query_to_solr add_adv_search_clauses]
    include Querybox::Blacklight

    attr_reader :search_state

    def initialize(params, earlier = {})
      @search_state = Struct.new(:params).new(Hash.new { |_, key| params[key.to_sym] })
      @earlier = earlier
    end

    def blacklight_config = Struct.new(:search_fields).new(FIELDS)
    def search_field = FIELDS[search_state.params[:search_field]]
    def querybox_settings = { fields: { year: { type: "integer" } }, filters: { old: "year<1980" } }
    def add_earlier(solr_parameters) = solr_parameters.merge!(@earlier)
    def add_query_to_solr(_) = nil
    def processed_parameters = self.class.default_processor_chain.each_with_object({}) { |step, it| send(step, it) }
  end

  def titles(params, earlier = {})
    select(Builder.new(params, earlier).processed_parameters, "advanced")["response"]["docs"].map do |it|
      it["title"]
    end.sort
  end

  def clauses(*all)
    all.each_with_index.to_h do |(field, query, op), index|
      [index.to_s, { "field" => field, "query" => query, "op" => op }]
    end
  end

  def test_the_one_box_follows_its_search_field
    assert_equal ["Dune Messiah"], titles(q: "messiah AND (author:herbert OR", search_field: "all_fields")
    assert_equal ["Dune Messiah"], titles(q: "messiah", search_field: "title")
    assert_empty titles(q: "messiah", search_field: "author")
  end

  def test_the_advanced_form_joins_its_clauses
    assert_equal ["Dune"],
                 titles(clause: clauses(%w[title dune], ["all_fields", ""],
                                        ["title", "(messiah OR children", "must_not"]))
    assert_equal ["Children of Dune", "Dune Messiah"],
                 titles(q: "herbert", op: "should", clause: clauses(%w[title messiah], %w[title children]))
    assert_equal ["Dune Messiah"], titles(search_field: "advanced", op: "AND", title: "messiah", author: "herbert")
  end

  def test_earlier_filters_and_queries_go_on_limiting_the_hits
    assert_equal ["Dune Messiah"],
                 titles({ q: "dune" }, "fq" => ["year:[1966 TO *]"], "q" => "{!lucene}year:[* TO 1970]")
    assert_empty titles({ q: "title:dune year:1990-" }, "fq" => "year:[1 TO *]")
  end

  def test_a_blank_search_is_left_to_blacklight_but_for_the_filters
    assert_equal({ "fq" => ["year:[* TO 1980}"] }, Builder.new({ q: " " }).processed_parameters)
  end

  def test_an_empty_result_has_alternatives_under_the_same_filters
    offered = Builder.new({ q: "dune year:1066" }, "fq" => "year:1965").querybox_alternatives do |it|
      select(it, "advanced")
    end

    assert_equal ["dune", 1], offered.first.to_a.drop(1)
  end
end
