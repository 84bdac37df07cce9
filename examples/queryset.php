<?php
function post_json(string $url, array $body): array {
  $http = ['method' => 'POST', 'header' => 'Content-Type: application/json',
           'content' => json_encode($body, JSON_THROW_ON_ERROR), 'ignore_errors' => true];
  $text = file_get_contents($url, false, stream_context_create(['http' => $http]));
  $answer = json_decode($text, true, 512, JSON_THROW_ON_ERROR);
  if (isset($answer['error'])) throw new RuntimeException(json_encode($answer['error']));
  return $answer;
}

$querybox = getenv('QUERYBOX_URL') ?: 'http://127.0.0.1:7878';
$solr = getenv('SOLR_URL') ?: 'http://127.0.0.1:8983/solr/catalog';
$queryset = [
  'cmodels' => ['islandora:sp_pdf', '#not' => ['islandora:bookCModel']],
  'fields' => ['publishing_year' => ['[* to 2014]'], '#or' => ['title' => ['Peat Bogs']]],
  'related-to' => 'demo:herbarium',
  'relationships' => [],
];
$answer = post_json("$querybox/v1/query",
  ['queryset' => $queryset, 'style' => 'json', 'parts' => ['solr', 'diagnostics']]);
if ($answer['solr'] === null) throw new RuntimeException($answer['diagnostics'][0]['message']);
foreach (post_json("$solr/select", $answer['solr']['json'])['response']['docs'] as $doc) {
  echo $doc['title'], "\n";
}
