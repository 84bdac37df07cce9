//! Files as people save them.

use tempfile::NamedTempFile;

use crate::{Ran, run};

type Saving = fn(&str) -> Vec<u8>;

const SAVINGS: [Saving; 7] = [
    |text| text.into(),
    |text| text.trim_end().into(),
    |text| format!("\u{FEFF}{text}").into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| {
        format!("\u{FEFF}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    },
    |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

/// Runs the command with a file of `bytes` as its last argument, and gives the file afterwards.
fn with_file(args: &[&str], bytes: &[u8]) -> (Ran, Vec<u8>) {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    (run(&[args, &[file.path().to_str().unwrap()]].concat()), std::fs::read(&file).unwrap())
}

const CONFIG: (&[&str], &str) =
    (&["fmt", "FÖRF:x", "--config"], "\n[fields.author]\n\nnames = ['förf']\n");
const QUERYSET: (&[&str], &str) =
    (&["solr", "--queryset"], "\n{\"fields\":\n{\"isbn\": \"förf\"}}\n");
const CORPUS: (&[&str], &str) = (&["corpus"], "\n# ö\n\nö ö\n==>\nQuery(String String)\n");
const SEARCHES: (&[&str], &str) = (&["check", "--file"], "title:ö\n\nb OR c\n");

#[test]
fn every_saving_gives_the_same_result() {
    for (args, text) in [CONFIG, QUERYSET, CORPUS, SEARCHES] {
        let clean = with_file(args, text.as_bytes()).0;
        for saving in SAVINGS {
            let ran = with_file(args, &saving(text)).0;
            assert_eq!((ran.status, &ran.out), (0, &clean.out), "{}", ran.err);
        }
    }
}

#[test]
fn other_encodings_are_named() {
    for (args, text) in [CONFIG, QUERYSET, CORPUS, SEARCHES] {
        with_file(args, &text.chars().map(|c| c as u8).collect::<Vec<_>>())
            .0
            .assert_failed("legacy code page");
        with_file(args, &text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .0
            .assert_failed("UTF-16");
    }
}

#[test]
fn mending_loses_no_line_and_keeps_the_saving() {
    let (broken, mended) =
        ("titel:ö AND\n\n  fine  as it is\nOR\n(a\n", "title:ö\n\n  fine  as it is\n\\OR\n(a)\n");
    for saving in SAVINGS {
        let (printed, untouched) = with_file(&["check", "--fix", "--file"], &saving(broken));
        assert_eq!((printed.status, printed.bytes, untouched), (0, saving(mended), saving(broken)));
        assert_eq!(
            with_file(&["check", "--fix", "--write", "--file"], &saving(broken)).1,
            saving(mended)
        );
    }
    let report = with_file(&["check", "--file"], broken.as_bytes()).0;
    assert!(report.status == 1 && report.out.contains("5 | (a"), "{}", report.out);
}

#[test]
fn updating_a_corpus_keeps_the_saving() {
    let (stale, fresh) = (
        "# a\nö AND\n==>\nQuery(String)\n\n# b\nb\n==>\n",
        "# a\nö AND\n==>\nQuery(String AndOperator ⚠)\n\n# b\nb\n==>\n\nQuery(String)\n",
    );
    for saving in SAVINGS {
        let (ran, untouched) = with_file(&["corpus"], &saving(stale));
        assert!(
            ran.status == 1 && ran.out.contains("+   AndOperator") && untouched == saving(stale)
        );
        assert_eq!(with_file(&["corpus", "--update"], &saving(stale)).1, saving(fresh));
    }
}

#[test]
fn a_file_of_messages_rewords_a_language_or_adds_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fi.toml");
    let check = |toml: &str, more: &[&str]| {
        std::fs::write(&path, toml).unwrap();
        run(&[&["check", "(a AND", "--messages", path.to_str().unwrap()], more].concat())
    };
    let added = check("unclosed-group = 'Sulku puuttuu.'", &[]).out;
    assert!(added.contains("Sulku puuttuu.") && added.contains("needs a search term"), "{added}");
    let reworded = check("unclosed-group = 'Stäng den.'", &["--locale", "sv-SE"]).out;
    assert!(
        reworded.contains("Stäng den.") && reworded.contains("behöver ett sökord"),
        "{reworded}"
    );
    check("unclosed-grop = 'x'", &[]).assert_failed("did you mean `unclosed-group`");
    check("unclosed-group = '{what}'", &[]).assert_failed("what");
}

#[test]
#[cfg(unix)]
fn writing_lists_the_changed_lines_and_keeps_the_owner_and_mode() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.txt");
    std::fs::write(&path, "fine\ntitel:moss\ntithe:barn\n").unwrap();
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    // Only root can give a file away. For anyone else the owner is their own.
    let _ = chown(&path, Some(4321), Some(8765));
    let owner = || path.metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = owner();
    let ran = run(&["check", "--fix", "--write", "--file", path.to_str().unwrap()]);
    assert_eq!(ran.out, format!("{}:2: titel:moss  →  title:moss\n", path.display()));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "fine\ntitle:moss\ntithe:barn\n");
    assert_eq!(owner(), before);
}
