//! FRET, over arrays.

use std::collections::BTreeMap;
use std::path::PathBuf;

use eedf::fret::{Candidate, Conversion, Fret, Property, Unit};
use eedf::input::{DecimalMark, MeasurementColumns, MeasurementRow, Measurements, Observed};
use eedf::precise::Estimate;
use eedf::theory::Shape;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::call::{briefly, exception, pool};

/// Rows between looks for Ctrl-C. One with a new ν_eff takes 2 ms.
const CHUNK: usize = 256;
/// Fewer rows are done before threads would have started.
const LEAST_FOR_THREADS: usize = 64;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Arrays<'py> {
    given: PyReadonlyArray1<'py, f64>,
    error: PyReadonlyArray1<'py, f64>,
    forster: PyReadonlyArray1<'py, f64>,
    forster_error: PyReadonlyArray1<'py, f64>,
    nu_eff: Option<PyReadonlyArray1<'py, f64>>,
    nu_eff_error: PyReadonlyArray1<'py, f64>,
    z: Option<PyReadonlyArray1<'py, f64>>,
    z_error: PyReadonlyArray1<'py, f64>,
    lifetime: Option<PyReadonlyArray1<'py, f64>>,
    lifetime_error: PyReadonlyArray1<'py, f64>,
    bonds: Option<PyReadonlyArray1<'py, f64>>,
    linker: PyReadonlyArray1<'py, f64>,
    prefactor: Option<PyReadonlyArray1<'py, f64>>,
    i: Option<PyReadonlyArray1<'py, f64>>,
    j: Option<PyReadonlyArray1<'py, f64>>,
    monomers: Option<PyReadonlyArray1<'py, f64>>,
}

pub fn bonds(name: &str, count: f64) -> eedf::Result<u32> {
    let refusal =
        || eedf::Error::Invalid(format!("{name} must be a whole number from 0 to 2**32 - 1, got {count}"));
    (f64::from(count as u32) == count).then_some(count as u32).ok_or_else(refusal)
}

impl Arrays<'_> {
    fn experiment(&self, row: usize, unit: Unit, shapes: &[Shape]) -> eedf::Result<(Fret, Estimate)> {
        let at = |array: &PyReadonlyArray1<f64>| array.get(row).copied().unwrap_or(f64::NAN);
        let estimate = |values, errors| Estimate { value: at(values), error: at(errors) };
        let mut fret = Fret::new(estimate(&self.forster, &self.forster_error))?.with_unit(unit);
        if let Some(nu_eff) = &self.nu_eff {
            fret = fret.with_nu_eff(estimate(nu_eff, &self.nu_eff_error))?;
        }
        if let Some(z) = &self.z {
            fret = fret.with_z(estimate(z, &self.z_error))?;
        }
        if let Some(lifetime) = &self.lifetime {
            fret = fret.with_lifetime(estimate(lifetime, &self.lifetime_error))?;
        }
        if let Some(count) = &self.bonds {
            fret = fret.with_bonds(bonds("bonds", at(count))?)?;
        }
        if let (Some(i), Some(j), Some(monomers)) = (&self.i, &self.j, &self.monomers) {
            let pair = [bonds("a monomer", at(i))? as usize, bonds("a monomer", at(j))? as usize];
            fret = fret.with_pair(pair, bonds("monomers", at(monomers))? as usize)?;
        }
        if let Some(prefactor) = &self.prefactor {
            fret = fret.with_prefactor(at(prefactor))?;
        }
        fret = shapes.iter().copied().try_fold(fret, Fret::with_shape)?;
        Ok((fret.with_fractional_linker(at(&self.linker))?, estimate(&self.given, &self.error)))
    }
}

/// The value and the error of each property, or NaN where the candidate lacks it.
fn numbers(candidate: &Candidate) -> impl Iterator<Item = f64> {
    Property::all()
        .flat_map(|property| (property.of)(candidate).map_or([f64::NAN; 2], |it| [it.value, it.error]))
}

#[derive(IntoPyObject)]
pub struct Converted<'py> {
    /// The name of each property, and whether it has an error.
    properties: Vec<(&'static str, bool)>,
    /// For each shape that any row has, its [`numbers`] row after row.
    shapes: Vec<(&'static str, Bound<'py, PyArray1<f64>>)>,
    model_error: Vec<f64>,
    model_error_finite: Vec<f64>,
    /// For each row with a pair: the parameters of its shape, and then R_rms and R_g of the chain, each with its error.
    chains: Vec<Vec<f64>>,
    /// Each warning with its row.
    warnings: Vec<(usize, String)>,
    /// The first row that has no answer, with the cause.
    refusal: Option<(usize, String)>,
}

