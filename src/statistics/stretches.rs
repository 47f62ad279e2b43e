//! Sums over equal stretches of a run whose length is not known, in memory that does not grow with it.

/// A long run has between so many stretches and twice as many.
pub const LEAST_STRETCHES: usize = 16;

#[derive(Default)]
pub struct Stretches<T> {
    /// The last may be short.
    pub sums: Vec<T>,
    /// The samples so far.
    pub count: usize,
    /// The binary logarithm of the samples in a stretch.
    doublings: u32,
}

impl<T: Default> Stretches<T> {
    /// The sum that the next sample belongs to. When there are too many, neighbours are `joined`.
    pub fn next(&mut self, joined: impl Fn(&[T]) -> T) -> &mut T {
        if self.count >> self.doublings == 2 * LEAST_STRETCHES {
            self.sums = self.sums.chunks(2).map(joined).collect();
            self.doublings += 1;
        }
        let index = self.count >> self.doublings;
        self.count += 1;
        self.sums.resize_with(index + 1, T::default);
        &mut self.sums[index]
    }

    /// The sums of the stretches that are full, and the samples in each.
    pub fn full(&self) -> (&[T], usize) {
        (&self.sums[..self.count >> self.doublings], 1 << self.doublings)
    }
}
