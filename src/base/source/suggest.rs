//! Finds the name that a misspelt one was meant to be.

/// Comparing two names takes the product of their lengths.
const LONGEST_NAME: usize = 64;

/// The candidate closest to `misspelt`, if one is close enough to be a slip of the fingers.
/// The answer does not depend on the order of the candidates.
pub fn nearest<'a>(
    misspelt: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if misspelt.len() > LONGEST_NAME {
        return None;
    }
    let tolerance = (misspelt.len() + 1) / 3;
    let distance = |candidate: &str| match candidate.eq_ignore_ascii_case(misspelt) {
        true => 0,
        false => strsim::osa_distance(candidate, misspelt),
    };
    candidates
        .into_iter()
        .filter(|&name| name != misspelt && name.len().abs_diff(misspelt.len()) <= tolerance)
        .map(|name| (distance(name), name))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_near_names() {
        let names = ["count", "putchar", "x", "total"];
        assert_eq!(nearest("cuont", names), Some("count"));
        assert_eq!(nearest("putchr", names), Some("putchar"));
        assert_eq!(nearest("TOTAL", names), Some("total"));
        assert_eq!(nearest("y", names), None);
        assert_eq!(nearest("length", names), None);
    }

    #[test]
    fn a_tie_does_not_depend_on_order() {
        assert_eq!(nearest("item", ["item2", "item1"]), nearest("item", ["item1", "item2"]));
    }
}
