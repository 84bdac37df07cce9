use std::io::Write;

use super::*;

/// The format, each query with its count, and how many lines were skipped.
fn read_bytes(bytes: &[u8], column: Option<&str>) -> Result<(Format, String, usize), String> {
    let (file, mut found) = (tempfile::NamedTempFile::new().unwrap(), Vec::new());
    std::fs::write(&file, bytes).unwrap();
    let mut take = |entry: Entry| {
        found.extend(vec![entry.request.text().to_owned(); entry.times]);
        Ok(None)
    };
    let summary = read(file.path(), &Options { format: None, column }, &mut take)
        .map_err(|error| format!("{error:#}"))?;
    Ok((summary.format, found.join(" | "), summary.skipped.values().sum()))
}

#[track_caller]
fn assert_reads(log: &str, format: Format, queries: &str, skipped: usize) {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(log.as_bytes()).unwrap();
    let utf16 = format!("\u{FEFF}{log}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = format!("\u{FEFF}{}", log.replace('\n', "\r\n")).into_bytes();
    for bytes in
        [log.into(), zipped.finish().unwrap(), utf16, windows, log.replace('\n', "\r").into()]
    {
        assert_eq!(read_bytes(&bytes, None), Ok((format, queries.to_owned(), skipped)), "{log}");
    }
}

#[test]
fn the_logs_of_servers_give_their_searches() {
    let solr = "2024-05-01 10:00:00.000 INFO  (main) [] o.e.j.s.Server Started\n\
        2024-05-01 10:00:01.000 INFO  (qtp-1) [   x:a] o.a.s.c.S.Request [a]  webapp=/solr path=/select params={q=a+%2Bb%26c} hits=1 status=0 QTime=1\n\
        \tat org.apache.solr.Foo.bar(Foo.java:1)\n\
        2024-05-01 10:00:02.000 INFO  (qtp-1) [c: s: r: x:a t:1] o.a.s.c.S.Request path=/select params={rows=1&q={!terms+f%3Did}ö} hits=0 status=0 QTime=1\n\
        2024-05-01 10:00:03.000 INFO  (qtp-1) [x:a] o.a.s.c.S.Request path=/select params={q=cut+off\n";
    assert_reads(solr, Format::Solr, "a +b&c | {!terms f=id}ö", 3);
    let access = "192.0.2.1 - - [01/May/2024:10:00:00 +0000] \"GET /catalog?faq=1&q=%22a+b%22 HTTP/1.1\" 200 5 \"/?q=old\" \"x\"\n\
        192.0.2.1 - - [01/May/2024:10:00:01 +0000] \"GET /a.css HTTP/1.1\" 200 5 \"/catalog?q=old\" \"x\"\n\
        192.0.2.1 - - [01/May/2024:10:00:02 +0000] \"GET /?lookfor=z&q=\\x22\\xC3\\xB6\\x22 HTTP/2.0\" 200 5\n";
    assert_reads(access, Format::Access, "\"a b\" | \"ö\"", 1);
    assert_eq!(read_bytes(access.as_bytes(), Some("lookfor")).unwrap().1, "z");
}

#[test]
fn lists_keep_their_quotes_and_numbers() {
    assert_reads(
        "1984 orwell\n\"a b\" c\nsearch, rescue\n{!x}\n",
        Format::Lines,
        "1984 orwell | \"a b\" c | search, rescue | {!x}",
        0,
    );
    assert_reads(
        "      2 1984 orwell\n      1 \"a\n      7 \n",
        Format::Counted,
        "1984 orwell | 1984 orwell | \"a",
        1,
    );
    assert_reads(
        "{\"n\": 1, \"Query\": \"a\"}\n{\"params\": {\"q\": \"b\"}}\n{\"n\": 2}\n",
        Format::JsonLines,
        "a | b",
        1,
    );
}

#[test]
fn the_column_of_queries_is_found_in_the_usual_exports() {
    for (table, skipped) in [
        (
            "# ----\n# Site search\n# ----\n\nSearch term,Event count\n,10,Grand total\n\"a, \"\"b\"\"\",9\n#c,1\n",
            1,
        ),
        ("sep=;\nHits;Label\n9;\"a, \"\"b\"\"\"\n;\n1;#c\n10;Total", 1),
        ("Report\nquery,n\n\"a, \"\"b\"\"\",9\n#c,1\nTotal,10\n\nDay,Sessions\n2024-05-01,3\n", 3),
        ("when\tsearch_query\n1\ta, \"b\"\n2\t#c\n", 0),
        ("query\tn\n\"a, \"\"b\"\"\"\t1\n#c\t2\n", 0),
    ] {
        assert_reads(table, Format::Table, "a, \"b\" | #c", skipped);
    }
    assert_reads(
        "query\tn\n\"a b\"\t1\n\"c\t2\nTotal\t1\nd\t1\n",
        Format::Table,
        "\"a b\" | \"c | Total | d",
        0,
    );
    assert_eq!(
        read_bytes("Datum,Sökord\n1,a\n".as_bytes(), Some("sökord")),
        read_bytes(b"x,y\n1,a\n", Some("2"))
    );
}

#[test]
fn a_file_that_would_be_misread_is_refused_with_the_cause() {
    for (log, cause) in [
        (&b"Datum,Ord\n1,a\n2,b\n"[..], "Datum,Ord"),
        (b"query,n\n\"a,1\nb,2\n", "line 2 opens"),
        (b"query,n\na,1\nb,c,2\n", "line 3 has more"),
        (b"a\nb\xE5\n", "line 2 is not valid UTF-8"),
        (b"PK\x03\x04\0\0\0\0", "not a text file"),
        (b"[\n {\"q\": \"a\"}\n]", "one JSON document"),
        (b"May  1 10:00:00 host cron[1]: started\n", "no log of Solr"),
        (b"a - - [x] \"GET /?lookfor=a HTTP/1.1\" 200 5\n", "--parameter"),
        (b"\x1F\x8B\x08\0\0\0\0\0\0\0\x01", "cannot read"),
    ] {
        let error = read_bytes(log, None).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
