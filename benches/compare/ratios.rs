//! Tables that set minicc beside gcc -O2 and clang -O2, program by program.

use crate::measure::geometric_mean;
use crate::project::clang;
use crate::table::Table;

pub fn peers() -> Vec<&'static str> {
    [Some("gcc"), clang()].into_iter().flatten().collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    RunTime,
    CodeSize,
    CompileTime,
}

impl Quantity {
    /// Each row has a program's name, and minicc's figure followed by each peer's.
    pub fn print(self, set: &str, peers: &[&str], rows: impl Iterator<Item = (String, Vec<f64>)>) {
        let (title, unit, decimals) = match self {
            Self::RunTime => ("CPU time", "s", 3),
            Self::CodeSize => ("Code size", "KiB", 0),
            Self::CompileTime => ("Wall time from source to object", "s", 3),
        };
        // A small fraction is harder to read than its inverse.
        let is_speed_up = self == Self::CompileTime;
        let mut headings = vec!["Program".to_owned(), format!("minicc ({unit})")];
        headings.extend(peers.iter().map(|peer| format!("{peer} ({unit})")));
        headings.extend(peers.iter().map(|peer| {
            if is_speed_up { format!("{peer} / minicc") } else { format!("minicc / {peer}") }
        }));
        let table = Table::begin(&format!("{title} at -O2: {set}"), &headings);

        let mut ratios = vec![Vec::new(); peers.len()];
        for (name, figures) in rows {
            let mut cells: Vec<_> =
                figures.iter().map(|figure| format!("{figure:.decimals$}")).collect();
            for (ratios, theirs) in ratios.iter_mut().zip(&figures[1..]) {
                let ratio = if is_speed_up { theirs / figures[0] } else { figures[0] / theirs };
                ratios.push(ratio);
                cells.push(format!("{ratio:.2}"));
            }
            table.row(&name, cells);
        }

        let summary = |name, figure: &dyn Fn(&[f64]) -> f64| {
            let figures = ratios.iter().map(|ratios| format!("{:.2}", figure(ratios)));
            table.row(name, vec![String::new(); 1 + peers.len()].into_iter().chain(figures));
        };
        let worse = if is_speed_up { f64::min } else { f64::max };
        summary("**geometric mean**", &geometric_mean);
        summary("**worst**", &|ratios| ratios.iter().copied().reduce(worse).unwrap());
    }
}
