//! Seeded property tests of the tower. dashu's own arithmetic, done in one piece, is the model.

use dashu_base::{BitTest, DivRem, Gcd};
use dashu_int::UBig;
use dashu_ratio::RBig;
use num_complex::Complex64;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::Operator::{Add, Divide, Multiply, Subtract};
use super::budget::Unlimited;
use super::*;

/// Splits numbers of a few words as a real budget splits those of millions of bits.
#[derive(Clone, Copy)]
struct TinyPieces;

impl Budget for TinyPieces {
    type Failure = Error;

    const PIECE: usize = 1 << 13;

    fn reserve_bytes(self, _: usize) -> Result<(), Error> {
        Ok(())
    }

    fn spend(self, _: u64) -> Result<(), Error> {
        Ok(())
    }
}

/// Integers of up to `bytes` bytes. Many lie next to a power of two, where carries run far.
fn integers(bytes: usize) -> impl Strategy<Value = Integer> {
    let random = vec(any::<u8>(), 0..bytes).prop_map(|bytes| Integer::from_le_bytes(&bytes));
    let edge = (0..bytes * 8, -2..=2, prop_oneof![Just(1), Just(-1)])
        .prop_map(|(power, offset, sign)| ((Integer::ONE << power) + offset) * sign);
    prop_oneof![4 => random, 3 => edge, 1 => (-3..=3).prop_map(Integer::from)]
}

fn huge_integers() -> impl Strategy<Value = Integer> {
    prop_oneof![3 => integers(5000), 1 => integers(100)]
}

fn rationals() -> impl Strategy<Value = Rational> {
    let ratio = (integers(20), integers(20))
        .prop_filter_map("a zero divisor", |(a, b)| Rational::new(&a, &b, Unlimited).ok());
    prop_oneof![integers(20).prop_map(Rational::from), ratio]
}

fn floats() -> impl Strategy<Value = f64> {
    prop_oneof![prop::num::f64::ANY, -1e3..1e3, any::<i64>().prop_map(|n| n as f64)]
}

fn exact_numbers() -> impl Strategy<Value = Number> {
    let complex = (rationals(), rationals());
    let complex = complex.prop_map(|(re, im)| Number::rectangular(re.into(), im.into()));
    prop_oneof![rationals().prop_map(Number::from), complex]
}

fn numbers() -> impl Strategy<Value = Number> {
    let complex = (floats(), floats()).prop_map(|(re, im)| Complex64::new(re, im).into());
    prop_oneof![exact_numbers(), floats().prop_map(Number::from), complex]
}

fn model(q: &Rational) -> RBig {
    RBig::from_parts_signed(q.numerator().clone(), q.denominator().clone())
}

