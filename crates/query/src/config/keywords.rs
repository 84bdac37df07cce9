//! Decodes the `[syntax]` table, and checks the words that it and the aliases reserve.

use querybox_data::{Decoded, Problem, quoted};
use querybox_syntax::{Dialect, Kind};

use super::Syntax;
use super::file::{Precedence, SyntaxTable, UnknownKeys};

pub(super) fn syntax(table: SyntaxTable) -> Decoded<Syntax> {
    let mut syntax = Syntax {
        and_first: table.precedence == Precedence::AndFirst,
        lift_not: table.lift_not,
        empty_group_is_any: table.empty_group_is_any,
        english_not: table.english_not,
        unknown_keys_are_errors: table.unknown_keys == UnknownKeys::Error,
        and: table.and.0,
        or: table.or.0,
        not: table.not.0,
        near: table.near.0,
        letters_before_wildcard: table.letters_before_wildcard.0,
    };
    if syntax.and_first && syntax.lift_not {
        return Err(
            Problem::new("this applies only with `precedence = \"or-first\"`").within("lift-not")
        );
    }
    // `!` and `-` always negate, so to list them says nothing new.
    syntax.not.retain(|word| word != "!" && word != "-");
    check_words(&syntax)?;
    Ok(syntax)
}

fn check_words(syntax: &Syntax) -> Decoded {
    let mut taken = Vec::new();
    for (key, words) in
        [("near", &syntax.near), ("and", &syntax.and), ("or", &syntax.or), ("not", &syntax.not)]
    {
        if words.is_empty() && key != "near" {
            return Err(Problem::new("give at least one word").within(key));
        }
        for word in words {
            reservable(word, &Dialect::new(&taken, &[], &[]))
                .map_err(|problem| problem.within(key))?;
            taken.extend((key != "near").then_some(word.as_str()));
        }
    }
    Ok(())
}

pub(super) fn dialect(syntax: &Syntax) -> Dialect {
    let [and, or, not, near] = [&syntax.and, &syntax.or, &syntax.not, &syntax.near]
        .map(|words| words.iter().map(String::as_str).collect::<Vec<_>>());
    Dialect::new(&and, &or, &not).with_near(&near)
}

/// Checks that `word` can be a keyword or alias: one plain word, which `dialect` leaves free.
pub(super) fn reservable(word: &str, dialect: &Dialect) -> Decoded {
    let tree = dialect.parse(word);
    let only = tree.root().children().next().filter(|element| element.range().len() == word.len());
    match only.map(|element| element.kind()) {
        Some(Kind::Word) if !word.contains(querybox_syntax::lexical::is_escapable) => Ok(()),
        Some(Kind::Word)
            if word.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'))
                && !word.starts_with('-') =>
        {
            Ok(())
        }
        _ if dialect.keyword(word).is_some() => {
            Err(Problem::new(format!("{} is already a keyword", quoted(word))))
        }
        _ => Err(Problem::new(format!(
            "{} must be one word, with no syntax characters",
            quoted(word)
        ))),
    }
}
