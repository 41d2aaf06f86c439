//! Results as Markdown tables.

pub struct Table<const COLUMNS: usize> {
    title: String,
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(title: &str, headings: [&str; COLUMNS]) -> Self {
        Self {
            title: title.to_owned(),
            rows: vec![headings.map(str::to_owned), ["---"; COLUMNS].map(str::to_owned)],
        }
    }

    pub fn row(&mut self, cells: [String; COLUMNS]) {
        self.rows.push(cells);
    }

    pub fn print(&self) {
        println!("\n{}\n", self.title);
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        };
        for row in &self.rows {
            let cells: Vec<_> = row
                .iter()
                .enumerate()
                .map(|(column, cell)| format!("{cell:0$}", width(column)))
                .collect();
            println!("| {} |", cells.join(" | "));
        }
    }
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
