# frozen_string_literal: true

require_relative "support"

# The gem's own interface.
class QueryboxTest < Minitest::Test
  include Engines

  def test_answers_equal_the_commands_on_threads_and_in_a_fork
    path = ENV.fetch("QUERYBOX_TEST_EXCHANGES") { skip "needs the answers of the command" }
    querybox = Querybox.load(File.expand_path("../../../test-data/stored/config.toml", __dir__))
    pairs = File.readlines(path, encoding: "UTF-8").map { |it| JSON.parse(it, max_nesting: false) }.each_slice(2).to_a
    wrong = ->(some) { some.reject { |request, answer| querybox.answer(request) == answer } }
    threads = pairs.each_slice(250).map { |some| Thread.new { wrong.call(some) } }
    child = fork { exit!(wrong.call(pairs).empty?) }

    assert_operator pairs.size, :>, 1000
    assert_empty threads.flat_map(&:value)
    assert_predicate Process.wait2(child).last, :success?
  end

  def test_offsets_count_characters_and_any_bytes_are_read
    text = "😀é titel:moss"
    found = Querybox.new.read(text, locale: :sv).diagnostics.first

    assert_equal ["titel", :warning, "😀é title:moss"], [text[found.range], found.severity, found.fixes[0].apply(text)]
    assert_equal ["é", "é", "a\uFFFD"], (["é".b, "é".encode("ISO-8859-1"), "a\xFF"].map do |it|
                                           Querybox.new.read(it).canonical
                                         end)
  end

  def test_errors_name_their_cause
    assert_match(/did you mean `fields`/, assert_raises(Querybox::ConfigError) do
                                            Querybox.new(config: { feilds: {} })
                                          end.message)
    assert_match(/`titel`/, assert_raises(Querybox::RequestError) do
                              Querybox.new.read("a", field: :titel).solr
                            end.message)
    refusal = assert_raises(Querybox::Refused) { Querybox.new.read("a AND", strict: true).solr }

    assert_equal "missing-operand", refusal.diagnostics.first.code
  end

  def test_a_binary_configuration_is_read_as_utf8
    assert_equal "förf:x", Querybox.new(config: "[fields.'förf']\nqf = 'author'".b).read("FÖRF:x").canonical
    assert_match(/UTF-8/, assert_raises(Querybox::ConfigError) { Querybox.new(config: "# \xE5".b) }.message)
  end

  def test_other_threads_run_while_a_long_text_is_read
    native = Querybox.new.instance_variable_get(:@native)
    request = JSON.generate(query: "a OR (b " * 100_000, parts: %w[fixed])
    reader = Thread.new { native.answer(request) }
    seen = []
    seen << reader.status while reader.alive? && !seen.include?("sleep")

    assert_includes seen, "sleep", "a thread that has let go of the lock counts as sleeping"
    assert_includes reader.value, "fixed"
  end

  def test_the_deepest_query_is_read_in_a_fiber
    reading = Querybox.new.read("a OR b AND c d (" * 127)

    assert_equal reading.explanation, Fiber.new { reading.explanation }.resume
  end

  def test_a_search_on_solr
    %w[nested json handler].each do |style|
      assert_equal 2,
                   select(Querybox.new.read_form({ title: "dune", year: "<1970" },
                                                 style:).solr_params)["response"]["numFound"]
    end
    offered = Querybox.new.read("dune year:1066").alternatives { |request| select(request["params"]) }

    assert_equal ["Without the condition: Year is 1066", "dune", 6], offered.first.to_a
  end

  def test_a_search_on_opensearch
    url = URI("#{ENV.fetch("QUERYBOX_TEST_OPENSEARCH") { skip "needs OpenSearch" }}/catalog/_search")
    body = JSON.generate(Querybox.new.read("dune year<1970").opensearch)

    assert_equal 2,
                 JSON.parse(Net::HTTP.post(url, body, "Content-Type" => "application/json").body).dig("hits", "total",
                                                                                                      "value")
  end
end
