//! Running totals whose error does not grow with the number of terms.

/// Knuth's two-sum: the rounding of each addition is kept and added back.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, term: f64) {
        let total = self.rounded + term;
        let taken = total - self.rounded;
        self.lost += (self.rounded - (total - taken)) + (term - taken);
        self.rounded = total;
    }

    #[inline]
    pub fn value(&self) -> f64 {
        self.rounded + self.lost
    }
}
