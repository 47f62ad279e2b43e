//! The finite curve: the effective curve of size 1, times a factor that closes it off at the reach ℓ,
//!
//! exp(d r²/2) (1 − r²/ℓ²)^(dℓ²/2).
//!
//! It is tabulated in the stretched distance r/(1 − r/ℓ), which runs to infinity and in which the
//! density ends as a smooth power. Integrals are over the logarithm of that.

use peroxide::numerical::integral::gauss_legendre_quadrature;

use super::tables::{Law, SMALLEST, Tables};
use crate::statistics::root;
use crate::theory::curve::mellin::UNDERFLOW_DEPTH;
use crate::{Error, Result};

/// R_rms/ℓ stays under √½ in the plane however short the reach, so this is near the end of what exists.
pub(crate) const LARGEST_EXTENSION: f64 = 0.68;

/// Ten nodes integrate to rounding over a panel that is this wide at most, and over which the integrand changes by e³.
const NODES: usize = 10;
const WIDEST: f64 = 0.35;
const MOST_CHANGE: f64 = 3.0;
/// A share exp(−37) is below the rounding of a double.
const NEGLIGIBLE: f64 = 37.0;
/// Beyond this depth the integrand itself is the logarithm of its tail, to nine digits.
const ASYMPTOTIC_DEPTH: f64 = 1e11;

/// The logarithm of the factor at r, given y = r/ℓ and log(1 − y²).
pub(crate) fn ln_factor(dimension: f64, r: f64, y: f64, ln_room: f64) -> f64 {
    dimension / 2.0 * r * r * if y * y == 0.0 { 0.0 } else { 1.0 + ln_room / (y * y) }
}

fn ln_sum(a: f64, b: f64) -> f64 {
    if a.min(b) == f64::NEG_INFINITY { a.max(b) } else { a.max(b) + (-(a - b).abs()).exp().ln_1p() }
}

/// The curve before it is normalized and scaled, as a density in u, the logarithm of the stretched distance.
#[derive(Debug)]
struct Closed {
    effective: Tables,
    dimension: f64,
    inverse_reach: f64,
}

impl Closed {
    fn distance(&self, u: f64) -> f64 {
        ((-u).exp() + self.inverse_reach).recip()
    }

    fn ln_density(&self, u: f64) -> f64 {
        let (r, ln_slack) = (self.distance(u), -(u.exp() * self.inverse_reach).ln_1p());
        let y = r * self.inverse_reach;
        let ln_room = if y < 0.5 { (-y * y).ln_1p() } else { y.ln_1p() + ln_slack };
        self.effective.ln_density(r) + ln_factor(self.dimension, r, y, ln_room) + u + 2.0 * ln_slack
    }

    fn slope(&self, u: f64) -> f64 {
        const STEP: f64 = 1e-4;
        (self.ln_density(u + STEP) - self.ln_density(u)) / STEP
    }

    fn next_edge(&self, u: f64) -> f64 {
        u + (MOST_CHANGE / self.slope(u).abs()).min(WIDEST)
    }

    /// From [`SMALLEST`] to this depth, or to where no double lies nearer to the reach.
    fn edges(&self, depth: f64) -> Vec<f64> {
        let last = f64::from(f64::MANTISSA_DIGITS + 2) * std::f64::consts::LN_2 - self.inverse_reach.ln();
        let goes_on = |u: f64| u < 0.0 || (u < last && self.ln_density(u) > -depth);
        std::iter::successors(Some(SMALLEST.ln()), |&u| goes_on(u).then(|| self.next_edge(u))).collect()
    }

    /// log ∫ rˢ over one panel.
    fn ln_panel(&self, low: f64, high: f64, s: f64) -> f64 {
        let ln_integrand =
            |u: f64| self.ln_density(u) + if s == 0.0 { 0.0 } else { s * self.distance(u).ln() };
        let scale = ln_integrand(low);
        scale + gauss_legendre_quadrature(|u| (ln_integrand(u) - scale).exp(), NODES, (low, high)).ln()
    }

    /// The logarithm of all that lies below a small u, where the factor is 1 to twelve digits.
    fn ln_start(&self, u: f64) -> f64 {
        self.effective.ln_below(self.distance(u))
    }

    /// The logarithm of all that lies above a u past the peak.
    fn ln_tail(&self, mut u: f64) -> f64 {
        let (at_start, mut total) = (self.ln_density(u), f64::NEG_INFINITY);
        if at_start < -ASYMPTOTIC_DEPTH {
            return at_start;
        }
        while self.ln_density(u) > at_start - NEGLIGIBLE {
            let next = self.next_edge(u);
            (total, u) = (ln_sum(total, self.ln_panel(u, next, 0.0)), next);
        }
        total
    }

