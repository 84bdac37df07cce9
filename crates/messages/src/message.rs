//! A message before it is worded.

use crate::tables::{argument_names, id};

/// Something to say: a kind, and the values to put into its sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    pub(crate) index: usize,
    pub(crate) arguments: Vec<Argument>,
}

/// A value in a message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// Text that is the same in every language.
    Text(String),
    /// The label of a field or alias, which a site may translate.
    Label {
        /// The field's key, or the alias.
        name: String,
        /// Its label in the configuration.
        label: String,
    },
    /// Another message.
    Message(Message),
}

impl Message {
    pub(crate) fn new(index: usize, arguments: Vec<Argument>) -> Self {
        Message { index, arguments }
    }

    /// Its name in a catalogue, such as `unclosed-group`.
    pub fn kind(&self) -> &'static str {
        id(self.index)
    }

    /// Its values, each with its name in the catalogue's sentence.
    pub fn arguments(&self) -> impl Iterator<Item = (&'static str, &Argument)> {
        argument_names(self.index).iter().copied().zip(&self.arguments)
    }
}

/// A piece of a query, cut short where it is long.
impl From<&str> for Argument {
    fn from(typed: &str) -> Self {
        Argument::Text(querybox_data::shortened(typed, 40).into_owned())
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Argument::Text(text)
    }
}

impl From<usize> for Argument {
    fn from(number: usize) -> Self {
        Argument::Text(number.to_string())
    }
}

impl From<Message> for Argument {
    fn from(message: Message) -> Self {
        Argument::Message(message)
    }
}
