//! Integer arithmetic that can be stopped.
//!
//! dashu does the work, but cannot be interrupted. So operands beyond [`Budget::PIECE`] bits are
//! split, and the budget is asked between the pieces. Each level of recursion halves a size, so
//! the depth is a few dozen at most.

use dashu_base::{Abs, BitTest, DivRem, EstimatedLog2, Gcd, Signed, SquareRootRem};

use super::bits::low_bits;
use super::{Budget, Error, Within};
use dashu_int::IBig as Integer;

/// An operand this short makes a product or a quotient take one pass over the other.
const SHORT: usize = 128;

/// The part of `n` above its low `bits` bits, and those bits.
fn split(n: &Integer, bits: usize) -> (Integer, Integer) {
    (n >> bits, low_bits(n, bits))
}

#[inline]
pub fn multiply<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, Integer> {
    let (a_bits, b_bits) = (a.bit_len(), b.bit_len());
    budget.allow(a_bits + b_bits)?;
    if a_bits.max(b_bits) <= B::PIECE || a_bits.min(b_bits) <= SHORT {
        budget.allow_passes(a_bits.min(b_bits))?;
        Ok(a * b)
    } else if a_bits >= b_bits {
        multiply_in_pieces(a, b, budget)
    } else {
        multiply_in_pieces(b, a, budget)
    }
}

