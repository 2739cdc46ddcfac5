//! Integers to digits and back. A long run of digits is halved until dashu can convert each part
//! without keeping the budget waiting.

use dashu_base::{Abs, BitTest, Signed};

use super::{Budget, Within, bignum};
use dashu_int::IBig as Integer;

/// The places at which runs of digits are cut, each twice the one before, and the power of the
/// radix that belongs to each.
struct Cuts {
    radix: u32,
    powers: Vec<(usize, Integer)>,
}

impl Cuts {
    /// The cuts for a number of `len` digits. A short number has none.
    fn new<B: Budget>(len: usize, radix: u32, budget: B) -> Within<B, Self> {
        let mut powers: Vec<(usize, Integer)> = Vec::new();
        let mut place = B::PIECE / 4 / radix.bit_len();
        while place < len {
            let power = match powers.last() {
                Some((_, last)) => bignum::multiply(last, last, budget)?,
                None => bignum::power(&radix.into(), place, budget)?,
            };
            powers.push((place, power));
            place *= 2;
        }
        Ok(Cuts { radix, powers })
    }

    /// Where to cut a run of `len` digits.
    fn within(&self, len: usize) -> Option<&(usize, Integer)> {
        self.powers.iter().rfind(|(place, _)| *place < len)
    }

    /// Appends `n`, which has at most `len` digits. `padded` asks for exactly that many.
    fn write<B: Budget>(
        &self,
        n: &Integer,
        len: usize,
        padded: bool,
        text: &mut String,
        budget: B,
    ) -> Within<B, ()> {
        if let Some((place, power)) = self.within(len) {
            let (high, low) = bignum::divide(n, power, budget)?;
            let has_high = padded || !high.is_zero();
            if has_high {
                self.write(&high, len - place, padded, text, budget)?;
            }
            return self.write(&low, *place, has_high, text, budget);
        }
        budget.allow_passes(n.bit_len())?;
        let digits = n.in_radix(self.radix as u8).to_string();
        if padded {
            text.extend(std::iter::repeat_n('0', len - digits.len()));
        }
        text.push_str(&digits);
        Ok(())
    }

    fn read<B: Budget>(&self, digits: &str, budget: B) -> Within<B, Integer> {
        if let Some((place, power)) = self.within(digits.len()) {
            let (high, low) = digits.split_at(digits.len() - place);
            let high = bignum::multiply(&self.read(high, budget)?, power, budget)?;
            return Ok(high + self.read(low, budget)?);
        }
        budget.allow_passes(digits.len() * self.radix.bit_len())?;
        Ok(Integer::from_str_radix(digits, self.radix).expect("the scanner has checked the digits"))
    }
}

/// Appends `n`, with a sign if it is negative.
pub fn write<B: Budget>(n: &Integer, radix: u32, text: &mut String, budget: B) -> Within<B, ()> {
    let len = (n.bit_len() as f64 / f64::from(radix).log2()) as usize + 2;
    budget.reserve_bytes(len)?;
    if n.is_negative() {
        text.push('-');
    }
    Cuts::new(len, radix, budget)?.write(&n.abs(), len, false, text, budget)
}

/// The value of one or more digits of `radix`.
pub fn read<B: Budget>(digits: &str, radix: u32, budget: B) -> Within<B, Integer> {
    budget.allow((digits.len() as f64 * f64::from(radix).log2()) as usize)?;
    Cuts::new(digits.len(), radix, budget)?.read(digits, budget)
}
