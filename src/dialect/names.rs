//! The dialects, and their names.

use std::fmt;
use std::str::FromStr;

/// The language in which programs are written.
///
/// ```
/// use cekko::Dialect;
///
/// assert_eq!("rusp".parse(), Ok(Dialect::Rusp));
/// assert_eq!(Dialect::Heist.to_string(), "heist");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// R7RS Scheme.
    #[default]
    Standard,
    /// A minimal Scheme with structural `eq?` and Euclidean division.
    Rusch,
    /// A minimal Scheme in which every list is proper.
    Gosch,
    /// A Lisp with keywords, literal maps and vectors, and errors as values.
    Rusp,
    /// A Scheme in the manner of lis.py, with `&rest` and no numbers but integers.
    Lispy,
    /// A liberal R5RS with first-class macros.
    Heist,
}

impl Dialect {
    pub(crate) const ALL: [Dialect; 6] =
        [Self::Standard, Self::Rusch, Self::Gosch, Self::Rusp, Self::Lispy, Self::Heist];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Rusch => "rusch",
            Self::Gosch => "gosch",
            Self::Rusp => "rusp",
            Self::Lispy => "lispy",
            Self::Heist => "heist",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let found = Self::ALL.into_iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

/// The error for a name that is not that of a [`Dialect`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDialect(String);

impl fmt::Display for UnknownDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Dialect::ALL.map(Dialect::name).join(", ");
        write!(f, "there is no dialect {:?}; choose from {names}", self.0)
    }
}

impl std::error::Error for UnknownDialect {}
