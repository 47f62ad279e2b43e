//! For each shape, the chains of all sizes, and the FRET signal of each.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use peroxide::special::function::inc_gamma;

use super::LARGEST_RATIO;
use super::rule::{Abscissa, Node, Rule, Transfer};
use crate::Result;
use crate::theory::distance::finite::ln_factor;
use crate::theory::{Dimension, EndToEnd, Shape, effective, inputs};

/// A row needs up to four open curves, and a table may alternate between a few values of ν_eff.
const MOST_KEPT: usize = 16;
/// An open size of so many reaches gives an extension past the largest, at any ν.
const LARGEST_OPEN_SIZE: f64 = 6.0;

/// A curve whose shape does not depend on its size, at R_rms = 1.
pub(super) struct Open {
    shape: Shape,
    nu: f64,
    gamma: f64,
    curve: EndToEnd,
    rule: Rule,
}

impl Open {
    fn new(shape: Shape) -> Result<Self> {
        let curve = EndToEnd::new(Dimension::Three, shape, 1.0)?;
        let nu = curve.size_exponent;
        let node_at =
            |Abscissa { u, exp_u, .. }| Node { distance: exp_u, weight: (curve.ln_pdf(exp_u) + u).exp() };
        let rule = Rule::new(nu, LARGEST_RATIO.recip(), node_at);
        Ok(Self { shape, nu, gamma: effective::exponents(Dimension::Three, nu).gamma, curve, rule })
    }

    /// The curve of this shape. Making one takes as long as twenty rows, so each thread caches its latest. A shared
    /// cache would need a lock, which a fork could leave held.
    pub fn of(shape: Shape) -> Result<Rc<Self>> {
        thread_local!(static KEPT: RefCell<VecDeque<Rc<Open>>> = RefCell::default());
        KEPT.with_borrow_mut(|kept| {
            let known = kept.iter().position(|open| open.shape == shape).and_then(|place| kept.remove(place));
            let open = known.map_or_else(|| Self::new(shape).map(Rc::new), Ok)?;
            kept.truncate(MOST_KEPT);
            kept.push_front(Rc::clone(&open));
            Ok(open)
        })
    }
}

/// The law R_rms = b·N^ν, which ties the shape of SAW-ν to its size.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub bonds: f64,
    pub prefactor: f64,
}

impl Growth {
    pub fn rms(self, nu: f64) -> f64 {
        self.prefactor * self.bonds.powf(nu)
    }

    fn nu(self, rms: f64) -> f64 {
        (rms / self.prefactor).ln() / self.bonds.ln()
    }
}

/// The shape parameter of the gamma distribution that (r/scale)^δ has in SAW-ν.
fn gamma_order(nu: f64) -> f64 {
    (3.0 + (inputs::SAW_NU_GAMMA - 1.0) / nu) * (1.0 - nu)
}

/// SAW-ν, for an R₀ of `forster` times R_rms or more.
pub(super) fn saw_nu_rule(nu: f64, forster: f64) -> Rule {
    let (order, delta) = (gamma_order(nu), (1.0 - nu).recip());
    let node_at = |Abscissa { u, exp_u, exp_delta_u }| Node {
        distance: exp_u,
        weight: (order * (delta * u - exp_delta_u)).exp(),
    };
    Rule::new(nu, forster, node_at)
}

/// R_g over R_rms, if each part of the chain scales like the whole, as the codes for SAW-ν assume.
pub(super) fn gyration_ratio(nu: f64, gamma: f64) -> f64 {
    (gamma * (gamma + 1.0) / (2.0 * (gamma + 2.0 * nu) * (gamma + 2.0 * nu + 1.0))).sqrt()
}

pub(super) enum Family {
    Open(Rc<Open>),
    SawNu(Growth),
    /// The finite curve. Its parameter is the size of the open curve, which the reach then shrinks.
    Finite {
        open: Rc<Open>,
        reach: f64,
    },
}

/// One chain of a family, between dyes.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub rms: f64,
    pub nu: f64,
    gamma: f64,
    pub transfer: Transfer,
}

impl Member {
    pub fn gyration(&self) -> f64 {
        self.rms * gyration_ratio(self.nu, self.gamma)
    }
}

impl Family {
    /// The logarithms of the smallest and largest size.
    pub fn bounds(&self, forster: f64) -> [f64; 2] {
        let sizes = match self {
            Self::Open(_) => [forster / LARGEST_RATIO, forster * LARGEST_RATIO],
            Self::SawNu(growth) => Shape::SAW_NU_RANGE.map(|nu| growth.rms(nu)),
            Self::Finite { reach, .. } => [forster / LARGEST_RATIO / 2.0, LARGEST_OPEN_SIZE * reach],
        };
        sizes.map(f64::ln)
    }

    pub fn member(&self, ln_size: f64, forster: f64) -> Member {
        let size = ln_size.exp();
        match self {
            Self::Open(open) => Member {
                rms: size,
                nu: open.nu,
                gamma: open.gamma,
                transfer: open.rule.transfer(forster / size),
            },
            Self::SawNu(growth) => {
                let nu = growth.nu(size);
                let rule = saw_nu_rule(nu, forster / size);
                Member {
                    rms: size,
                    nu,
                    gamma: inputs::SAW_NU_GAMMA,
                    transfer: rule.transfer(forster * rule.rms / size),
                }
            }
            Self::Finite { open, reach } => {
                // With r⁻² = e⁻²ᵘ + ℓ⁻², the reach lies at infinity. The unit is near the smaller of the two lengths.
                let unit = size * reach / size.hypot(*reach);
                let (per_size, per_reach) = (unit / size, unit / reach);
                let node_at = |Abscissa { exp_u: stretched, .. }| {
                    let excess = (stretched * per_reach).powi(2);
                    let (r, ln_room) = (stretched / (1.0 + excess).sqrt(), -excess.ln_1p());
                    let ln_density = open.curve.ln_pdf(r * per_size)
                        + ln_factor(3.0, r * per_size, r * per_reach, ln_room);
                    Node { distance: r, weight: r * (ln_density + ln_room).exp() }
                };
                let rule = Rule::new(open.nu, forster / unit, node_at);
                Member {
                    rms: rule.rms * unit,
                    nu: open.nu,
                    gamma: open.gamma,
                    transfer: rule.transfer(forster / unit),
                }
            }
        }
    }

    pub fn shape(&self, member: &Member) -> Shape {
        match self {
            Self::Open(open) => open.shape,
            Self::SawNu(_) => Shape::SawNu(member.nu),
            Self::Finite { reach, .. } => Shape::Finite { nu: member.nu, extension: member.rms / reach },
        }
    }

    /// The probability of a distance beyond the chain's length.
    pub fn beyond(&self, member: &Member, length: f64) -> f64 {
        /// The gamma distributions here have nothing beyond this.
        const FAR: f64 = 100.0;
        match self {
            Self::Open(open) => open.curve.sf(length / member.rms),
            Self::SawNu(_) => {
                let (order, per_delta) = (gamma_order(member.nu), 1.0 - member.nu);
                let ln_rms = (libm::lgamma(order + 2.0 * per_delta) - libm::lgamma(order)) / 2.0;
                1.0 - inc_gamma(order, (((length / member.rms).ln() + ln_rms) / per_delta).exp().min(FAR))
            }
            Self::Finite { .. } => 0.0,
        }
    }
}
