//! The functions of the theory, to any number of digits.

use rug::Rational;

use super::Order;
use crate::Result;
use crate::error::require;
use crate::exact::{Scalar, Series};
use crate::named::named;
use crate::precise::{Decimal, Digits, Number, Real, Scaled, refine_each};
use crate::special::{Expansion, counterterm, n1, radial};

named! {
    /// A function that can be evaluated.
    ///
    /// ```
    /// use eedf::precise::Digits;
    /// use eedf::theory::{Function, Options};
    ///
    /// let values = Function::Ftilde2.evaluate(&["1/2".parse()?], &Options::default(), Digits::new(8)?)?;
    /// assert_eq!(values[0].to_string(), "-0.0026409778");
    /// # Ok::<(), eedf::Error>(())
    /// ```
    pub enum Function as "function" {
        G1 = "g1": "g1(x), (A.44)",
        G2 = "g2": "g2(x), (A.47)",
        G3 = "g3": "g3(x), (A.50)",
        N1 = "N1": "N1(x) for x > 0, (A.1)",
        N2 = "N2": "N2(x), (A.6); depends on r",
        N3 = "N3": "N3(x), (A.21); depends on r",
        Counterterm = "Hr": "H_r(t) for t > 0, (A.7); depends on r",
        CountertermMellin = "Hr_hat": "Mellin transform of H_r(t)/t at z, (A.23); depends on r",
        Ftilde1 = "ftilde1": "eps coefficient of the Fourier transform at x = Q^2, (3.13)",
        Ftilde2 = "ftilde2": "eps^2 coefficient of the Fourier transform at x = Q^2, (3.14)",
        Ftilde = "ftilde": "the Fourier transform through eps^2 at x = Q^2; depends on epsilon and the order",
        F1 = "f1": "eps coefficient of f(rho), for rho > 0",
        F2 = "f2": "eps^2 coefficient of f(rho), for rho > 0",
        F = "f": "f(rho) through eps^2, for rho > 0; depends on epsilon and the order",
        Ftilde3 = "ftilde3": "eps^3 coefficient of the Fourier transform at x = Q^2",
        F3 = "f3": "eps^3 coefficient of f(rho), for rho > 0",
    }
}

/// The parameters that some functions take besides their argument.
#[derive(Clone, Debug)]
pub struct Options {
    r: Number,
    epsilon: Number,
    order: Order,
}

impl Default for Options {
    /// r = 1, ε = 1, and the second order.
    fn default() -> Self {
        Self { r: 1.into(), epsilon: 1.into(), order: Order::Second }
    }
}

impl Options {
    /// The parameter r of (A.7), from 1/1000 to 1000, and ε = 4 − d, from 0 to 3.
    ///
    /// # Errors
    /// If a parameter is outside its range.
    pub fn new(r: Number, epsilon: Number) -> Result<Self> {
        require!(r.0 > 0, Invalid, "r must be positive, got {r}");
        require!(
            r.0 <= 1000 && r.0 >= Rational::from((1, 1000)),
            Limit,
            "r must lie between 0.001 and 1000, got {r}"
        );
        require!(
            epsilon.0 >= 0 && epsilon.0 <= 3,
            Invalid,
            "epsilon must lie between 0 and 3, got {epsilon}"
        );
        Ok(Self { r, epsilon, order: Order::Second })
    }

    /// The same with [`Function::F`] and [`Function::Ftilde`] taken to this order.
    pub fn with_order(self, order: Order) -> Self {
        Self { order, ..self }
    }
}

impl Function {
    /// The values at these arguments, each right to one unit in the last place.
    ///
    /// Arguments run from 0 to 10¹² with up to 10,000 digits; for f(ρ), to 30
    /// with up to 1,000 digits. Points share work, so pass them together.
    ///
    /// # Errors
    /// If an argument is outside the function's domain, or the digits are past its limit.
    pub fn evaluate(self, points: &[Number], options: &Options, digits: Digits) -> Result<Vec<Decimal>> {
        let name = self.name();
        let is_radial = matches!(self, Self::F1 | Self::F2 | Self::F3 | Self::F);
        let (largest, most_digits) = if is_radial { (30.0, 1000) } else { (1e12, 10_000) };
        digits.at_most(most_digits, name)?;
        for x in points {
            require!(x.0 >= 0, Invalid, "{name}: the argument must not be negative, got {x}");
            require!(x.0 <= largest, Limit, "{name}: the argument is limited to {largest:e}, got {x}");
        }
        let points: Vec<&Rational> = points.iter().map(|x| &x.0).collect();
        refine_each(&points, digits, |points, bits| self.enclose(points, options, bits))
            .map_err(|error| error.within(name))
    }

    /// The function as Σ cₖ(−x)ᵏ/k!, if it has that form with no ε in it.
    pub(crate) fn expansion(self) -> Result<Option<Expansion>> {
        Ok(Some(match self {
            Self::G1 => Expansion::g1(),
            Self::G2 => Expansion::g2(),
            Self::G3 => Expansion::g3(),
            Self::N2 => Expansion::n2()?,
            Self::N3 => Expansion::n3(),
            Self::Ftilde1 => Expansion::new(Order::Second.coefficient()?.coefficient(1)?),
            Self::Ftilde2 => Expansion::new(Order::Second.coefficient()?.coefficient(2)?),
            Self::Ftilde3 => Expansion::new(Order::Third.coefficient()?.coefficient(3)?),
            _ => return Ok(None),
        }))
    }

    fn enclose(self, points: &[&Rational], options: &Options, bits: u32) -> Result<Vec<Scaled>> {
        let (r, epsilon) = (&options.r.0, Real::exact(options.epsilon.0.clone(), bits));
        let each = |f: &dyn Fn(&Rational) -> Result<Scaled>| points.iter().map(|x| f(x)).collect();
        if let Some(expansion) = self.expansion()? {
            return Ok(expansion.enclose(points, r, bits)?.into_iter().map(Scaled::from).collect());
        }
        match self {
            Self::N1 => each(&|x| Ok(n1::enclose(x, bits)?.into())),
            Self::Counterterm => each(&|t| counterterm::value(r, t, bits)),
            Self::CountertermMellin => each(&|z| counterterm::mellin(r, z, bits)),
            Self::Ftilde if epsilon.is_zero() => {
                each(&|x| Scaled::exponential(Real::integer(1), -Real::exact(x.clone(), bits + 64)))
            }
            Self::Ftilde => {
                let total = options.order.coefficient()?.sum_at(&options.epsilon.0.to_string().parse()?);
                Ok(Expansion::new(total).enclose(points, r, bits)?.into_iter().map(Scaled::from).collect())
            }
            _ => {
                let order = match self {
                    Self::F => options.order,
                    Self::F3 => Order::Third,
                    _ => Order::Second,
                };
                let corrections = order.corrections()?;
                each(&|rho| {
                    require!(*rho != 0, Pole, "rho must be positive: the expansion has logarithms of rho");
                    let series = Series::new(0, radial::enclose(&corrections, rho, bits)?);
                    Ok(Scaled::from(match self {
                        Self::F => series.sum_at(&epsilon),
                        Self::F1 => series.coefficient(1)?,
                        _ => series.coefficient(order as i32)?,
                    }))
                })
            }
        }
    }
}
