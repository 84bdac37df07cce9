//! The kinds of element in a tree, with their names and colours.

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident = $id:literal, $name:expr, $tag:expr;)*) => {
        /// What an element of the tree is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        #[repr(u16)]
        pub enum Kind { $($(#[$doc])* $kind,)* }

        impl Kind {
            pub(crate) const ALL: &[Kind] = &[$(Kind::$kind,)*];

            /// The name in JSON and in an outline. No two kinds share one, and it never changes.
            pub fn id(self) -> &'static str {
                match self { $(Kind::$kind => $id,)* }
            }

            /// The name in corpus notation, or `None` for a kind that the notation hides.
            pub fn name(self) -> Option<&'static str> {
                match self { $(Kind::$kind => $name,)* }
            }

            /// How a token of this kind is coloured before its meaning is known.
            pub fn tag(self) -> Option<Tag> {
                match self { $(Kind::$kind => $tag,)* }
            }
        }
    };
}

const ERROR: Option<&str> = Some("⚠");

kinds! {
    /// White space, byte order marks and zero-width spaces.
    Whitespace = "Whitespace", None, None;
    /// `dune`
    Word = "Word", Some("String"), Some(Tag::Text);
    /// `"art of war"`, with its quotes.
    Phrase = "Phrase", Some("String"), Some(Tag::Phrase);
    /// `(`
    LeftParen = "LeftParen", None, Some(Tag::Bracket);
    /// `)`
    RightParen = "RightParen", None, Some(Tag::Bracket);
    /// `AND`
    And = "And", Some("AndOperator"), Some(Tag::Operator);
    /// `OR`
    Or = "Or", Some("OrOperator"), Some(Tag::Operator);
    /// `NOT`, `!` or `-`
    Not = "Not", Some("UOperator"), Some(Tag::Operator);
    /// `+`
    Plus = "Plus", Some("UOperator"), Some(Tag::Operator);
    /// `:`, `=`, `<`, `<=`, `>` or `>=` after a key.
    QualifierOperator = "QualifierOperator", Some("QualifierOperator"), Some(Tag::KeyOperator);
    /// A configured word that stands for a filter.
    Alias = "Alias", Some("Qualifier"), Some(Tag::Alias);
    /// `[`, `]`, `{` or `}` round a range.
    RangeBracket = "RangeBracket", None, Some(Tag::Bracket);
    /// One end of a range.
    RangeBound = "RangeBound", Some("String"), Some(Tag::Text);
    /// The `TO` of a range.
    RangeTo = "RangeTo", Some("RangeOperator"), Some(Tag::Operator);
    /// `~` or `~2` after a term.
    Tilde = "Tilde", Some("Tilde"), Some(Tag::Suffix);
    /// `^2` after a term.
    Boost = "Boost", Some("Boost"), Some(Tag::Suffix);
    /// An opening quote that nothing closes.
    UnclosedQuote = "UnclosedQuote", ERROR, Some(Tag::Error);
    /// A `)` that closes nothing.
    StrayParen = "StrayParen", ERROR, Some(Tag::Error);
    /// A `~` that stands alone.
    StrayTilde = "StrayTilde", ERROR, Some(Tag::Error);
    /// All that lies past the nesting limit, as one token.
    TooDeep = "TooDeep", ERROR, Some(Tag::Error);
    /// The empty place of a missing term, value or `)`.
    Missing = "Missing", ERROR, None;
    /// An `AND`, `OR` or `NEAR/3` with no term before it.
    StrayOperator = "StrayOperator", ERROR, None;
    /// The root.
    Query = "Query", Some("Query"), None;
    /// `(a b)`
    Group = "Group", Some("Group"), None;
    /// The inside of `()`.
    EmptyString = "EmptyString", Some("String"), None;
    /// `NOT a`, `!a`, `-a` or `+a`
    UTerm = "UTerm", Some("UTerm"), None;
    /// `key:value`
    Qualifier = "Qualifier", Some("Qualifier"), None;
    /// The key of a qualifier.
    QualifierKey = "QualifierKey", Some("QualifierKey"), None;
    /// The value of a qualifier.
    QualifierValue = "QualifierValue", Some("QualifierValue"), None;
    /// `[1990 TO 2000]`
    Range = "Range", Some("Range"), None;
    /// A term with `~` or `^` after it.
    Suffixed = "Suffixed", Some("Suffixed"), None;
    /// `NEAR/3`
    Near = "Near", Some("NearOperator"), Some(Tag::Operator);
}

impl Kind {
    /// Whether the notation shows this kind as `⚠`.
    pub fn is_error(self) -> bool {
        self.name() == ERROR
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }

    #[inline]
    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::ALL.get(usize::from(raw.0)).copied().unwrap_or(Kind::Missing)
    }
}

/// The colour of a stretch of query text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tag {
    /// Plain words.
    Text,
    /// A quoted phrase.
    Phrase,
    /// A word with a wildcard in it.
    Wildcard,
    /// A known key.
    Key,
    /// The `:` or comparison after a known key.
    KeyOperator,
    /// A word in a known key's value.
    Value,
    /// A configured alias.
    Alias,
    /// `AND`, `OR`, `NOT`, their signs, and `TO`.
    Operator,
    /// A parenthesis, or a range's bracket.
    Bracket,
    /// `~2` or `^2`.
    Suffix,
    /// Stray input.
    Error,
}

impl Tag {
    /// The name in JSON, and in CSS classes after `qb-`.
    pub fn name(self) -> &'static str {
        match self {
            Tag::Text => "text",
            Tag::Phrase => "phrase",
            Tag::Wildcard => "wildcard",
            Tag::Key => "key",
            Tag::KeyOperator => "key-operator",
            Tag::Value => "value",
            Tag::Alias => "alias",
            Tag::Operator => "operator",
            Tag::Bracket => "bracket",
            Tag::Suffix => "suffix",
            Tag::Error => "error",
        }
    }
}
