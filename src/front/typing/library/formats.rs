//! Reads a format of `printf` or `scanf`, and rewrites it for a 64-bit `int`: `%d` becomes `%ld`.

use std::ops::Range;

use crate::front::attributes::FormatFamily;

/// One conversion of a format, such as `%-8ld`.
pub struct Conversion<'a> {
    /// From the `%` to the letter.
    pub text: &'a [u8],
    /// The position, the flags, the width and the precision.
    pub options: &'a [u8],
    pub length: &'a [u8],
    /// `None` if the format ends too soon.
    pub letter: Option<u8>,
    /// Where the letter is in the format.
    pub offset: usize,
    /// The variadic arguments that give `printf` a width and a precision.
    pub stars: Range<usize>,
    /// The variadic argument that is converted, if any is.
    pub argument: Option<usize>,
}

pub fn conversions(format: &[u8], family: FormatFamily) -> impl Iterator<Item = Conversion<'_>> {
    let is_scanf = family == FormatFamily::Scanf;
    let (mut next_byte, mut next_argument) = (0, 0);
    std::iter::from_fn(move || {
        let start = next_byte + format.get(next_byte..)?.iter().position(|&byte| byte == b'%')?;
        let allowed: &[u8] =
            if is_scanf { b"0123456789$-+ #'I.*m" } else { b"0123456789$-+ #'I.*" };
        let options = prefix(&format[start + 1..], allowed);
        let length = prefix(&format[start + 1 + options.len()..], b"hljztLq");
        let offset = start + 1 + options.len() + length.len();
        let letter = format.get(offset).copied();
        let is_set = is_scanf && letter == Some(b'[');
        next_byte = offset + if is_set { set_length(&format[offset..]) } else { 1 };

        let star_count = options.iter().filter(|&&byte| byte == b'*').count();
        let stars = next_argument..next_argument + if is_scanf { 0 } else { star_count };
        let takes_argument = !(matches!(letter, Some(b'%' | b'm')) || is_scanf && star_count > 0);
        let argument = takes_argument.then(|| explicit_position(options).unwrap_or(stars.end));
        next_argument = stars.end + usize::from(takes_argument);
        let text = &format[start..format.len().min(offset + 1)];
        Some(Conversion { text, options, length, letter, offset, stars, argument })
    })
}

/// `is_wide` tells whether the variadic argument at an index is, or points to, 64 bits.
pub fn widen(format: &[u8], family: FormatFamily, is_wide: impl Fn(usize) -> bool) -> Vec<u8> {
    let mut widened = Vec::with_capacity(format.len() + 4);
    let mut copied = 0;
    for Conversion { length, letter, offset, argument, .. } in conversions(format, family) {
        if length.is_empty()
            && letter.is_some_and(|letter| b"diuxXon".contains(&letter))
            && argument.is_some_and(&is_wide)
        {
            widened.extend(&format[copied..offset]);
            widened.push(b'l');
            copied = offset;
        }
    }
    widened.extend(&format[copied..]);
    widened
}

fn prefix<'a>(text: &'a [u8], allowed: &[u8]) -> &'a [u8] {
    &text[..text.iter().take_while(|byte| allowed.contains(byte)).count()]
}

/// The argument that `%2$d` names.
fn explicit_position(options: &[u8]) -> Option<usize> {
    let digits = prefix(options, b"0123456789");
    let position: usize = str::from_utf8(digits).ok()?.parse().ok()?;
    position.checked_sub(1).filter(|_| options.get(digits.len()) == Some(&b'$'))
}

/// The length of `[...]`, whose first member may be `]`.
fn set_length(set: &[u8]) -> usize {
    let skipped = if set.get(1) == Some(&b'^') { 3 } else { 2 };
    let close = set.iter().skip(skipped).position(|&byte| byte == b']');
    close.map_or(set.len(), |close| skipped + close + 1)
}

#[cfg(test)]
mod tests {
    use super::FormatFamily::{self, Printf, Scanf};

    fn widen(format: &str, family: FormatFamily, narrow: &[usize]) -> String {
        let widened = super::widen(format.as_bytes(), family, |index| !narrow.contains(&index));
        String::from_utf8(widened).unwrap()
    }

    #[test]
    fn widens_only_plain_integer_conversions() {
        assert_eq!(
            widen("%d %-08x %.3u %ld %hhd %zu", Printf, &[]),
            "%ld %-08lx %.3lu %ld %hhd %zu"
        );
        assert_eq!(widen("%'d %Id", Printf, &[]), "%'ld %Ild");
        assert_eq!(widen("100%%d %c %s %", Printf, &[]), "100%%d %c %s %");
        assert_eq!(widen("%[]%d]%d %[^]%d]%n %[", Scanf, &[]), "%[]%d]%ld %[^]%d]%ln %[");
    }

    #[test]
    fn follows_the_arguments() {
        assert_eq!(widen("%*.*d %% %d", Printf, &[2]), "%*.*d %% %ld");
        assert_eq!(widen("%*d %d %d", Scanf, &[0]), "%*d %d %ld");
        assert_eq!(widen("%2$d %1$d", Printf, &[0]), "%2$ld %1$d");
    }
}
