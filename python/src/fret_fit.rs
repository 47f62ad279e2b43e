//! The fit of one chain to several FRET pairs.

use eedf::fret::{ChainFit, Labelled, PairStudy, Unit};
use eedf::precise::Estimate;
use pyo3::prelude::*;

use crate::call::briefly;
use crate::fret::bonds;
use crate::report::{Columns, Reported, columns};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Study {
    monomers: f64,
    in_angstrom: bool,
    rg: Option<(f64, f64)>,
    join_rg: bool,
}

/// The two monomers, the efficiency and the Förster radius with their errors, and the linker.
type Row = [f64; 7];

impl Study {
    fn with(&self, rows: &[Row]) -> eedf::Result<(PairStudy, Vec<Labelled>)> {
        let estimate = |value, error| Estimate { value, error };
        let unit = if self.in_angstrom { Unit::Angstrom } else { Unit::Nanometre };
        let mut study = PairStudy::new(bonds("monomers", self.monomers)? as usize)?.with_unit(unit);
        if let Some((value, error)) = self.rg {
            study = study.with_gyration(estimate(value, error), self.join_rg)?;
        }
        let labelled = |&[i, j, efficiency, error, forster, forster_error, linker]: &Row| {
            let pair = [bonds("a monomer", i)? as usize, bonds("a monomer", j)? as usize];
            let mut row = Labelled::new(pair, estimate(efficiency, error), estimate(forster, forster_error));
            row.linker = linker;
            Ok(row)
        };
        Ok((study, rows.iter().map(labelled).collect::<eedf::Result<_>>()?))
    }
}

/// The rows, the table of pairs and the figure of both models.
#[pyfunction]
pub fn fit_pairs(py: Python<'_>, study: Study, rows: Vec<Row>) -> PyResult<(Reported, Columns, String)> {
    briefly(py, || {
        let (study, rows) = study.with(&rows)?;
        let fit = study.fit(&rows)?;
        Ok((fit.report().into(), columns(fit.table()), ChainFit::figure(&[(String::new(), fit)])?))
    })
}

/// The rows and the table of the power law alone.
#[pyfunction]
pub fn fit_power_law(py: Python<'_>, study: Study, rows: Vec<Row>) -> PyResult<(Reported, Columns, String)> {
    briefly(py, || {
        let (study, rows) = study.with(&rows)?;
        let fit = study.fit_power_law(&rows)?;
        Ok((fit.report().into(), columns(fit.table()), String::new()))
    })
}
