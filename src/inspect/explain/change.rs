//! The difference between two listings. The page stores these rather than every listing.

use imara_diff::{Algorithm, Diff, InternedInput};
use serde::Serialize;

use super::code::{Code, Line};
use super::source::Row;

#[derive(Default, Serialize)]
pub struct Change {
    /// Each has the index of an old line, how many lines go from there, and the lines that come.
    hunks: Vec<(u32, u32, Code)>,
    /// The new index and row of each line that kept its text, but now comes from another row.
    moved: Vec<(usize, Row)>,
}

impl Change {
    pub fn new(old: &[Line], new: &[Line]) -> Change {
        let mut input = InternedInput::default();
        input.update_before(old.iter().map(|line| line.text.as_str()));
        input.update_after(new.iter().map(|line| line.text.as_str()));
        let diff = Diff::compute(Algorithm::Myers, &input);
        let hunks = diff.hunks().map(|hunk| {
            let added = &new[hunk.after.start as usize..hunk.after.end as usize];
            (hunk.before.start, hunk.before.len() as u32, added.to_vec())
        });
        let kept_old = (0..old.len()).filter(|&index| !diff.is_removed(index as u32));
        let kept_new = (0..new.len()).filter(|&index| !diff.is_added(index as u32));
        let moved = kept_old.zip(kept_new).filter(|&(from, to)| old[from].row != new[to].row);
        Change { hunks: hunks.collect(), moved: moved.map(|(_, to)| (to, new[to].row)).collect() }
    }

    /// The rows that the change brings into the listing.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        let added = self.hunks.iter().flat_map(|(_, _, lines)| lines).map(|line| line.row);
        added.chain(self.moved.iter().map(|&(_, row)| row))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn random_code(random: &mut Rng) -> Code {
        let length = random.usize(..20);
        let line = |_| Line {
            text: random.char('a'..='f').to_string(),
            row: random.u32(..3),
            targets: Vec::new(),
        };
        (0..length).map(line).collect()
    }

    #[test]
    fn leads_from_the_old_listing_to_the_new() {
        for seed in 0..1000 {
            let random = &mut Rng::with_seed(seed);
            let (mut code, new) = (random_code(random), random_code(random));
            let Change { hunks, moved } = Change::new(&code, &new);
            for (start, count, lines) in hunks.into_iter().rev() {
                code.splice(start as usize..(start + count) as usize, lines);
            }
            moved.into_iter().for_each(|(index, row)| code[index].row = row);
            assert_eq!(code, new, "seed {seed}");
        }
    }
}
