//! `config init` and `config check` on indexes with children and with fields for CJK text.

use querybox_tests::nested::{CONFIG, catalogue};
use querybox_tests::opensearch::Index;
use querybox_tests::solr::Core;

use crate::{Ran, run};

fn with_config(toml: &str, args: &[&str]) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, toml).unwrap();
    run(&[args, &["--config", file.path().to_str().unwrap()]].concat())
}

/// Checks the test's own configuration and a draft, and gives the draft.
fn check_and_draft(place: &[&str]) -> String {
    let check = |toml: &str| with_config(toml, &[&["config", "check"], place].concat());
    assert_eq!(check(CONFIG).status, 0, "{}", check(CONFIG).out);
    let misspelt = check(&CONFIG.replace("\"homes\"", "\"homs\"")).out;
    assert!(
        misspelt.contains("error: fields.contributor.fields.home.nested")
            && misspelt.contains("homes`?"),
        "{misspelt}"
    );
    let draft = run(&[&["config", "init"], place].concat()).out;
    assert_eq!(check(&draft).status, 0, "{}{draft}", check(&draft).out);
    let hits = |toml: &str, text| {
        with_config(toml, &[&["search", "--rows", "0", text], place].concat())
            .out
            .lines()
            .take(1)
            .collect::<String>()
    };
    assert_eq!(
        hits(&draft, "contributors:(tol homes:(city:Lund year:1990))"),
        hits(CONFIG, "contributor:(tol home:(city:Lund year:1990))")
    );
    assert!(hits(&draft, "contributors.name:tol").starts_with(char::is_numeric));
    draft
}

#[test]
#[ignore = "needs Solr"]
fn a_core_is_checked_and_drafted() {
    let core = Core::of("test-data/nested/conf", &catalogue());
    let draft = check_and_draft(&["--url", &core.url, "--handler", "opinionated"]);
    for part in [
        "[default.scripts.cjk]\nqf = \"$qf_cjk\"\npf = \"$pf_cjk\"",
        "[fields.title.scripts.cjk]\nqf = \"$title_qf_cjk\"",
    ] {
        assert!(draft.contains(part), "{draft}");
    }
    // Wide fields for one script must not make the plain searches of all others count as too large.
    let wide = "qf_cjk=title_cjk title name";
    let draft =
        run(&["config", "init", "--url", &core.url, "--handler", "opinionated", "--param", wide])
            .out;
    let widths =
        Vec::from_iter(draft.lines().filter_map(|line| line.strip_prefix("assumed-fields = ")));
    assert_eq!(widths[..2], ["1", "3"], "{draft}");
}

#[test]
#[ignore = "needs OpenSearch"]
fn a_mapping_is_checked_and_drafted() {
    let index = Index::of("test-data/nested/index.json", &catalogue());
    check_and_draft(&["--url", &index.url]);
    let flat = with_config(
        "[default]\nqf = 'contributors.name'",
        &["config", "check", "--url", &index.url],
    );
    assert!(flat.out.contains("lies in the nested object `contributors`"), "{}", flat.out);
}
