//! What the manual says that a test can check without an engine.

use querybox::{Querybox, Severity};
use querybox_tests::{project, read};

fn pages() -> Vec<String> {
    let names = project("docs").read_dir().unwrap().map(|it| it.unwrap().file_name());
    let paths = names.map(|it| format!("docs/{}", it.display()));
    paths.filter(|it| it.ends_with(".md")).chain(["README.md".to_owned()]).collect()
}

#[test]
fn every_configuration_loads() {
    let mut loaded = 0;
    for page in pages() {
        for block in read(&page).split("```toml").skip(1) {
            let toml = block.split("```").next().unwrap();
            Querybox::from_toml(toml).unwrap_or_else(|error| panic!("{page}: {error}"));
            loaded += 1;
        }
    }
    assert!(loaded >= 5);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        heading
            .trim_start_matches(['#', ' '])
            .to_lowercase()
            .replace(' ', "-")
            .replace(['`', '[', ']', '.'], "")
    };
    for page in pages() {
        for link in read(&page).split("](").skip(1).filter_map(|it| it.split(')').next()) {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let path =
                if file.is_empty() { project(&page) } else { project(&page).with_file_name(file) };
            let text = std::fs::read(path).unwrap_or_else(|_| panic!("{page}: {link}"));
            let text = String::from_utf8_lossy(&text);
            assert!(
                part.is_empty() || text.lines().any(|it| it.starts_with('#') && anchor(it) == part),
                "{page}: {link}"
            );
        }
    }
}

#[test]
fn every_search_tip_is_sound_and_has_syntax() {
    let (querybox, page) = (Querybox::default(), read("docs/tips.md"));
    let tips: Vec<&str> =
        page.lines().filter_map(|it| it.strip_prefix("| `")?.split('`').next()).collect();
    assert!(tips.len() > 10);
    for tip in tips {
        let reading = querybox.read(tip);
        assert!(reading.diagnostics().iter().all(|it| it.severity == Severity::Hint), "{tip}");
        assert!(reading.highlights().iter().any(|it| it.tag != querybox::Tag::Text), "{tip}");
    }
}
