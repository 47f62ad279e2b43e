//! The times in a file of weights, by which its rows are matched with those of the samples.

/// Times that are printed to six digits agree within this share.
const SAME: f64 = 2e-6;

/// The time of each row. Equal steps, which nearly every file has, take no memory.
#[derive(Debug, Default)]
pub struct Times {
    /// The name of their column.
    pub name: String,
    count: usize,
    start: f64,
    step: f64,
    /// Every time, if they do not rise in equal steps.
    listed: Vec<f64>,
    /// The rows in the order of their listed times, if no time occurs twice.
    by_time: Vec<u32>,
}

fn are_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME * a.abs().max(b.abs())
}

impl Times {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    fn at(&self, row: usize) -> f64 {
        self.listed.get(row).copied().unwrap_or(self.start + self.step * row as f64)
    }

    pub fn push(&mut self, time: f64) {
        match self.count {
            0 => self.start = time,
            1 => self.step = time - self.start,
            _ => {}
        }
        let is_due =
            self.count == 0 || (self.step > 0.0 && (time - self.at(self.count)).abs() < 1e-3 * self.step);
        if !self.listed.is_empty() || !is_due {
            let earlier: Vec<f64> = (self.listed.len()..self.count).map(|row| self.at(row)).collect();
            self.listed.extend(earlier.into_iter().chain([time]));
        }
        self.count += 1;
    }

    /// Prepares the search, once every time has been pushed.
    pub fn finish(mut self) -> Self {
        let mut rows: Vec<u32> = (0..self.listed.len() as u32).collect();
        rows.sort_by(|&a, &b| self.listed[a as usize].total_cmp(&self.listed[b as usize]));
        if rows.windows(2).all(|pair| self.listed[pair[0] as usize] < self.listed[pair[1] as usize]) {
            self.by_time = rows;
        }
        self
    }

    /// Whether the rows are listed in an order other than that of time, though each has a time of its own.
    pub fn are_shuffled(&self) -> bool {
        !self.by_time.is_sorted()
    }

    /// The row with this time. If several have it, that must be the row at this `place`.
    pub fn row_of(&self, time: f64, place: usize) -> Option<usize> {
        let distance = |row: &usize| (self.at(*row) - time).abs();
        let row = if self.listed.is_empty() {
            ((time - self.start) / self.step).round() as usize
        } else {
            let next = self.by_time.partition_point(|&row| self.listed[row as usize] < time);
            let near = self.by_time.iter().skip(next.saturating_sub(1)).take(2).map(|&row| row as usize);
            near.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(place)
        };
        let is_on_a_step = self.listed.is_empty() && distance(&row) < 1e-3 * self.step;
        (row < self.count && (is_on_a_step || are_same(self.at(row), time))).then_some(row)
    }
}
