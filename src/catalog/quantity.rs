//! The constants by name, and the route to each.

use crate::exact::{Exact, Scalar, Symbol};
use crate::named::named;
use crate::special::moments;
use crate::theory::Parameters;
use crate::theory::spectral::Spectrum;
use crate::{Error, Result};

named! {
    /// A constant of the theory.
    pub enum Quantity as "constant" {
        L = "L": "Dirichlet's L_-3(2) = 1 - 1/2^2 + 1/4^2 - 1/5^2 + ...; not in the paper",
        A = "A": "the integral (A.43)",
        B2Hat = "b2_hat": "eps^2 coefficient of b2, (3.17)",
        BesselMoment2 = "m2": "integral of t^4 K1(t)^3, as in (3.17)",
        BesselMoment3 = "m3": "integral of t^6 K1(t)^3, the next such moment",
        Nu = "nu": "size exponent, R ~ N^nu; before (2.21)",
        Gamma = "gamma": "entropic exponent; before (2.21)",
        Eta = "eta": "anomalous dimension, (4.9)",
        Alpha = "alpha": "specific-heat exponent, (4.10)",
        Theta = "theta": "power of rho at small rho, (2.12)",
        Delta = "delta": "power in the exponential tail, (2.9)",
        Sigma = "sigma": "power of rho at large rho, (2.10)",
        SigmaWall = "sigma_w": "sigma of the wall-to-wall distribution, (2.28)",
        Kappa = "kappa": "Gamma(gamma + 2 nu)/Gamma(gamma), as in (4.32)",
        SphereArea = "S_d": "area of the unit sphere, (2.7)",
        Mass = "S_M": "pole of the two-point function, (4.17)",
        InverseResidue = "S_Z": "inverse residue at the pole of the two-point function, (4.18)",
        B2 = "b2": "Q^4 term of the inverse two-point function, (4.5)",
        PoleAmplitude = "A_star": "amplitude of the two-point function's tail, (4.19)",
        AnsatzDecay = "D_ph": "decay constant of the ansatz, (2.17)",
        AnsatzAmplitude = "f_ph": "amplitude of the ansatz, (2.18)",
        AnsatzOrigin = "f0_ph": "the ansatz's f0, f_ph 2^theta, (2.16)",
        TailDecay = "D": "decay constant of the tail, (4.32)",
        TailAmplitude = "f_inf": "amplitude of the tail, (4.33)",
        WallAmplitude = "f_w_inf": "amplitude of the wall-to-wall tail, (4.58)",
        DecayRatio = "D_over_D_ph": "D over that of the ansatz, (4.46)",
        AmplitudeRatio = "f_inf_over_f_ph": "f_inf over that of the ansatz, (4.47)",
        FourierOverOrigin = "ftilde_inf_over_f0": "ratio of amplitudes, (2.15)",
        FourierOverD1 = "ftilde_inf_over_D1": "ratio of amplitudes, (4.25)",
        OriginOverD1 = "f0_over_D1": "ratio of amplitudes, (4.30)",
        M4 = "M4": "<R^4>/<R^2>^2, (4.51)",
        M6 = "M6": "<R^6>/<R^2>^3, (4.51)",
        M8 = "M8": "<R^8>/<R^2>^4, (4.51)",
        M10 = "M10": "<R^10>/<R^2>^5, (4.51)",
        AnsatzM4 = "M4_ph": "M4 of the ansatz, (4.52)",
        AnsatzM6 = "M6_ph": "M6 of the ansatz, (4.52)",
        AnsatzM8 = "M8_ph": "M8 of the ansatz, (4.52)",
        AnsatzM10 = "M10_ph": "M10 of the ansatz, (4.52)",
        D0 = "D0": "leading amplitude of the two-point function at large Q, (4.8)",
        D1 = "D1": "first correction to the two-point function at large Q, (4.8)",
        D2 = "D2": "second correction to the two-point function at large Q, (4.8)",
        OriginAmplitude = "f0": "amplitude of f at small rho, (2.11)",
        FourierAmplitude = "ftilde_inf": "amplitude of the Fourier transform at large Q, (2.14)",
        SpectralD0 = "D0_spectral": "D0 by the spectral approximation; not in the paper",
        SpectralD1 = "D1_spectral": "D1 by the spectral approximation; not in the paper",
        SpectralD2 = "D2_spectral": "D2 by the spectral approximation; not in the paper",
        SpectralOriginAmplitude = "f0_spectral": "f0 by the spectral approximation; not in the paper",
        SpectralFourierAmplitude = "ftilde_inf_spectral": "ftilde_inf by the spectral approximation; not in the paper",
        SpectralB2 = "b2_spectral": "b2 by the spectral approximation; not in the paper",
        SpectralMass = "S_M_spectral": "S_M by the spectral approximation; not in the paper",
        SpectralInverseResidue = "S_Z_spectral": "S_Z by the spectral approximation; not in the paper",
        T = "T": "the constant of three loops: the vacuum integral is 3(L + eps T)/4; not in the paper",
        CorrectionExponent = "Delta": "exponent of the leading correction to scaling, N^-Delta; as in (5.3)",
        Omega = "omega": "the same correction as a power of the size, Delta/nu",
    }
}

/// How a quantity is computed.
#[derive(Clone, Copy)]
pub(super) enum Route {
    Closed(fn() -> Result<Exact>),
    /// By [`Quantity::formula`].
    Formula,
    /// A resummed ε-series, times powers of quantities that the exponents give.
    /// Where there is no such series to resum, `spectral` stands in.
    Resummed {
        series: &'static str,
        factors: &'static [(Quantity, i64)],
        spectral: Quantity,
    },
    Spectral(fn(&Spectrum) -> f64),
    /// The measured Δ over this power of ν.
    Correction(i32),
}

