//! A backward analysis of what must be equal at each point, for every later read to be right.

use index_vec::index_vec;
use smallvec::SmallVec;

use super::holders::{Holder, Holders, Side, Term};
use super::steps::{Step, Steps};
use crate::base::graph::dataflow::{Analysis, Direction, solve};
use crate::base::graph::{Block, ENTRY, Flow};
use crate::base::ir::Width;
use crate::inspect::verify::flaw::{Locate, Verdict, require};
use crate::inspect::verify::shared_sets::{EMPTY, Set, SharedSets};

pub fn prove(steps: &Steps, holders: &Holders, flow: &Flow) -> Verdict {
    let sets = SharedSets::new();
    let mut prover = Prover { steps, holders, sets, needed: EMPTY, verdict: Ok(()) };
    let nothing = index_vec![EMPTY; flow.block_count()];
    let at_end = solve(&mut prover, flow, &flow.reverse_postorder, nothing);
    prover.transfer(ENTRY, &at_end[ENTRY]);
    std::mem::replace(&mut prover.verdict, Ok(()))?;
    prover.settle_at_entry().at(ENTRY, 0)
}

/// Two holders must agree in this many bits. One is from each side, or is a constant.
#[derive(Clone, Copy)]
struct Equation {
    holder: Holder,
    partner: Holder,
    width: Width,
}

impl Equation {
    /// The bits of a key below those of the holder.
    const TAIL: u32 = 32;

    /// The keys of one holder's equations are neighbours.
    fn key(self) -> u64 {
        let tail = self.partner.raw() << 2 | self.width as u32;
        u64::from(self.holder.raw()) << Self::TAIL | u64::from(tail)
    }

    fn from_key(key: u64) -> Equation {
        Equation {
            holder: Holder::from_raw((key >> Self::TAIL) as u32),
            partner: Holder::from_raw(key as u32 >> 2),
            width: [Width::W32, Width::W64, Width::W128][key as usize & 3],
        }
    }

    fn both_ways(self) -> [Equation; 2] {
        [self, Equation { holder: self.partner, partner: self.holder, ..self }]
    }
}

struct Prover<'a> {
    steps: &'a Steps,
    holders: &'a Holders<'a>,
    sets: SharedSets,
    /// The equations at the current point, each both ways round.
    needed: Set,
    /// The first refutation.
    verdict: Verdict,
}

impl Analysis for Prover<'_> {
    type Fact = Set;
    const DIRECTION: Direction = Direction::Backward;

    fn transfer(&mut self, block: Block, &at_end: &Set) -> Set {
        self.sets.freeze();
        self.needed = at_end;
        if self.verdict.is_ok() {
            let mut steps = self.steps[block].iter().rev();
            self.verdict = steps.try_for_each(|&(step, line)| self.undo(step).at(block, line));
        }
        self.needed
    }

    fn merge(&mut self, known: &mut Set, &arriving: &Set) -> bool {
        self.verdict.is_ok() && self.sets.merge(known, arriving)
    }
}

impl Prover<'_> {
    /// Turns what is needed after the step into what is needed before it.
    fn undo(&mut self, step: Step) -> Verdict {
        let name = |holder| self.holders.name(holder);
        match step {
            Step::Read([holder, partner], width) => {
                self.need(Equation { holder, partner, width })?
            }
            Step::Write([variable, location]) => {
                for Equation { partner, .. } in self.take(variable) {
                    require!(
                        partner == location,
                        "this puts {} in {}, but it is later taken from {}",
                        name(variable),
                        name(location),
                        name(partner)
                    );
                }
                self.undo(Step::Destroy(location))?;
            }
            Step::Destroy(location) => {
                let lost = self.take(location);
                require!(
                    lost.is_empty(),
                    "this overwrites {}, which must still hold {}",
                    name(location),
                    name(lost[0].partner)
                );
            }
            Step::Move { side, from, to, width: carried } => {
                for Equation { partner, width, .. } in self.take(to) {
                    // If the program itself moves only 32 bits, the others do not matter.
                    if width > carried && side == Side::After {
                        require!(
                            self.holders.is_in_memory(to),
                            "this moves {} bits, but {} must hold all {} of {}",
                            carried.bits(),
                            name(to),
                            width.bits(),
                            name(partner)
                        );
                        // A store leaves the upper half of its slot as it was.
                        self.need(Equation { holder: to, partner, width })?;
                    }
                    self.need(Equation { holder: from, partner, width: width.min(carried) })?;
                }
            }
        }
        Ok(())
    }

    fn need(&mut self, equation: Equation) -> Verdict {
        let (Equation { holder, partner, width }, holders) = (equation, self.holders);
        if let [Term::Constant(one), Term::Constant(other)] =
            [holder, partner].map(|holder| holders.term(holder))
        {
            let name = |holder| holders.name(holder);
            require!(one.equals(other, width), "{} is taken for {}", name(holder), name(partner));
            return Ok(());
        }
        for equation in equation.both_ways() {
            self.needed = self.sets.insert(self.needed, equation.key());
        }
        Ok(())
    }

    /// Removes and gives the equations that mention the holder.
    fn take(&mut self, holder: Holder) -> SmallVec<[Equation; 4]> {
        let sample = Equation { holder, partner: holder, width: Width::W64 }.key();
        let mut taken = SmallVec::new();
        while let Some(key) = self.sets.first_like(self.needed, sample, Equation::TAIL) {
            for equation in Equation::from_key(key).both_ways() {
                self.needed = self.sets.remove(self.needed, equation.key());
            }
            taken.push(Equation::from_key(key));
        }
        taken
    }

    /// All that is known at the entry is that both versions have the same caller.
    fn settle_at_entry(&mut self) -> Verdict {
        let holders = self.holders;
        while let Some(key) = self.sets.first(self.needed) {
            for Equation { holder, partner, .. } in self.take(Equation::from_key(key).holder) {
                let mut pair = [holder, partner];
                pair.sort_by_key(|&holder| {
                    matches!(holders.term(holder), Term::Home(Side::After, _))
                });
                let is_given = matches!(
                    pair.map(|holder| holders.term(holder)),
                    [Term::Home(_, one), Term::Home(_, other)] if one == other
                );
                let name = |index: usize| holders.name(pair[index]);
                require!(is_given, "on some path, nothing puts {} in {}", name(0), name(1));
            }
        }
        Ok(())
    }
}
