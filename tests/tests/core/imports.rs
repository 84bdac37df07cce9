//! No source files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use querybox_tests::project;
use syn::visit::{self, Visit};

/// The files that each file imports.
type Imports = BTreeMap<PathBuf, BTreeSet<PathBuf>>;
/// A path of Rust's, such as `["crate", "read", "Reader"]`.
type Names = Vec<String>;

#[test]
fn no_rust_files_import_each_other() {
    let crates = project("crates").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for folder in crates.chain(["bench", "tests", "xtask"].map(project)) {
        assert_eq!(in_circles(&rust_imports(&folder.join("src"))), [] as [PathBuf; 0]);
    }
}

#[test]
fn no_typescript_files_import_each_other() {
    let folders = ["web/src", "web/playground", "web/tools"].map(project);
    let files = folders.iter().flat_map(|folder| files_in(folder, "ts"));
    let imports: Imports = files.map(|file| (file.clone(), typescript_imports(&file))).collect();
    assert!(imports.values().any(|imported| imported.len() > 5));
    assert_eq!(in_circles(&imports), [] as [PathBuf; 0]);
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let folder = tempfile::tempdir().unwrap();
    for (file, source) in [
        ("lib.rs", "mod a; mod b; mod c; pub use a::A;"),
        ("a.rs", "use crate::{b::make}; pub struct A;"),
        ("b.rs", "pub fn make() -> super::A { todo!() }"),
        ("c.rs", "use crate::A;"),
    ] {
        std::fs::write(folder.path().join(file), source).unwrap();
    }
    let circle = ["a.rs", "b.rs"].map(|file| folder.path().join(file));
    assert_eq!(in_circles(&rust_imports(folder.path())), circle);
}

/// The files from which imports lead back to the same file.
fn in_circles(imports: &Imports) -> Vec<PathBuf> {
    let leads_back = |start: &&PathBuf| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![*start]);
        while let Some(file) = open.pop() {
            open.extend(imports.get(file).into_iter().flatten().filter(|next| seen.insert(*next)));
        }
        seen.contains(start)
    };
    imports.keys().filter(leads_back).cloned().collect()
}

fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            files.push(path.canonicalize().unwrap());
        }
    }
    files
}

fn typescript_imports(file: &Path) -> BTreeSet<PathBuf> {
    let source = std::fs::read_to_string(file).unwrap();
    let named = source.split(" from \"").skip(1).filter_map(|rest| rest.split('"').next());
    named
        .filter_map(|name| name.strip_suffix(".js").filter(|name| name.starts_with('.')))
        .map(|name| file.with_file_name(format!("{name}.ts")).canonicalize().unwrap())
        .collect()
}

fn rust_imports(folder: &Path) -> Imports {
    let (root, mut modules) = (folder.canonicalize().unwrap(), BTreeMap::new());
    for file in files_in(folder, "rs") {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let mut names: Names = path.iter().map(|name| name.to_string_lossy().into()).collect();
        names.retain(|name| name != "lib" && name != "main");
        let syntax = syn::parse_file(&std::fs::read_to_string(&file).unwrap()).unwrap();
        let mut module = Module { file, ..Module::default() };
        module.visit_file(&syntax);
        modules.insert(names, module);
    }
    let imports = |(names, module): (&Names, &Module)| {
        let homes = module.used.iter().filter_map(|path| home(&modules, names.clone(), path));
        let files = homes.filter(|home| home != names).map(|home| modules[&home].file.clone());
        (module.file.clone(), files.collect())
    };
    modules.iter().map(imports).collect()
}

/// The module that defines what `path` names in the module `at`, unless it is of another crate.
fn home(modules: &BTreeMap<Names, Module>, mut at: Names, path: &[String]) -> Option<Names> {
    for (index, name) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => _ = at.pop(),
            "self" => {}
            _ if modules.contains_key(&child) => at = child,
            _ if index == 0 => return None,
            _ => match modules.get(&at)?.brought_in.get(name) {
                Some(path) => return home(modules, at, path),
                None => break,
            },
        }
    }
    Some(at)
}

#[derive(Default)]
struct Module {
    file: PathBuf,
    /// The paths that its code names. To re-export something is not to use it.
    used: Vec<Names>,
    /// The path behind each name that a `use` brings in.
    brought_in: BTreeMap<String, Names>,
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for path in paths_in(&item.tree) {
            self.brought_in.insert(path[path.len() - 1].clone(), path.clone());
            if matches!(item.vis, syn::Visibility::Inherited) {
                self.used.push(path);
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|name| name.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// An inline module holds tests, or a list of re-exports.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn paths_in(tree: &syn::UseTree) -> Vec<Names> {
    match tree {
        syn::UseTree::Path(path) => {
            let inner = paths_in(&path.tree).into_iter();
            inner.map(|rest| [vec![path.ident.to_string()], rest].concat()).collect()
        }
        syn::UseTree::Group(group) => group.items.iter().flat_map(paths_in).collect(),
        syn::UseTree::Name(syn::UseName { ident })
        | syn::UseTree::Rename(syn::UseRename { ident, .. }) => vec![vec![ident.to_string()]],
        syn::UseTree::Glob(_) => vec![vec!["*".to_owned()]],
    }
}
