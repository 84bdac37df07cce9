// The playground's own words. All but the English are model-translated.

export const LANGUAGES = ["en", "de", "es", "fr", "sv"];

/** In the order of `LANGUAGES`. A value goes in the place of `{}`. */
const WORDS = {
  lead: [
    "Type or paste anything, finished or not.",
    "Tippen oder fügen Sie ein, was Sie wollen, ob fertig oder nicht.",
    "Escriba o pegue lo que quiera, terminado o no.",
    "Saisissez ou collez ce que vous voulez, même inachevé.",
    "Skriv eller klistra in vad du vill, färdigt eller inte.",
  ],
  language: ["Language", "Sprache", "Idioma", "Langue", "Språk"],
  searchWith: ["Search with", "Suchen mit", "Buscar con", "Rechercher avec", "Sök med"],
  oneBox: ["One box", "Ein Feld", "Un campo", "Un champ", "En ruta"],
  several: ["Several boxes", "Mehrere Felder", "Varios campos", "Plusieurs champs", "Flera rutor"],
  catalogue: [
    "Search the catalogue",
    "Im Katalog suchen",
    "Buscar en el catálogo",
    "Rechercher dans le catalogue",
    "Sök i katalogen",
  ],
  anywhere: ["Anywhere", "Überall", "En todo", "Partout", "Överallt"],
  title: ["Title", "Titel", "Título", "Titre", "Titel"],
  author: ["Author", "Autor", "Autor", "Auteur", "Författare"],
  year: ["Year", "Jahr", "Año", "Année", "År"],
  match: ["Match", "Verknüpfung", "Coincidencia", "Correspondance", "Matcha"],
  all: ["All boxes", "Alle Felder", "Todos los campos", "Tous les champs", "Alla rutor"],
  any: ["Any box", "Irgendein Feld", "Cualquier campo", "Au moins un champ", "Någon ruta"],
  search: ["Search", "Suchen", "Buscar", "Rechercher", "Sök"],
  examples: ["Try:", "Beispiele:", "Pruebe:", "Essayez :", "Prova:"],
  pasted: [
    "A pasted title",
    "Ein eingefügter Titel",
    "Un título pegado",
    "Un titre collé",
    "En inklistrad titel",
  ],
  half: ["Half typed", "Halb getippt", "A medio escribir", "À moitié saisi", "Halvskrivet"],
  misspelt: ["A misspelling", "Ein Tippfehler", "Una errata", "Une faute de frappe", "Ett stavfel"],
  keys: [
    "Keys and ranges",
    "Felder und Bereiche",
    "Campos e intervalos",
    "Champs et intervalles",
    "Fält och intervall",
  ],
  nothing: ["No hits", "Keine Treffer", "Sin resultados", "Aucun résultat", "Inga träffar"],
  translator: ["A translator", "Ein Übersetzer", "Un traductor", "Un traducteur", "En översättare"],
  japanese: ["In Japanese", "Auf Japanisch", "En japonés", "En japonais", "På japanska"],
  results: ["Results", "Ergebnisse", "Resultados", "Résultats", "Resultat"],
  reading: [
    "How it is read",
    "So wird es gelesen",
    "Cómo se interpreta",
    "Comment elle est lue",
    "Så tolkas den",
  ],
  tree: ["Syntax tree", "Syntaxbaum", "Árbol sintáctico", "Arbre syntaxique", "Syntaxträd"],
  reparsed: [
    "just reparsed",
    "eben neu gelesen",
    "recién analizado",
    "réanalysé à l’instant",
    "nyss omtolkat",
  ],
  request: ["Solr request", "Solr-Anfrage", "Petición a Solr", "Requête Solr", "Solr-anrop"],
  style: ["Style", "Stil", "Estilo", "Style", "Stil"],
  found: ["{} found", "{} gefunden", "Resultados: {}", "Résultats : {}", "Träffar: {}"],
  page: ["Page {}", "Seite {}", "Página {}", "Page {}", "Sida {}"],
  previous: ["Previous", "Zurück", "Anterior", "Précédente", "Föregående"],
  next: ["Next", "Weiter", "Siguiente", "Suivante", "Nästa"],
  narrow: [
    "Narrow the search to {}",
    "Die Suche auf {} einschränken",
    "Limitar la búsqueda a {}",
    "Limiter la recherche à {}",
    "Avgränsa sökningen till {}",
  ],
  untitled: ["Untitled", "Ohne Titel", "Sin título", "Sans titre", "Utan titel"],
  more: ["and {} more", "und {} weitere", "y {} más", "et {} de plus", "och {} till"],
  refused: [
    "The search is refused.",
    "Die Suche wird abgelehnt.",
    "La búsqueda se ha rechazado.",
    "La recherche est refusée.",
    "Sökningen avvisas.",
  ],
  slow: [
    "Solr is slow to answer, so we are still waiting.",
    "Solr antwortet langsam, wir warten noch.",
    "Solr tarda en responder y seguimos esperando.",
    "Solr tarde à répondre, nous attendons encore.",
    "Solr svarar långsamt, så vi väntar fortfarande.",
  ],
  absent: [
    "No Solr is running. Hits need Java and Maven.",
    "Es läuft kein Solr. Für Treffer braucht es Java und Maven.",
    "Solr no está en marcha. Los resultados necesitan Java y Maven.",
    "Solr n’est pas lancé. Les résultats demandent Java et Maven.",
    "Ingen Solr körs. Träffar kräver Java och Maven.",
  ],
  down: [
    "Solr does not answer. Try again in a moment.",
    "Solr antwortet nicht. Versuchen Sie es gleich noch einmal.",
    "Solr no responde. Vuelva a intentarlo en un momento.",
    "Solr ne répond pas. Réessayez dans un instant.",
    "Solr svarar inte. Försök igen om en stund.",
  ],
  failed: [
    "Solr could not do this search.",
    "Solr konnte diese Suche nicht ausführen.",
    "Solr no ha podido hacer esta búsqueda.",
    "Solr n’a pas pu effectuer cette recherche.",
    "Solr kunde inte utföra sökningen.",
  ],
};

export type Word = keyof typeof WORDS;

/** `word` in the page's language. */
export function say(word: Word, value: string | number = ""): string {
  return (WORDS[word][LANGUAGES.indexOf(document.documentElement.lang)] ?? "").replace("{}", () =>
    String(value),
  );
}

export function speak(language: string): void {
  if (document.documentElement.lang === language) return;
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll<HTMLElement>("[data-word]"))
    element.textContent = say(element.dataset.word as Word);
}