/// The columns of a table of measurements under the keywords of `eedf.fret`, row by row.
#[pyfunction]
pub fn measurements(
    py: Python<'_>,
    path: PathBuf,
    pair: Option<[String; 2]>,
) -> PyResult<Vec<Vec<(&'static str, f64)>>> {
    let mut stated = MeasurementColumns::default();
    stated.pair = pair;
    let keywords = |(index, row): (usize, MeasurementRow)| {
        let row =
            row.measurement.map_err(|error| eedf::Error::Invalid(format!("row {}: {error}", index + 1)))?;
        let (efficiency, rms) = match row.observed {
            Observed::Efficiency(mean) => (Some(mean), None),
            Observed::Rms(rms) => (None, Some(rms)),
            _ => (None, None),
        };
        let estimates = [
            ("efficiency", "error", efficiency),
            ("rms", "error", rms),
            ("forster", "forster_error", row.forster),
            ("nu_eff", "nu_eff_error", row.nu_eff),
            ("lifetime", "lifetime_error", row.lifetime),
        ];
        let mut all = Vec::new();
        for (name, error_name, estimate) in estimates {
            all.extend(estimate.map(|estimate| (name, estimate.value)));
            all.extend(
                estimate
                    .filter(|estimate| estimate.error != 0.0)
                    .map(|estimate| (error_name, estimate.error)),
            );
        }
        let plain = [
            ("forster_error", row.forster_error),
            ("bonds", row.bonds.map(f64::from)),
            ("linker", row.linker_bonds),
            ("i", row.pair.map(|pair| pair[0] as f64)),
            ("j", row.pair.map(|pair| pair[1] as f64)),
        ];
        all.extend(plain.into_iter().filter_map(|(name, value)| Some((name, value?))));
        Ok(all)
    };
    briefly(py, || {
        Measurements::read_columns(&path, Some(DecimalMark::Point), &stated)?
            .rows
            .into_iter()
            .enumerate()
            .map(keywords)
            .collect()
    })
}

#[pyfunction]
pub fn fret<'py>(
    py: Python<'py>,
    arrays: Arrays<'py>,
    shapes: Vec<(String, Vec<f64>)>,
    is_size: bool,
    in_angstrom: bool,
) -> PyResult<Converted<'py>> {
    let unit = if in_angstrom { Unit::Angstrom } else { Unit::Nanometre };
    let observed = if is_size { Observed::Rms } else { Observed::Efficiency };
    let shapes = shapes.iter().map(|(name, values)| Shape::named(name, values));
    let (shapes, width) =
        (shapes.collect::<eedf::Result<Vec<_>>>().map_err(exception)?, 2 * Property::all().count());
    let (mut all, mut model_error, mut model_error_finite) = (BTreeMap::new(), Vec::new(), Vec::new());
    let (mut warnings, mut refusal, rows) = (Vec::new(), None, arrays.given.as_slice()?.len());
    let mut chains = Vec::new();
    let pool = (rows >= LEAST_FOR_THREADS).then(pool).transpose()?;
    'rows: for first in (0..rows).step_by(CHUNK) {
        let chunk: Vec<_> =
            (first..rows.min(first + CHUNK)).map(|row| arrays.experiment(row, unit, &shapes)).collect();
        let convert =
            |row: eedf::Result<(Fret, Estimate)>| row.and_then(|(fret, given)| fret.convert(observed(given)));
        let conversions: Vec<eedf::Result<Conversion>> = briefly(py, || {
            Ok(match &pool {
                Some(pool) => pool.install(|| chunk.into_par_iter().map(convert).collect()),
                None => chunk.into_iter().map(convert).collect(),
            })
        })?;
        for (row, conversion) in (first..).zip(conversions) {
            let conversion = match conversion {
                Ok(conversion) => conversion,
                Err(error) => {
                    refusal = Some((row, error.to_string()));
                    break 'rows;
                }
            };
            for candidate in &conversion.candidates {
                let of_shape =
                    all.entry(candidate.shape.name()).or_insert_with(|| vec![f64::NAN; rows * width]);
                of_shape[row * width..].iter_mut().zip(numbers(candidate)).for_each(|(place, x)| *place = x);
            }
            if let Some((pair, (rms, gyration))) =
                conversion.candidate("interior").zip(conversion.chain_rms.zip(conversion.chain_gyration))
            {
                chains.push(
                    [pair.shape.values(), vec![rms.value, rms.error, gyration.value, gyration.error]]
                        .concat(),
                );
            }
            model_error.push(conversion.model_error());
            model_error_finite.push(conversion.model_error_finite().unwrap_or(f64::NAN));
            warnings.extend(conversion.warnings.iter().map(|warning| (row, warning.to_string())));
        }
        py.check_signals()?;
    }
    Ok(Converted {
        properties: Property::all().map(|property| (property.name, property.has_error())).collect(),
        shapes: all.into_iter().map(|(name, numbers)| (name, PyArray1::from_vec(py, numbers))).collect(),
        model_error,
        model_error_finite,
        chains,
        warnings,
        refusal,
    })
}