fn apply(a: &Number, operator: Operator, b: &Number) -> Number {
    a.apply(operator, b, Unlimited).unwrap()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn product_in_pieces_is_the_product(a in huge_integers(), b in huge_integers()) {
        prop_assert_eq!(bignum::multiply(&a, &b, TinyPieces), Ok(a * b));
    }

    #[test]
    fn division_in_pieces_is_the_division(
        q in huge_integers(), b in huge_integers(), r in integers(2),
    ) {
        prop_assume!(!b.is_zero());
        // Next to a multiple is where an estimate of the quotient goes wrong.
        for a in [&q * &b + r, q] {
            prop_assert_eq!(bignum::divide(&a, &b, TinyPieces), Ok(a.div_rem(&b)));
        }
    }

    #[test]
    fn gcd_in_pieces_is_the_gcd(a in integers(900), b in integers(900), common in integers(300)) {
        let (a, b) = (a * &common, b * &common);
        prop_assume!(!a.is_zero());
        prop_assert_eq!(bignum::gcd(&a, &b, TinyPieces), Ok(a.gcd(&b).into()));
    }

    #[test]
    fn power_in_pieces_is_the_power(base in integers(20), exponent in 0..600usize) {
        prop_assert_eq!(bignum::power(&base, exponent, TinyPieces), Ok(base.pow(exponent)));
    }

    #[test]
    fn root_is_the_largest_whose_power_fits(
        n in integers(300), degree in 2..40usize, offset in -1..=1,
    ) {
        for n in [n.pow(degree) + offset, n].into_iter().filter(|n| *n > Integer::ZERO) {
            let root = bignum::root(&n, degree, TinyPieces).unwrap();
            prop_assert!(root.pow(degree) <= n && n < (root + 1u8).pow(degree));
        }
    }

    #[test]
    fn digits_in_pieces_are_the_digits(n in huge_integers(), radix in RADIXES) {
        let text = Number::from(n.clone()).to_text(radix, TinyPieces).unwrap();
        prop_assert_eq!(&text, &n.in_radix(radix as u8).to_string());
        let back = Literal::scan(&text, radix).unwrap().value(TinyPieces).unwrap();
        prop_assert_eq!(back.as_integer(), Some(&n));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn printed_number_reads_back(z in numbers(), radix in prop_oneof![Just(10u32), 2..=16u32]) {
        let text = z.to_text(radix, Unlimited).unwrap();
        prop_assert!(Number::parse(&text, radix).unwrap().eqv(&z), "{text}");
    }

    #[test]
    fn any_text_is_a_number_that_prints_or_is_refused(
        text in "(#[eixb]){0,2}([-+./@eiλ]|[019]{1,3}|inf\\.0|nan\\.0){0,6}",
    ) {
        if let Ok(z) = Number::parse(&text, 10) {
            prop_assert!(Number::parse(&z.to_string(), 10).unwrap().eqv(&z));
        }
    }

    #[test]
    fn ratios_agree_with_the_model_and_stay_in_lowest_terms(p in rationals(), q in rationals()) {
        let (a, b) = (model(&p), model(&q));
        let mut cases = vec![(Add, &a + &b), (Subtract, &a - &b), (Multiply, &a * &b)];
        cases.extend((!q.is_zero()).then(|| (Divide, &a / &b)));
        for (operator, expected) in cases {
            let result = p.apply(operator, &q, Unlimited).unwrap();
            prop_assert_eq!(result.numerator(), expected.numerator());
            prop_assert_eq!(result.denominator(), expected.denominator().as_ibig());
            prop_assert_eq!(result.as_integer().is_some(), expected.is_int());
        }
        prop_assert_eq!(p.compare(&q, Unlimited), Ok(a.cmp(&b)));
        prop_assert_eq!(p.round(Rounding::Floor, Unlimited), Ok(a.floor()));
        prop_assert_eq!(p.round(Rounding::Ceiling, Unlimited), Ok(a.ceil()));
        prop_assert_eq!(p.round(Rounding::Truncate, Unlimited), Ok(a.trunc()));
    }

    #[test]
    fn exact_numbers_form_a_field(
        a in exact_numbers(), b in exact_numbers(), c in exact_numbers(),
    ) {
        let spread = apply(&apply(&a, Multiply, &b), Add, &apply(&a, Multiply, &c));
        prop_assert!(apply(&a, Multiply, &apply(&b, Add, &c)).eqv(&spread));
        prop_assert!(apply(&apply(&a, Subtract, &b), Add, &b).eqv(&a));
        prop_assert!(b.is_zero() || apply(&apply(&a, Divide, &b), Multiply, &b).eqv(&a));
    }

    #[test]
    fn root_of_an_exact_square_is_exact(z in exact_numbers()) {
        let root = apply(&z, Multiply, &z).sqrt(Unlimited).unwrap();
        prop_assert!(root.eqv(&z) || root.eqv(&z.negate()));
        prop_assert!(!root.real_part().is_negative());
    }

    #[test]
    fn float_lies_strictly_between_its_exact_neighbours(x in floats()) {
        prop_assume!(x.is_finite());
        let exact = Rational::from_float(x).unwrap();
        prop_assert_eq!(exact.to_float(), x);
        let nudge = Rational::coprime(Integer::ONE, Integer::ONE << 1200);
        let against = |operator| {
            let nudged = exact.apply(operator, &nudge, Unlimited).unwrap();
            Real::Float(x).compare(&nudged.into(), Unlimited).unwrap().unwrap()
        };
        prop_assert!(against(Add).is_lt() && against(Subtract).is_gt());
        prop_assert!(Real::Float(x).equals(&exact.into()));
    }

    #[test]
    fn no_simpler_rational_is_as_near(top in -300i64..300, slack in 0i64..60) {
        let over_97 = |n: i64| Rational::new(&n.into(), &97.into(), Unlimited).unwrap().into();
        let found = Real::rationalize(&over_97(top), &over_97(slack), Unlimited).unwrap();
        let (n, d) = (1..=97i64)
            .flat_map(|d| (0..=4 * d).map(move |n| (n * top.signum(), d)))
            .find(|(n, d)| (n * 97 - top * d).abs() <= slack * d)
            .unwrap();
        prop_assert!(found.equals(&Rational::coprime(n.into(), d.into()).into()));
    }

    #[test]
    fn inverse_functions_invert(re in -9.0..9.0, im in -9.0..9.0) {
        let z = Number::from(Complex64::new(re, im));
        let root = z.sqrt(Unlimited).unwrap();
        for back in [
            Function::Sin.apply(&Function::Asin.apply(&z)),
            Function::Cos.apply(&Function::Acos.apply(&z)),
            Function::Tan.apply(&Function::Atan.apply(&z)),
            Function::Exp.apply(&z.log(Unlimited).unwrap()),
            apply(&root, Multiply, &root),
        ] {
            prop_assert!((back.to_complex() - z.to_complex()).norm() < 1e-11, "{back}");
        }
    }

    #[test]
    fn fields_move_the_bits_they_should(
        n in integers(24), start in 0..150usize, len in 1..150usize, turn in 0..150usize,
    ) {
        let (field, turn) = (start..start + len, turn % len);
        let rotated = bits::rotate(&n, turn, field.clone(), Unlimited).unwrap();
        let reversed = bits::reverse(&n, field.clone(), Unlimited).unwrap();
        for at in 0..320 {
            let (turned_to, mirrored_to) = match field.contains(&at) {
                true => (start + (at - start + turn) % len, field.end - 1 - (at - start)),
                false => (at, at),
            };
            prop_assert_eq!(rotated.bit(turned_to), n.bit(at));
            prop_assert_eq!(reversed.bit(mirrored_to), n.bit(at));
        }
    }
}

/// Has room for a megabyte, and stops at the first piece of real work.
#[derive(Clone, Copy)]
struct Impatient;

#[derive(Debug, PartialEq)]
enum Stop {
    NoRoom,
    Interrupted,
    Undefined,
}

impl From<Error> for Stop {
    fn from(_: Error) -> Self {
        Stop::Undefined
    }
}

impl Budget for Impatient {
    type Failure = Stop;

    fn reserve_bytes(self, bytes: usize) -> Result<(), Stop> {
        if bytes > 1 << 20 { Err(Stop::NoRoom) } else { Ok(()) }
    }

    fn spend(self, steps: u64) -> Result<(), Stop> {
        if steps > 0 { Err(Stop::Interrupted) } else { Ok(()) }
    }
}

#[test]
fn huge_power_is_refused_before_any_work() {
    for base in ["7", "-2", "1/3", "22/7", "1+i", "3/5+4/5i"] {
        for exponent in ["100000000000", "-100000000000", "100000000000000000000000000000"] {
            let [z, n] = [base, exponent].map(|text| Number::parse(text, 10).unwrap());
            assert_eq!(z.expt(&n, Impatient).err(), Some(Stop::NoRoom), "{base} to {exponent}");
        }
    }
}

#[test]
fn every_long_operation_can_be_stopped() {
    let (a, b) = (Integer::from(UBig::ones(3_000_000)), Integer::from(UBig::ones(1_000_001)));
    let stops = [
        bignum::multiply(&a, &b, Impatient).err(),
        bignum::divide(&a, &b, Impatient).err(),
        bignum::gcd(&a, &b, Impatient).err(),
        bignum::power(&b, 3, Impatient).err(),
        bignum::square_root(&a, Impatient).err(),
        Number::from(a).to_text(10, Impatient).err(),
    ];
    assert_eq!(stops, [const { Some(Stop::Interrupted) }; 6]);
}

#[test]
fn comparing_large_integers_can_be_stopped() {
    #[derive(Clone, Copy)]
    struct Interrupted;

    impl Budget for Interrupted {
        type Failure = Stop;

        fn reserve_bytes(self, _: usize) -> Result<(), Stop> {
            Ok(())
        }

        fn spend(self, _: u64) -> Result<(), Stop> {
            Err(Stop::Interrupted)
        }
    }

    let large = Rational::from(Integer::ONE << 1_000_000);
    assert_eq!(large.compare(&large, Interrupted), Err(Stop::Interrupted));
}

#[test]
fn symbols_that_begin_like_numbers_are_not_errors() {
    for text in ["+", "-", "...", "1+", "-1+", "1/0x", "+in", "1e", "1/", "e1", "i", "1_0", "2i"] {
        assert_eq!(Number::parse(text, 10).err(), Some(ParseError::NotANumber), "{text}");
    }
}

#[test]
fn literal_without_a_value_says_why() {
    let why = |text| Number::parse(text, 10).err();
    assert_eq!(why("#e1e9999999999"), Some(ParseError::TooLarge));
    assert_eq!(why("#e1e-99999999999999999999999"), Some(ParseError::TooLarge));
    assert_eq!(why("1/0"), Some(ParseError::NoValue(Error::DivisionByZero)));
    assert_eq!(why("#e+inf.0"), Some(ParseError::NoValue(Error::NotFinite)));
}
