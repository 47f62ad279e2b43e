//! Means over the distance r, by the trapezoidal rule in u = log r.
//!
//! Its error falls like exp(−2π·clearance/step), where the clearance is the width of the strip in which the integrand
//! is analytic and decays (Trefethen and Weideman, SIAM Review 56 (2014) 385). So a hundred nodes give eleven digits.

/// The efficiency has poles π/6 from the axis, which leaves an error of exp(−33) at this step.
const LONGEST_STEP: f64 = 0.1;
/// A tail exp(−r^δ) decays only within π/2δ of the axis. This step times 1/δ = 1 − ν does as well there.
const STEP_FOR_THE_TAIL: f64 = 0.22;
/// Below this share of both the size and R₀, the density is a pure power and the efficiency is 1, to 10⁻¹¹ of a mean.
const CORE: f64 = 3e-3;
const NEGLIGIBLE: f64 = 1e-13;

/// A point of the rule. Its exponentials come cheaply, as running products.
#[derive(Clone, Copy)]
pub(super) struct Abscissa {
    pub u: f64,
    pub exp_u: f64,
    /// exp(δu), which sets the tail.
    pub exp_delta_u: f64,
}

/// A distance, and the density of u there in any normalization.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub distance: f64,
    pub weight: f64,
}

/// A distribution of distances, as nodes whose weights add up to 1.
pub(super) struct Rule {
    nodes: Vec<Node>,
    pub rms: f64,
}

/// The FRET signal of a chain.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    pub efficiency: f64,
    /// 1 − ⟨E⟩, which keeps its digits where ⟨E⟩ is near 1.
    pub complement: f64,
    pub variance: f64,
    /// A donor at the efficiency E lives 1 − E as long, and gives 1 − E as many photons: ⟨(1 − E)²⟩/⟨1 − E⟩.
    pub lifetime: f64,
}

impl Rule {
    /// The rule for a density that peaks near u = 0 and r = 1, and has the tail of this ν. It holds for an R₀ of
    /// `forster` or more.
    pub fn new(nu: f64, forster: f64, node_at: impl Fn(Abscissa) -> Node) -> Self {
        const ORIGIN: Abscissa = Abscissa { u: 0.0, exp_u: 1.0, exp_delta_u: 1.0 };
        let step = (STEP_FOR_THE_TAIL * (1.0 - nu)).min(LONGEST_STEP);
        let along = |direction: f64| {
            let (rise, node_at) = (direction * step, &node_at);
            let (factor, tail_factor) = (rise.exp(), (rise / (1.0 - nu)).exp());
            (1..).scan(ORIGIN, move |at, index| {
                at.u = rise * f64::from(index);
                at.exp_u *= factor;
                at.exp_delta_u *= tail_factor;
                Some(node_at(*at))
            })
        };
        let mut nodes = Vec::with_capacity(128);
        nodes.push(node_at(ORIGIN));
        // Where the chain is small against R₀, the variance weighs each distance by r¹².
        let least = NEGLIGIBLE * nodes[0].weight;
        nodes.extend(along(1.0).take_while(|node| node.weight * node.distance.max(1.0).powi(12) > least));
        nodes.extend(along(-1.0).take_while(|node| node.distance > CORE * forster.min(1.0)));
        // Further down the weights form a geometric series.
        if let [.., before, last] = nodes[..] {
            nodes.push(Node {
                distance: 0.0,
                weight: last.weight * last.weight / (before.weight - last.weight),
            });
        }
        let per_total = nodes.iter().map(|node| node.weight).sum::<f64>().recip();
        nodes.iter_mut().for_each(|node| node.weight *= per_total);
        Self { rms: nodes.iter().map(|node| node.weight * node.distance.powi(2)).sum::<f64>().sqrt(), nodes }
    }

    /// The mean efficiency alone.
    pub fn efficiency(&self, forster: f64) -> f64 {
        let per_forster = forster.recip();
        self.nodes.iter().map(|node| node.weight / (1.0 + (node.distance * per_forster).powi(6))).sum()
    }

    /// The FRET signal for this R₀, in the unit of the nodes.
    pub fn transfer(&self, forster: f64) -> Transfer {
        let per_forster = forster.recip();
        let (mut efficiency, mut complement, mut efficiency_square, mut complement_square) =
            (0.0, 0.0, 0.0, 0.0);
        for &Node { distance, weight } in &self.nodes {
            let odds = (distance * per_forster).powi(6);
            let transferred = (1.0 + odds).recip();
            let kept = odds * transferred;
            efficiency += weight * transferred;
            complement += weight * kept;
            efficiency_square += weight * transferred * transferred;
            complement_square += weight * kept * kept;
        }
        // The variance is taken from whichever of E and 1 − E is smaller, to limit cancellation.
        let variance = match efficiency {
            ..0.5 => efficiency_square - efficiency * efficiency,
            _ => complement_square - complement * complement,
        };
        Transfer { efficiency, complement, variance, lifetime: complement_square / complement }
    }
}
