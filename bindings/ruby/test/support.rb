# frozen_string_literal: true

require "minitest/autorun"
require "net/http"
require "querybox"

# The sample catalogue on the Solr that `cargo xtask test` starts.
module Engines
  def select(params, handler = "select")
    url = URI("#{ENV.fetch("QUERYBOX_TEST_SOLR") { skip "needs Solr" }}/catalog/#{handler}")
    response = Net::HTTP.post_form(url, params)
    response.value
    JSON.parse(response.body)
  end
end
