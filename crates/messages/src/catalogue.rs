//! The sentences of each language, and a site's own.

use std::borrow::Cow;
use std::sync::LazyLock;

use querybox_data::{Data, Decoded, Problem, unknown};

use crate::tables::{ENGLISH, IDS, argument_names};
use crate::{Argument, Message};

/// The sentences of one language.
#[derive(Clone, Debug)]
pub struct Catalogue {
    sentences: Vec<Cow<'static, str>>,
    /// The labels of fields and aliases in this language.
    labels: Vec<(String, String)>,
}

/// The catalogue of each language, by its tag in lower case. The first is English.
#[derive(Clone, Debug)]
pub struct Locales(Vec<(String, Catalogue)>);

static BUILT_IN: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::of(ENGLISH));

impl Catalogue {
    /// The built-in English sentences.
    pub fn english() -> &'static Catalogue {
        &BUILT_IN
    }

    /// The sentence for `message`.
    pub fn word(&self, message: &Message) -> String {
        let (mut out, mut rest) = (String::with_capacity(64), &*self.sentences[message.index]);
        let find = |text: &str, brace| text.bytes().position(|byte| byte == brace);
        while let Some((open, close)) =
            find(rest, b'{').and_then(|open| Some((open, open + find(&rest[open..], b'}')?)))
        {
            out.push_str(&rest[..open]);
            match message.arguments().find(|(name, _)| *name == &rest[open + 1..close]) {
                Some((_, Argument::Text(text))) => out.push_str(text),
                Some((_, Argument::Label { name, label })) => out.push_str(self.label(name, label)),
                Some((_, Argument::Message(inner))) => out.push_str(&self.word(inner)),
                None => {}
            }
            rest = &rest[close + 1..];
        }
        out + rest
    }

    /// The label of the field or alias `name` in this language, or else its `configured` one.
    pub fn label<'l>(&'l self, name: &str, configured: &'l str) -> &'l str {
        self.labels.iter().rfind(|(label, _)| label == name).map_or(configured, |(_, label)| label)
    }

    fn of(lines: &'static str) -> Catalogue {
        let or_english =
            |(line, english): (&'static str, _)| if line.is_empty() { english } else { line };
        let sentences = lines.split('\n').zip(ENGLISH.split('\n')).map(or_english);
        Catalogue { sentences: sentences.map(Cow::Borrowed).collect(), labels: Vec::new() }
    }

    fn reword(&mut self, messages: &Data) -> Decoded {
        let ids: Vec<&str> = IDS.split('\n').collect();
        messages.entries(&mut |id, value| {
            if id == "labels" {
                return value.entries(&mut |name, label| {
                    label.text().map(|label| self.labels.push((name.to_owned(), label.to_owned())))
                });
            }
            let index = ids
                .iter()
                .position(|known| *known == id)
                .ok_or_else(|| unknown("message", id, &ids))?;
            check(value.text()?, argument_names(index))?;
            self.sentences[index] = value.text()?.to_owned().into();
            Ok(())
        })
    }
}

impl Locales {
    /// English and the `translations`, with a site's `[messages]` table laid over them.
    pub fn new(translations: &[(&str, &'static str)], messages: &Data) -> Decoded<Locales> {
        let built_in = [("en", ENGLISH)].iter().chain(translations);
        let mut locales =
            Locales(built_in.map(|(tag, lines)| ((*tag).into(), Catalogue::of(lines))).collect());
        // `sv-FI` starts from `sv` as the site has reworded it, whichever is written first.
        for subtags in 0..4 {
            messages.entries(
                &mut |tag, sentences| match tag.matches(['-', '_']).count().min(3) {
                    count if count == subtags => locales.reword(tag, sentences),
                    _ => Ok(()),
                },
            )?;
        }
        Ok(locales)
    }

    /// The catalogue for a tag such as `sv-SE`: its own, that of `sv`, or else English.
    pub fn get(&self, tag: &str) -> &Catalogue {
        let tag = normal(tag);
        let mut shorter =
            std::iter::successors(Some(&*tag), |longer| Some(longer.rsplit_once('-')?.0));
        let found = shorter.find_map(|tag| self.0.iter().rfind(|(known, _)| known == tag));
        &found.unwrap_or(&self.0[0]).1
    }

    /// The tag of `catalogue`, which is one of these.
    pub fn tag(&self, catalogue: &Catalogue) -> &str {
        self.0.iter().find(|(_, own)| std::ptr::eq(own, catalogue)).map_or("en", |(tag, _)| tag)
    }

    /// The catalogue of a request that names no language.
    #[inline]
    pub fn english(&self) -> &Catalogue {
        &self.0[0].1
    }

    fn reword(&mut self, tag: &str, sentences: &Data) -> Decoded {
        let mut catalogue = self.get(tag).clone();
        catalogue.reword(sentences)?;
        match normal(tag) {
            tag if tag == "en" => self.0[0].1 = catalogue,
            tag => self.0.push((tag, catalogue)),
        }
        Ok(())
    }
}

/// `sv_SE.UTF-8` as `sv-se`.
fn normal(tag: &str) -> String {
    let tag = tag.chars().take(64).take_while(|&c| c != '.');
    tag.map(|c| if c == '_' { '-' } else { c.to_ascii_lowercase() }).collect()
}

fn check(sentence: &str, known: &[&str]) -> Decoded {
    if sentence.trim().is_empty() {
        return Err(Problem::new("a message cannot be blank"));
    }
    sentence.split('{').skip(1).try_for_each(|rest| match rest.split_once('}') {
        Some((name, _)) if known.contains(&name) => Ok(()),
        Some((name, _)) => Err(unknown("argument", name, known)),
        None => Err(Problem::new("a `{` is never closed")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::{TRANSLATIONS, id};

    #[test]
    fn every_language_has_every_message_with_its_arguments() {
        assert_eq!(
            TRANSLATIONS.iter().map(|language| language.0).collect::<Vec<_>>(),
            ["de", "es", "fr", "sv"]
        );
        for (tag, lines) in TRANSLATIONS {
            for (index, sentence) in lines.split('\n').enumerate() {
                let names = argument_names(index);
                assert_eq!(check(sentence, names), Ok(()), "{tag}: {}", id(index));
                let lacks = names.iter().find(|name| !sentence.contains(&format!("{{{name}}}")));
                assert_eq!(lacks, None, "{tag}: {}", id(index));
            }
        }
    }
}