impl Quantity {
    pub(super) fn route(self) -> Route {
        let amplitude = |spectral| Route::Resummed { series: self.name(), factors: &[], spectral };
        // The ansatz holds the Γ functions and powers of 4π that make the series of f₀ wild. So whatever the
        // exponents tie to f₀ is summed as a ratio to the ansatz.
        let from_ratio = |factors, spectral| Route::Resummed { series: "f0_over_f0_ph", factors, spectral };
        match self {
            Self::L => Route::Closed(|| Ok(Symbol::L.into())),
            Self::T => Route::Closed(|| Ok(Symbol::T.into())),
            Self::CorrectionExponent => Route::Correction(0),
            Self::Omega => Route::Correction(1),
            Self::A => Route::Closed(moments::constant_a),
            Self::B2Hat => Route::Closed(|| moments::b_hat(2)),
            Self::BesselMoment2 => Route::Closed(|| moments::moment(2)),
            Self::BesselMoment3 => Route::Closed(|| moments::moment(3)),
            Self::D0 => amplitude(Self::SpectralD0),
            Self::D1 => from_ratio(&[(Self::AnsatzOrigin, 1), (Self::OriginOverD1, -1)], Self::SpectralD1),
            Self::D2 => amplitude(Self::SpectralD2),
            Self::OriginAmplitude => from_ratio(&[(Self::AnsatzOrigin, 1)], Self::SpectralOriginAmplitude),
            Self::FourierAmplitude => from_ratio(
                &[(Self::AnsatzOrigin, 1), (Self::FourierOverOrigin, 1)],
                Self::SpectralFourierAmplitude,
            ),
            Self::SpectralD0 => Route::Spectral(|spectrum| spectrum.short_distance_amplitudes()[0]),
            Self::SpectralD1 => Route::Spectral(|spectrum| spectrum.short_distance_amplitudes()[1]),
            Self::SpectralD2 => Route::Spectral(|spectrum| spectrum.short_distance_amplitudes()[2]),
            Self::SpectralOriginAmplitude => Route::Spectral(Spectrum::origin_amplitude),
            Self::SpectralFourierAmplitude => Route::Spectral(Spectrum::fourier_amplitude),
            Self::SpectralB2 => Route::Spectral(Spectrum::b2),
            Self::SpectralMass => Route::Spectral(Spectrum::mass),
            Self::SpectralInverseResidue => Route::Spectral(Spectrum::inverse_residue),
            _ => Route::Formula,
        }
    }

    pub(super) fn has_formula(self) -> bool {
        matches!(self.route(), Route::Formula)
    }

    /// Whether it is built on the ansatz, which can be normalized only for θ > −d.
    pub(super) fn needs_ansatz(self) -> bool {
        self.name().contains("_ph")
    }

    /// The k of a moment ratio M₂ₖ of the true distribution.
    pub(super) fn moment_index(self) -> Option<u32> {
        (2..).zip([Self::M4, Self::M6, Self::M8, Self::M10]).find(|(_, ratio)| *ratio == self).map(|(k, _)| k)
    }

    /// The quantity from the exponents and the constants of the two-point function, as numbers or as series.
    pub(crate) fn formula<T: Scalar>(self, p: &Parameters<T>) -> Result<T> {
        match self {
            Self::Nu => Ok(p.nu.clone()),
            Self::Gamma => Ok(p.gamma.clone()),
            Self::Eta => p.eta(),
            Self::Alpha => Ok(p.alpha()),
            Self::Theta => p.theta(),
            Self::Delta => p.delta(),
            Self::Sigma => p.sigma(),
            Self::SigmaWall => p.sigma_wall(),
            Self::Kappa => p.kappa(),
            Self::SphereArea => p.sphere_area(),
            Self::Mass => Ok(p.mass.clone()),
            Self::InverseResidue => Ok(p.inverse_residue.clone()),
            Self::B2 => Ok(p.b2.clone()),
            Self::PoleAmplitude => p.pole_amplitude(),
            Self::AnsatzDecay => p.ansatz_decay(),
            Self::AnsatzAmplitude => p.ansatz_amplitude(),
            Self::AnsatzOrigin => p.ansatz_origin_amplitude(),
            Self::TailDecay => p.tail_decay(),
            Self::TailAmplitude => p.tail_amplitude(),
            Self::WallAmplitude => p.wall_amplitude(),
            Self::DecayRatio => p.tail_decay()?.over(&p.ansatz_decay()?),
            Self::AmplitudeRatio => p.tail_amplitude()?.over(&p.ansatz_amplitude()?),
            Self::FourierOverOrigin => p.fourier_over_origin(),
            Self::FourierOverD1 => p.fourier_over_d1(),
            Self::OriginOverD1 => p.origin_over_d1(),
            Self::M4 => p.moment(2),
            Self::M6 => p.moment(3),
            Self::M8 => p.moment(4),
            Self::M10 => p.moment(5),
            Self::AnsatzM4 => p.ansatz_moment(2),
            Self::AnsatzM6 => p.ansatz_moment(3),
            Self::AnsatzM8 => p.ansatz_moment(4),
            Self::AnsatzM10 => p.ansatz_moment(5),
            _ => Err(Error::Invalid(format!("{} does not follow from the exponents", self.name()))),
        }
    }
}
