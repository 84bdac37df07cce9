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
    Field.new(key: "subject", clause_params: { edismax: { qf: "${subject_qf}" } }),
    Field.new(key: "mixed", solr_parameters: { qf: "${author_qf} title", pf: "${no_such_pf:title}" }),
    Field.new(key: "shelf", solr_parameters: { df: "isbn" }),
    Field.new(key: "prefix", clause_params: { prefix: { f: "isbn" } }),
    Field.new(key: "odd", solr_parameters: { qf: "title^high" })
  ].to_h { |it| [it.key, it] }.freeze

  # Solr may refuse so many similar spellings. Only "Dune Messiah" has any of the words.
  WITH_FALLBACK = ["messiah", *("a".."l").map { |letter| "zzzz#{letter}~" }].join(" OR ")

  # As much of Blacklight's SearchBuilder as the step uses.
  class Base
    class << self
      attr_accessor :default_processor_chain
    end

    attr_reader :search_state

    def initialize(params, others = {})
      @search_state = Struct.new(:params).new(Hash.new { |_, key| params[key.to_sym] })
      @others = others
      @merged_params = {}
      @defaults = {}
    end

    def blacklight_config = Struct.new(:search_fields).new(FIELDS)
    def search_field = FIELDS[search_state.params[:search_field]]
    def merge(params) = tap { @merged_params = @merged_params.merge(params) }
    def reverse_merge(params) = tap { @defaults = params }
    def add_others(solr_parameters) = solr_parameters.merge!(@others)
    def add_query_to_solr(params) = params.merge!("left" => search_state.params[:q])
    def add_advanced_parse_q_to_solr(params) = params.merge!("q" => "{!lucene}-*:*")
    def processed_parameters = self.class.default_processor_chain.each_with_object({}) { |step, it| send(step, it) }
    def to_hash = @defaults.merge(processed_parameters, @merged_params)
  end

  # The step of the application's own comes after ours in the chain.
  class Builder < Base
    self.default_processor_chain = %i[add_query_to_solr add_advanced_parse_q_to_solr]
    include Querybox::Blacklight
    self.default_processor_chain += %i[add_others]

    def querybox_settings = { fields: { year: { type: "integer" } }, filters: { old: "year<1980" } }
  end

  # A site with fields for CJK text, and with contributors.
  class Union < Builder
    self.default_processor_chain = Builder.default_processor_chain

    def querybox_settings
      cjk = { scripts: { cjk: { qf: "title_cjk" } } }
      contributor = { nested: "contributors", fields: { name: {}, role: { type: "keyword" } } }
      { default: cjk, fields: { title: cjk, contributor: } }
    end
  end

  # As much of a view as the helper uses.
  class View
    include Querybox::Blacklight::Helper

    State = Struct.new(:params) { def to_h = params }
    Response = Struct.new(:total) { def dig(*) = nil }

    attr_reader :search_state, :repository

    def initialize(params, repository)
      @search_state = State.new(params)
      @repository = repository
    end

    %i[controller search_service search_builder blacklight_config].each { |name| define_method(name) { self } }
    def with(state) = Builder.new(state.params)
    def search_action_path(params) = "/#{params[:action]}?#{URI.encode_www_form(params.except(:action))}"
  end

  String.alias_method(:html_safe, :itself)

  def search(params:) = select(params, "advanced")

  def test_the_helper_shows_the_summary_with_links_that_keep_the_rest_of_the_address
    view = View.new({ q: "dune year:1066", search_field: "title", sort: "{query}", page: "3" }, self)
    fragment = view.querybox_summary(View::Response.new(0))
    assert_includes fragment, 'href="/?sort=%7Bquery%7D&amp;q=title%3Adune"'
    assert_match(/Year is 1066.*\(\d results\)/, fragment)
    assert_equal "", View.new({ q: "dune" }, nil).querybox_summary(View::Response.new(3))
  end

  def test_a_count_that_fails_leaves_the_summary_without_alternatives
    view = View.new({ q: "dune year:1066" }, nil)
    assert_output(nil, /not counted/) { assert_includes view.querybox_summary(View::Response.new(0)), "qb-empty" }
    assert_match %r{\A/advanced_search\?clause=}, view.querybox_advanced_path
  end

  def test_a_search_fills_the_advanced_form_and_finds_the_same
    ["title:dune author:herbert NOT messiah", "title:hobbit OR author:herbert", "dune year>1966"].each do |q|
      filled = Builder.new({ q: }).querybox_advanced_params
      assert_equal titles({ q: }), titles(filled.transform_keys(&:to_sym)), q
    end
    assert_equal({ "1" => { "field" => "title", "query" => "dune" } },
                 Builder.new({ q: "title:dune" }).querybox_advanced_params["clause"])
  end

  def titles(params, others = {}) = titles_of(Builder.new(params, others).to_hash)

  def titles_of(params) = select(params, "advanced")["response"]["docs"].map { |it| it["title"] }.sort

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

  def test_scripts_and_nested_records_hold
    found = ->(**params) { titles_of(Union.new(params).to_hash) }

    assert_equal [%w[東京奇譚集]] * 2, [found[q: "東京"], found[q: "東京", search_field: "title"]]
    assert_equal ["The Silmarillion"], found[q: "contributor:(tolkien role:editor)"]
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
    assert_equal [" ", ["year:[* TO 1980}"]], Builder.new({ q: " " }).processed_parameters.values_at("left", "fq")
  end

  def test_a_search_field_that_is_not_understood_is_left_to_blacklight
    %w[shelf prefix odd].each do |key|
      builder = Builder.new({ q: "dune", search_field: key })

      assert_equal ["dune", nil, []],
                   [builder.to_hash["left"], builder.querybox_fallback, builder.querybox_alternatives]
    end
  end

  def test_a_qf_may_have_several_macros
    assert_equal ["Dune Messiah"], titles(q: "herbert messiah", search_field: "mixed")
    assert_equal ["Dune Messiah"], titles(q: "mixed:(herbert mess*)")
  end

  def test_merged_filters_hold_beside_ours_in_the_fallback_and_the_alternatives
    %i[merge reverse_merge].each do |way|
      built = ->(text) { Builder.new({ q: text }).public_send(way, { "fq" => "-title:messiah" }) }

      assert_equal ["Children of Dune", "Dune"], titles_of(built["dune"].to_hash)
      assert_empty titles_of(built[WITH_FALLBACK].querybox_fallback)
      assert_equal 2, built["dune year:1066"].querybox_alternatives { |it| select(it, "advanced") }.first.hits
    end
  end

  def test_a_query_that_wraps_the_text_keeps_its_other_clauses
    text = "mess* AND"
    wrapper = '{!lucene}_query_:"{!dismax v=$user_query}" _query_:"{!term f=year}1976"'
    found = titles({ q: text }, "q" => wrapper, "user_query" => text, "defType" => "lucene")

    assert_empty ["Dune Messiah", "Children of Dune"] - found
    refute_includes found, "Dune"
  end

  def test_no_value_is_empty_since_rsolr_would_drop_it
    refute_includes Builder.new({ q: WITH_FALLBACK }).querybox_fallback.values, ""
    refute_includes Querybox.new.read("a OR b", style: "handler").solr_params.values, ""
  end

  def test_an_empty_result_has_alternatives_under_the_same_filters
    offered = Builder.new({ q: "dune year:1066" }, "fq" => "year:1965").querybox_alternatives do |it|
      select(it, "advanced")
    end

    assert_equal ["dune", 1], offered.first.to_a.drop(1)
  end
end
