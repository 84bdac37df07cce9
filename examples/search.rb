require "json"
require "net/http"

QUERYBOX = URI("#{ENV.fetch("QUERYBOX_URL", "http://127.0.0.1:7878")}/v1/query")
SOLR = URI("#{ENV.fetch("SOLR_URL", "http://127.0.0.1:8983/solr/catalog")}/select")

def querybox(request)
  response = Net::HTTP.post(QUERYBOX, JSON.generate(request), "Content-Type" => "application/json")
  answer = JSON.parse(response.body)
  answer["error"] ? raise(answer["error"]["message"]) : answer
end

query = ARGV.fetch(0).dup.force_encoding("UTF-8")
answer = querybox(query: query, parts: %w[solr diagnostics])
answer["diagnostics"].each { |it| warn "#{it["severity"]}: #{it["message"]}" }
exit 1 unless answer["solr"]

response = Net::HTTP.post_form(SOLR, answer["solr"]["params"])
response.value # raises unless Solr answered 200
JSON.parse(response.body)["response"]["docs"].each { |doc| puts doc["title"] }