    /// log ∫ rˢ between the first edge and the last.
    fn ln_integral(&self, edges: &[f64], s: f64) -> f64 {
        edges.windows(2).map(|pair| self.ln_panel(pair[0], pair[1], s)).fold(f64::NEG_INFINITY, ln_sum)
    }

    fn rms(&self) -> f64 {
        let edges = self.edges(NEGLIGIBLE);
        ((self.ln_integral(&edges, 2.0) - ln_sum(self.ln_start(edges[0]), self.ln_integral(&edges, 0.0)))
            / 2.0)
            .exp()
    }
}

/// The same with R_rms = 1.
#[derive(Debug)]
pub(super) struct Finite {
    closed: Closed,
    ln_rms: f64,
    ln_norm: f64,
    edges: Vec<f64>,
    /// The logarithms of what lies below and above each edge.
    below: Vec<f64>,
    above: Vec<f64>,
}

impl Finite {
    pub fn new(effective: Tables, dimension: f64, extension: f64) -> Result<Self> {
        // The factor only shrinks the chain, and within the range of extensions by less than this.
        const MOST_SHRINKING: f64 = 8.0;
        let closed = std::cell::RefCell::new(Closed { effective, dimension, inverse_reach: extension });
        let excess = |ratio: f64| {
            closed.borrow_mut().inverse_reach = ratio * extension;
            ratio * closed.borrow().rms() - 1.0
        };
        let ratio = root([0.9, MOST_SHRINKING], excess)
            .ok_or_else(|| Error::Failed("no reach gives this extension".into()))?;
        let closed = Closed { inverse_reach: ratio * extension, ..closed.into_inner() };

        let edges = closed.edges(UNDERFLOW_DEPTH);
        let panels: Vec<f64> = edges.windows(2).map(|pair| closed.ln_panel(pair[0], pair[1], 0.0)).collect();
        let (mut below, mut above) =
            (vec![closed.ln_start(edges[0])], vec![closed.ln_tail(edges[panels.len()])]);
        for (index, (&rising, &falling)) in panels.iter().zip(panels.iter().rev()).enumerate() {
            below.push(ln_sum(below[index], rising));
            above.push(ln_sum(above[index], falling));
        }
        above.reverse();
        Ok(Self { closed, ln_rms: -ratio.ln(), ln_norm: ln_sum(below[0], above[0]), edges, below, above })
    }

    /// u at this stretched distance, and the number of edges below it.
    fn place(&self, stretched: f64) -> (f64, usize) {
        let u = stretched.ln() + self.ln_rms;
        (u, self.edges.partition_point(|&edge| edge < u))
    }
}

impl Law for Finite {
    fn origin_power(&self) -> f64 {
        self.closed.effective.law.origin_power()
    }

    fn end(&self) -> f64 {
        (self.edges[self.edges.len() - 1] - self.ln_rms).exp()
    }

    fn where_slope_is(&self, slope: f64) -> f64 {
        // A power never gets steep, and then the table may as well stop where nothing is left.
        let is_past = |&(&u, &above): &(&f64, &f64)| -self.closed.slope(u) > slope || above < -NEGLIGIBLE;
        self.edges.iter().zip(&self.above).find(is_past).map_or(self.end(), |(u, _)| (u - self.ln_rms).exp())
    }

    fn ln_moment(&self, s: f64) -> f64 {
        // A negative power needs the origin. Below these further panels the density is a pure power.
        let further =
            (1..=(NEGLIGIBLE / WIDEST) as u32).rev().map(|panel| self.edges[0] - WIDEST * f64::from(panel));
        let edges: Vec<f64> = further.chain(self.edges.iter().copied()).collect();
        let start = self.closed.ln_density(edges[0]) + s * edges[0] - (self.origin_power() + s).ln();
        ln_sum(start, self.closed.ln_integral(&edges, s)) - self.ln_norm - s * self.ln_rms
    }

    fn ln_density(&self, stretched: f64) -> f64 {
        self.closed.ln_density(stretched.ln() + self.ln_rms) - stretched.ln() - self.ln_norm
    }

    fn ln_below(&self, stretched: f64) -> f64 {
        match self.place(stretched) {
            (u, 0) => self.closed.ln_start(u) - self.ln_norm,
            (_, count) if count == self.edges.len() => (-self.ln_above(stretched).exp()).ln_1p(),
            (u, count) => {
                ln_sum(self.below[count - 1], self.closed.ln_panel(self.edges[count - 1], u, 0.0))
                    - self.ln_norm
            }
        }
    }

    fn ln_above(&self, stretched: f64) -> f64 {
        match self.place(stretched) {
            _ if stretched < 0.5 => (-self.ln_below(stretched).exp()).ln_1p(),
            (u, count) if count == self.edges.len() => self.closed.ln_tail(u) - self.ln_norm,
            (u, count) => {
                ln_sum(self.above[count], self.closed.ln_panel(u, self.edges[count], 0.0)) - self.ln_norm
            }
        }
    }
}
