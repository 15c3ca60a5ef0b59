//! Plain decimals, which are most of a text file, read eight digits at a time. Any other spelling is declined.

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
/// The most digits after the point that are read, a multiple of eight.
const MOST_DECIMALS: usize = 24;

const fn powers<const N: usize>(base: u64) -> [u64; N] {
    let (mut powers, mut exponent) = ([1; N], 1);
    while exponent < N {
        powers[exponent] = powers[exponent - 1] * base;
        exponent += 1;
    }
    powers
}

const TENS: [u64; 19] = powers(10);
const FIVES: [u64; MOST_DECIMALS + 1] = powers(5);

/// The number that up to eight digits at the start of `text` spell, and how many they are. It needs eight bytes.
#[inline(always)]
pub(super) fn leading_digits(text: &[u8]) -> Option<(u64, usize)> {
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH_BYTE * b'0' as u64);
    let above_nine = (digits | digits.wrapping_add(EACH_BYTE * (0x80 - 10))) & (EACH_BYTE * 0x80);
    let count = above_nine.trailing_zeros() / 8;
    let zero_padded = digits.unbounded_shl(64 - 8 * count);
    // Each product adds every group of digits, scaled, to the group after it.
    let twos = (zero_padded.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize))
}

/// The correctly rounded value of something like `-12.5` at the start of `text`, and its length. More digits or an
/// exponent may follow, so the caller must see that the token ends there.
#[inline(always)]
pub(super) fn leading_decimal(text: &[u8]) -> Option<(f64, usize)> {
    let text: &[u8; 16 + MOST_DECIMALS] = text.first_chunk()?;
    let is_negative = text[0] == b'-';
    let (mut digits, whole) = leading_digits(&text[usize::from(is_negative)..])?;
    if whole == 0 {
        return None;
    }
    let (mut length, mut decimals) = (usize::from(is_negative) + whole, 0);
    if text[length] == b'.' {
        for read in (0..MOST_DECIMALS).step_by(8) {
            let (more, count) = leading_digits(&text[length + 1 + read..])?;
            digits = digits.checked_mul(TENS[count])?.checked_add(more)?;
            decimals = read + count;
            if count < 8 {
                break;
            }
        }
        length += 1 + decimals;
    }
    let size = over_power_of_ten(digits, decimals);
    Some((f64::from_bits(size.to_bits() | u64::from(is_negative) << 63), length))
}

/// The quotient, rounded only once.
#[inline(always)]
fn over_power_of_ten(digits: u64, exponent: usize) -> f64 {
    // Here both are exact as floats.
    if digits < 1 << f64::MANTISSA_DIGITS && exponent < TENS.len() {
        return digits as i64 as f64 / TENS[exponent] as i64 as f64;
    }
    // Otherwise whole numbers give 62 bits or more, the last of which is set to stand for any remainder.
    let shift = digits.leading_zeros() + 62 - FIVES[exponent].leading_zeros();
    let (dividend, divisor) = (u128::from(digits) << shift, u128::from(FIVES[exponent]));
    let quotient = (dividend / divisor) as u64;
    let rounded = (quotient | u64::from(u128::from(quotient) * divisor != dividend)) as i64 as f64;
    let halvings = u64::from(shift) + exponent as u64;
    rounded * f64::from_bits((1023 - halvings) << 52)
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;

    /// Whether the whole token was read. If so, its value must be the standard library's.
    fn is_read(token: &str) -> bool {
        let read = leading_decimal(format!("{token:<48}").as_bytes());
        let whole = read.filter(|(_, length)| *length == token.len());
        let bits = |value: f64| value.to_bits();
        whole
            .inspect(|(value, _)| assert_eq!(Ok(bits(*value)), token.parse().map(bits), "{token}"))
            .is_some()
    }

    #[test]
    fn decimals_of_every_length_are_rounded_correctly() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..200 {
            for (length, decimals) in (1..=19).flat_map(|n| (0..=24).map(move |k| (n, k))) {
                let digits =
                    format!("{:01$}", random.next_u64() % 10_u64.pow(length), decimals + 1);
                let (whole, fraction) = digits.split_at(digits.len() - decimals);
                let sign = ["", "-"][random.next_u32() as usize % 2];
                assert_eq!(is_read(&format!("{sign}{whole}.{fraction}")), whole.len() <= 8);
            }
        }
    }

    #[test]
    fn decimals_nearly_halfway_between_two_floats_are_rounded_correctly() {
        let mut random = ChaCha8Rng::seed_from_u64(2);
        for _ in 0..20_000 {
            // An odd number of half steps between 1 and 2, to 18 places.
            let halves = u128::from(random.next_u64() >> 10 | 1 << 53 | 1);
            let below = (halves * u128::from(TENS[18])) >> 53;
            for near in [below, below + 1] {
                assert!(is_read(&format!("1.{}", &near.to_string()[1..])));
            }
        }
    }

    #[test]
    fn other_spellings_are_declined() {
        assert!(["0", "-0", "-0.0", "12345678", "1.8446744073709551615"].into_iter().all(is_read));
        let others = ["-", "+1", ".5", "1e5", "1,5", "123456789", "1.8446744073709551616", "1.2.3"];
        assert!(!others.into_iter().any(is_read));
        for byte in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
            assert_eq!(leading_digits(&[b'4', b'2', byte, b'1', 0, 0, 0, 0]), Some((42, 2)));
        }
    }
}
