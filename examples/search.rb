# frozen_string_literal: true

require "json"
require "net/http"

QUERYBOX = URI("#{ENV.fetch("QUERYBOX_URL", "http://127.0.0.1:7878")}/v1/query")
SOLR = URI("#{ENV.fetch("SOLR_URL", "http://127.0.0.1:8983/solr/catalog")}/select")

def querybox(request)
  response = Net::HTTP.post(QUERYBOX, JSON.generate(request), "Content-Type" => "application/json")
  answer = JSON.parse(response.body)
  answer["error"] ? raise(answer["error"]["message"]) : answer
end

def solr(request, fallback)
  response = Net::HTTP.post_form(SOLR, request["params"])
  return JSON.parse(response.body) if response.is_a?(Net::HTTPSuccess)

  response.error! unless fallback
  yield if block_given?
  solr(fallback, nil)
end

def tell(diagnostics) = diagnostics.each { |found| warn "#{found["severity"]}: #{found["message"]}" }

query = ARGV.fetch(0).dup.force_encoding("UTF-8")
answer = querybox(query:, parts: %w[solr fallback diagnostics])
tell(answer["diagnostics"])
exit 1 unless answer["solr"]

docs = solr(answer["solr"], answer["fallback"]) { tell(answer["fallback_diagnostics"]) }["response"]["docs"]
docs.each { |doc| puts doc["title"] }

if docs.empty? && (answer = querybox(query:, parts: %w[counting]))["counting"]
  reply = solr(answer["counting"], answer["counting_fallback"])
  querybox(query:, reply:, parts: %w[alternatives])["alternatives"].each do |it|
    puts "#{it["label"]}: #{it["count"]}"
  end
end
