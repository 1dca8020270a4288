//! Rewrites a format of `printf` or `scanf` for a 64-bit `int`: `%d` becomes `%ld`.

use super::libc::FormatFamily;

/// `is_wide` tells whether the variadic argument at an index is, or points to, 64 bits.
pub fn widen(format: &[u8], family: FormatFamily, is_wide: impl Fn(usize) -> bool) -> Vec<u8> {
    let mut widened = Vec::with_capacity(format.len() + 4);
    let mut next_argument = 0;
    let mut rest = format;
    while let Some(percent) = rest.iter().position(|&byte| byte == b'%') {
        let after = &rest[percent + 1..];
        let options = prefix(after, b"0123456789$-+ #'I.*");
        let length = prefix(&after[options.len()..], b"hljztLq");
        let (before, tail) = rest.split_at(percent + 1 + options.len() + length.len());
        let Some(&conversion) = tail.first() else { break };
        widened.extend(before);

        let stars = options.iter().filter(|&&byte| byte == b'*').count();
        let takes_argument = match family {
            FormatFamily::Printf => !b"%m".contains(&conversion),
            FormatFamily::Scanf => conversion != b'%' && stars == 0,
        };
        next_argument += if family == FormatFamily::Printf { stars } else { 0 };
        let argument = explicit_position(options).unwrap_or(next_argument);
        next_argument += usize::from(takes_argument);
        if takes_argument
            && length.is_empty()
            && b"diuxXon".contains(&conversion)
            && is_wide(argument)
        {
            widened.push(b'l');
        }

        let is_set = family == FormatFamily::Scanf && conversion == b'[';
        let (conversion, remainder) = tail.split_at(if is_set { set_length(tail) } else { 1 });
        widened.extend(conversion);
        rest = remainder;
    }
    widened.extend(rest);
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
