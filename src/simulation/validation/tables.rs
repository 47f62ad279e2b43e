//! The fits of Tables 3 to 7, as rows.

use super::{Row, Section, Validation};
use crate::Result;
use crate::simulation::ensemble::Length;
use crate::simulation::shapes::{Family, ShapeFit};
use crate::theory::Curve;

/// Joint fits take the lengths from here on, as most of the paper's do.
const SHORTEST_POOLED: u32 = 2000;

/// A row for each parameter at each cut, with `suffix` after its name.
fn rows(fit: &ShapeFit, lengths: &[Length], suffix: &str, curve: Option<&Curve>) -> Vec<Row> {
    let mut rows = Vec::new();
    for &cut in fit.family.cuts() {
        let result = fit.run(lengths, cut, curve);
        for (index, (name, theory)) in fit.predictions().enumerate() {
            let parameter = result.as_ref().map(|parameters| &parameters[index]);
            let on_curve = parameter.ok().and_then(|parameter| parameter.on_curve);
            let note = on_curve.map(|value| format!("spectral curve fits to {value:.5}")).unwrap_or_default();
            let name = format!("{}:{name}:cut={cut}{suffix}", fit.family.name());
            rows.push(Row::new(name, parameter.map(|parameter| parameter.fitted), Some(theory)).noting(note));
        }
    }
    rows
}

impl Validation {
    /// The joint fit to the longer walks, and with `has_details` the fits to each length.
    pub(super) fn tables(&self, family: Family, has_details: bool) -> Result<Vec<Section>> {
        let (fit, title) = (ShapeFit::new(family, &self.exponents)?, family.title());
        let pooled = self.ensemble.at_least(SHORTEST_POOLED);
        let together = rows(&fit, pooled, "", Some(&self.spectral));
        let mut sections = vec![Section::new(format!("{title}, N ≥ {}", pooled[0].steps), together)];
        if has_details {
            let alone = |one: &[Length]| rows(&fit, one, &format!(":N={}", one[0].steps), None);
            let each = self.ensemble.lengths.chunks(1).flat_map(alone).collect();
            sections.push(Section::detail(format!("{title}, each length"), each));
        }
        Ok(sections)
    }
}
