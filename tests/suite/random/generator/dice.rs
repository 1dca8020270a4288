//! Random choices, with a taste for the numbers at which compilers go wrong.

use super::integer::Range;

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.0.usize(..100) < percent
    }

    /// A number from `low` to `high`, both included.
    pub fn roll(&mut self, low: usize, high: usize) -> usize {
        self.0.usize(low..=high)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.0.usize(..items.len())].clone()
    }

    pub fn pick_from<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        self.0.choice(items.into_iter().collect::<Vec<_>>())
    }

    pub fn weighted<T: Copy>(&mut self, items: &[(usize, T)]) -> T {
        let ticket = self.0.usize(..items.iter().map(|item| item.0).sum::<usize>());
        let mut passed = 0;
        let winner = items.iter().find(|item| {
            passed += item.0;
            ticket < passed
        });
        winner.unwrap().1
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.0.shuffle(items);
    }

    pub fn uniform(&mut self, range: Range) -> i128 {
        self.0.i128(range.low..=range.high)
    }

    /// Mostly a small number, or one beside a power of two or an end of the range.
    pub fn number(&mut self, range: Range) -> i128 {
        let sign = self.pick(&[1, 1, -1]);
        let number = match self.roll(0, 11) {
            0..=4 => sign * self.0.i128(0..=12),
            5 => sign * self.pick(&[10, 15, 24, 45, 60, 100, 641, 1000, 10_007, 1_000_000_007]),
            6 => sign * (1 << self.roll(1, 63)) + self.pick(&[-1, 0, 0, 1]),
            7 => sign * (1 << self.pick(&[7, 8, 15, 16, 31, 32, 63])) + self.0.i128(-1..=1),
            8 => self.pick(&[range.low, range.low + 1, range.high - 1, range.high]),
            9 => sign * self.0.i128(0..=300),
            _ => return self.uniform(range),
        };
        [number, -number].into_iter().find(|&n| range.has(n)).unwrap_or_else(|| self.uniform(range))
    }
}
