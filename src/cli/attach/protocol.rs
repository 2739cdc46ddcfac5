//! What a client and a listening program say to each other. `docs/attaching.md` describes it.
//!
//! A message is a line with its kind and a length, and then that many bytes. Input is sent only
//! when it is asked for, so an interrupt never queues behind it.

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};

use crate::repl::console::Mode;

pub const VERSION: u32 = 1;

/// The most bytes in a message, and in an entry.
pub const LARGEST: usize = 4 << 20;

const LONGEST_HEADER: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    /// The first message each way: a [`Hello`], and then a [`Welcome`].
    Hello,

    // From the client.
    Input,
    /// The end of the input. A terminal may go on after it.
    End,
    Interrupt,
    Width,
    Question,

    // From the program.
    Output,
    Error,
    /// Asks for the next entry.
    Prompt,
    /// Asks for more of the standard input, with no prompt.
    Read,
    /// Asks for the answer to a command's question, and holds its prompt.
    Ask,
    Answer,
    /// The last message, with the status that the client should end with.
    Exit,
}

pub struct Message {
    pub kind: Kind,
    pub body: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub struct Hello {
    pub version: u32,
    #[serde(with = "ModeName")]
    pub mode: Mode,
    pub width: usize,
    pub styled: bool,
    /// `None` leaves it to the dialect.
    pub transcript: Option<bool>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mode", rename_all = "lowercase")]
enum ModeName {
    Batch,
    Lines,
    Entries,
}

#[derive(Serialize, Deserialize)]
pub struct Welcome {
    pub version: u32,
    pub dialect: String,
    pub transcript: bool,
}

/// The part of a first message that every version has.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

pub fn encode(kind: Kind, body: &[u8]) -> Vec<u8> {
    [format!("{} {}\n", <&str>::from(kind), body.len()).as_bytes(), body].concat()
}

pub fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("plain data has a JSON form")
}

pub fn violation() -> io::Error {
    io::Error::other("the other end does not speak cekko's protocol")
}

impl Message {
    /// Takes a message from the front of `bytes`, if a whole one is there.
    pub fn take(bytes: &mut Vec<u8>) -> io::Result<Option<Message>> {
        let Some(end) = bytes.iter().take(LONGEST_HEADER).position(|&byte| byte == b'\n') else {
            return if bytes.len() < LONGEST_HEADER { Ok(None) } else { Err(violation()) };
        };
        let header = str::from_utf8(&bytes[..end]).ok().and_then(|it| it.split_once(' '));
        let header = header.and_then(|(kind, len)| kind.parse().ok().zip(len.parse().ok()));
        let (kind, len) = header.filter(|&(_, len)| len <= LARGEST).ok_or_else(violation)?;
        let Some(body) = bytes[end + 1..].get(..len).map(<[u8]>::to_vec) else { return Ok(None) };
        bytes.drain(..end + 1 + len);
        Ok(Some(Message { kind, body }))
    }

    pub fn parse<T: DeserializeOwned>(&self) -> io::Result<T> {
        serde_json::from_slice(&self.body).map_err(|_| violation())
    }

    /// The content of a first message.
    pub fn greeting<T: DeserializeOwned>(&self) -> io::Result<T> {
        match (self.kind, self.parse::<Versioned>()?.version) {
            (Kind::Hello, VERSION) => self.parse(),
            (Kind::Hello, other) => Err(io::Error::other(format!(
                "one end speaks version {VERSION} of the protocol and the other version {other}"
            ))),
            _ => Err(violation()),
        }
    }
}
