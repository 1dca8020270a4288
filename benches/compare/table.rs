//! Markdown tables, printed row by row as the figures come in.

/// A table whose first column holds names, and whose others hold figures.
pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    pub fn begin(title: &str, headings: &[impl AsRef<str>]) -> Self {
        let headings: Vec<String> = headings.iter().map(|text| text.as_ref().to_owned()).collect();
        let table = Self { widths: headings[1..].iter().map(|text| text.len().max(7)).collect() };
        println!("\n### {title}\n");
        table.row(&headings[0], headings[1..].to_vec());
        table.row("---", table.widths.iter().map(|width| format!("{:->width$}", ":")));
        table
    }

    pub fn row(&self, name: &str, cells: impl IntoIterator<Item = String>) {
        print!("| {name:30} |");
        for (cell, width) in cells.into_iter().zip(&self.widths) {
            print!(" {cell:>width$} |");
        }
        println!();
    }
}
