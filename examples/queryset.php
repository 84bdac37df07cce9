<?php
function post_json(string $url, array $body): array {
  $http = ['method' => 'POST', 'header' => 'Content-Type: application/json',
           'content' => json_encode($body, JSON_THROW_ON_ERROR), 'ignore_errors' => true];
  $text = file_get_contents($url, false, stream_context_create(['http' => $http]));
  $answer = json_decode($text, true, 512, JSON_THROW_ON_ERROR);
  if (isset($answer['error'])) throw new RuntimeException(json_encode($answer['error']));
  return $answer;
}

function querybox(array $request): array {
  $url = getenv('QUERYBOX_URL') ?: 'http://127.0.0.1:7878';
  return post_json("$url/v1/query", $request + ['style' => 'json']);
}

function solr(array $request, ?array $fallback): array {
  $url = getenv('SOLR_URL') ?: 'http://127.0.0.1:8983/solr/catalog';
  try {
    return post_json("$url/select", $request['json']);
  } catch (RuntimeException $refusal) {
    return $fallback ? solr($fallback, null) : throw $refusal;
  }
}

// The search is the command's argument, or else this queryset.
$search = isset($argv[1]) ? ['query' => $argv[1]] : ['queryset' => [
  'cmodels' => ['islandora:sp_pdf', '#not' => ['islandora:bookCModel']],
  'fields' => ['publishing_year' => ['[* to 2014]'], '#or' => ['title' => ['Peat Bogs']]],
  'related-to' => 'demo:herbarium',
  'relationships' => [],
]];
$answer = querybox($search + ['parts' => ['solr', 'fallback', 'diagnostics']]);
if ($answer['solr'] === null) throw new RuntimeException($answer['diagnostics'][0]['message']);
$found = solr($answer['solr'], $answer['fallback'] ?? null)['response'];
foreach ($found['docs'] as $doc) echo $doc['title'], "\n";

$known = ['hits' => $found['numFound'], 'link' => $argv[2] ?? null];
$answer = $found['docs'] ? [] : querybox($search + ['parts' => ['counting']]);
if (isset($answer['counting'])) {
  $known['reply'] = solr($answer['counting'], $answer['counting_fallback'] ?? null);
  $answer = querybox($search + $known + ['parts' => ['alternatives']]);
  foreach ($answer['alternatives'] as $it) echo "{$it['label']}: {$it['count']}\n";
}
if ($known['link']) echo querybox($search + $known + ['parts' => ['summary_html']])['summary_html'], "\n";