/// Karatsuba's method: three products of half the size.
fn multiply_in_pieces<B: Budget>(long: &Integer, short: &Integer, budget: B) -> Within<B, Integer> {
    let half = long.bit_len() / 2;
    let (a1, a0) = split(long, half);
    if short.bit_len() <= half {
        return Ok((multiply(&a1, short, budget)? << half) + multiply(&a0, short, budget)?);
    }
    let (b1, b0) = split(short, half);
    let (high, low) = (multiply(&a1, &b1, budget)?, multiply(&a0, &b0, budget)?);
    let middle = multiply(&(a1 + a0), &(b1 + b0), budget)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// Whether dashu may divide `a` by `b` in one go. Fails if nobody may.
#[inline]
fn divides_at_once<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, bool> {
    if b.is_zero() {
        return Err(Error::DivisionByZero.into());
    }
    let (a_bits, b_bits) = (a.bit_len(), b.bit_len());
    let passes = b_bits.min(a_bits.saturating_sub(b_bits));
    budget.allow(a_bits)?;
    // A division costs a few products, so its pieces are smaller.
    if a_bits > B::PIECE / 2 && passes > SHORT {
        return Ok(false);
    }
    budget.allow_passes(passes).map(|()| true)
}

/// The quotient, rounded towards zero.
#[inline]
pub fn quotient<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, Integer> {
    if divides_at_once(a, b, budget)? { Ok(a / b) } else { Ok(divide(a, b, budget)?.0) }
}

/// The remainder, which has the sign of `a`.
#[inline]
pub fn remainder<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, Integer> {
    if divides_at_once(a, b, budget)? { Ok(a % b) } else { Ok(divide(a, b, budget)?.1) }
}

/// Both [`quotient`] and [`remainder`].
pub fn divide<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, (Integer, Integer)> {
    if divides_at_once(a, b, budget)? {
        return Ok(a.div_rem(b));
    }
    if a.is_negative() || b.is_negative() {
        let (q, r) = divide(&a.abs(), &b.abs(), budget)?;
        return Ok((q * (a.sign() * b.sign()), r * a.sign()));
    }
    let quotient_bits = a.bit_len() - b.bit_len();
    if b.bit_len() > quotient_bits + SHORT {
        // The top of the divisor gives the quotient, or one too many.
        let ignored = b.bit_len() - quotient_bits - SHORT;
        let q = quotient(&(a >> ignored), &(b >> ignored), budget)?;
        let r = a - multiply(&q, b, budget)?;
        return Ok(if r.is_negative() { (q - 1, r + b) } else { (q, r) });
    }
    // Long division, with two digits in the quotient.
    let half = quotient_bits / 2;
    let (high, low) = split(a, half);
    let (q1, r) = divide(&high, b, budget)?;
    let (q0, r) = divide(&((r << half) + low), b, budget)?;
    Ok(((q1 << half) + q0, r))
}

/// The quotient rounded down, and the remainder, which has the sign of `b`.
pub fn floor_divide<B: Budget>(
    a: &Integer,
    b: &Integer,
    budget: B,
) -> Within<B, (Integer, Integer)> {
    let (q, r) = divide(a, b, budget)?;
    Ok(if !r.is_zero() && r.sign() != b.sign() { (q - 1, r + b) } else { (q, r) })
}

/// The remainder of [`floor_divide`].
#[inline]
pub fn modulo<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, Integer> {
    let r = remainder(a, b, budget)?;
    Ok(if !r.is_zero() && r.sign() != b.sign() { r + b } else { r })
}

pub fn gcd<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, Integer> {
    // dashu's time grows with the square of the size, so its pieces must be smaller here.
    let piece = B::PIECE / 16;
    let at_once = |a: &Integer, b: &Integer| {
        budget.allow_passes(a.bit_len().min(b.bit_len()))?;
        Ok(if b.is_zero() { a.abs() } else { a.gcd(b).into() })
    };
    if a.bit_len().max(b.bit_len()) <= piece {
        return at_once(a, b);
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        let r = remainder(&a, &b, budget)?;
        if b.bit_len() <= piece {
            return at_once(&b, &r);
        }
        (a, b) = euclid_steps(&b, &r, piece / 64, budget)?;
    }
    Ok(a)
}

/// Lehmer's method: the first steps of Euclid's algorithm depend only on the `leading` bits, so
/// they are found there and applied to the whole at once. Steps can be undone, so even a wrong
/// one keeps the common divisor.
fn euclid_steps<B: Budget>(
    a: &Integer,
    b: &Integer,
    leading: usize,
    budget: B,
) -> Within<B, (Integer, Integer)> {
    let ignored = a.bit_len() - leading;
    // Each row (r, x, y) has r = x a + y b, in the leading bits.
    let mut upper = (a >> ignored, Integer::ONE, Integer::ZERO);
    let mut lower = (b >> ignored, Integer::ZERO, Integer::ONE);
    while lower.0.bit_len() > leading / 2 + 2 {
        let (q, r) = upper.0.div_rem(&lower.0);
        let next = (r, upper.1 - &q * &lower.1, upper.2 - &q * &lower.2);
        upper = std::mem::replace(&mut lower, next);
    }
    budget.spend(leading as u64)?;
    let apply = |(_, x, y)| -> Within<B, Integer> {
        Ok((multiply(&x, a, budget)? + multiply(&y, b, budget)?).abs())
    };
    Ok((apply(upper)?, apply(lower)?))
}

pub fn lcm<B: Budget>(a: &Integer, b: &Integer, budget: B) -> Within<B, Integer> {
    if b.is_zero() {
        return Ok(Integer::ZERO);
    }
    Ok(multiply(a, &quotient(b, &gcd(a, b, budget)?, budget)?, budget)?.abs())
}

/// Refuses a result that is too large before it does any work.
pub fn power<B: Budget>(base: &Integer, exponent: usize, budget: B) -> Within<B, Integer> {
    if base.bit_len() <= 1 {
        return Ok(base.pow(if exponent == 0 { 0 } else { 2 - exponent % 2 }));
    }
    let bits = (f64::from(base.log2_bounds().1) * exponent as f64) as usize;
    budget.allow(bits)?;
    if bits <= B::PIECE {
        budget.allow_passes(bits)?;
        return Ok(base.pow(exponent));
    }
    let zeros = base.trailing_zeros().unwrap_or(0);
    let (odd, mut result) = (base >> zeros, Integer::ONE);
    for bit in (0..exponent.bit_len()).rev() {
        result = multiply(&result, &result, budget)?;
        if exponent.bit(bit) {
            result = multiply(&result, &odd, budget)?;
        }
    }
    Ok(result << (zeros * exponent))
}

/// The square root of `n`, rounded down, and what is left over. `n` is not negative.
pub fn square_root<B: Budget>(n: &Integer, budget: B) -> Within<B, (Integer, Integer)> {
    if let Some(n) = n.as_ubig().filter(|n| n.bit_len() <= B::PIECE / 2) {
        budget.allow_passes(n.bit_len() / 2)?;
        let (root, rest) = n.sqrt_rem();
        return Ok((root.into(), rest.into()));
    }
    let root = root(n, 2, budget)?;
    let rest = n - multiply(&root, &root, budget)?;
    Ok((root, rest))
}

/// The root of degree `degree` of `n`, rounded down. `n` and `degree` are positive.
pub fn root<B: Budget>(n: &Integer, degree: usize, budget: B) -> Within<B, Integer> {
    let root_bits = n.bit_len() / degree;
    // Start just above the answer, from where Newton's method comes down to it.
    let mut guess = if n.bit_len() <= degree {
        return Ok(Integer::ONE);
    } else if root_bits <= 32 {
        let ignored = n.bit_len().saturating_sub(64);
        let log = (n >> ignored).to_f64().value().log2() + ignored as f64;
        Integer::from((log / degree as f64).exp2() as u64 + 1)
    } else {
        let half = root_bits / 2;
        (root(&(n >> (half * degree)), degree, budget)? + 1) << half
    };
    loop {
        let share = quotient(n, &power(&guess, degree - 1, budget)?, budget)?;
        if share >= guess {
            return Ok(guess);
        }
        guess = (guess * (degree - 1) + share) / degree;
    }
}
