use std::path::PathBuf;

use super::arguments::{self, Expansion};
use super::output::{Cell, Format, Output, Sheet};
use crate::Result;
use crate::audit::resum_as_printed;
use crate::catalog::{self, Method};
use crate::input::{DecimalMark, read_series};
use crate::precise::{Digits, Number};
use crate::resum::{Resummed, Warning};

/// What is resummed when nothing is named: the exponents, and every series that the paper resums.
const SURVEY: &str = "nu gamma eta omega gstar nu_g gamma_g eta_g omega_g ftilde_inf f0 b2 b2_g D0 D1 D2 D1_plus_D2 \
    S_M S_M_g S_Z S_Z_g D D_g f_inf f_inf_g";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Methods {
    /// Conformal mapping, then Pade as a second opinion
    Both,
    /// Borel-Leroy with the conformal mapping of Le Guillou and Zinn-Justin
    Conformal,
    /// Pade-Borel-Leroy
    Pade,
}

/// Sum a divergent series by Borel's method
///
/// NAME_pade is the second opinion, and NAME_printed the series as the paper prints it, where that has an erratum.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf resum nu gamma\n  eedf resum eta --expansion g --orders\n  eedf resum --file docs/examples/euler.txt --large-order 1 --at 0.2"
)]
pub struct Arguments {
    /// The series; the exponents and all that the paper resums if none is named
    #[arg(value_name = "NAME", conflicts_with = "file")]
    names: Vec<String>,
    /// The expansion; NAME in g is the same as NAME_g
    #[arg(long, value_enum, conflicts_with = "file")]
    expansion: Option<Expansion>,
    /// Your own coefficients, one a line or as order and value; - for stdin
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,
    /// The a in c_k ~ (-a)^k k!. Without it a file is summed by Pade alone
    #[arg(long, short = 'a', requires = "file", allow_hyphen_values = true, value_name = "A")]
    large_order: Option<Number>,
    /// The point: by default 1, or the resummed g* for a named g-series
    #[arg(long, visible_alias = "point", allow_hyphen_values = true, value_name = "X")]
    at: Option<Number>,
    /// The method
    #[arg(long, value_enum, default_value = "both")]
    method: Methods,
    /// Add a row for the series cut at each order
    #[arg(long)]
    orders: bool,
    /// The most digits of a file's sum, up to 100; the error may allow fewer
    #[arg(long, default_value = "20", value_parser = arguments::digits, value_name = "N")]
    digits: Digits,
    /// The file's column of coefficients, by name or by number from 1
    #[arg(long, requires = "file")]
    column: Option<String>,
    /// The file's decimal mark, where a comma is ambiguous
    #[arg(long, value_enum, requires = "file")]
    decimal: Option<DecimalMark>,
    /// List the names
    #[arg(long)]
    list: bool,
}

#[derive(Default)]
struct Rows {
    rows: Vec<Vec<Cell>>,
    notes: Vec<String>,
    /// In a table each warning is spelled out once, below, and the rows give its number.
    footnotes: Option<Vec<String>>,
}

impl Rows {
    fn warning_cell(&mut self, warnings: &[Warning]) -> Cell {
        let texts = warnings.iter().map(ToString::to_string);
        let Some(footnotes) = &mut self.footnotes else { return texts.collect::<Vec<_>>().join("; ").into() };
        let mark = |text: String| {
            let index = footnotes.iter().position(|known| *known == text).unwrap_or(footnotes.len());
            if index == footnotes.len() {
                footnotes.push(text);
            }
            format!("[{}]", index + 1)
        };
        texts.map(mark).collect::<Vec<_>>().join(" ").into()
    }
}

impl Arguments {
    /// Adds one series by each method asked. Only a second opinion may fail without an error.
    fn add(
        &self,
        out: &mut Rows,
        name: &str,
        methods: Methods,
        is_survey: bool,
        sum: impl Fn(Method) -> Option<Result<Resummed>>,
    ) -> Result<()> {
        let attempts: &[_] = match methods {
            Methods::Both => &[(Method::Conformal, "", "conformal"), (Method::Pade, "_pade", "pade")],
            Methods::Conformal => &[(Method::Conformal, "", "conformal")],
            Methods::Pade => &[(Method::Pade, "", "pade")],
        };
        for &(method, suffix, label) in attempts {
            let name = format!("{name}{suffix}");
            let resummed = match sum(method) {
                None => continue,
                Some(Err(error)) if !suffix.is_empty() || is_survey => {
                    out.notes.push(format!("{name}: no value: {error}"));
                    continue;
                }
                Some(other) => other?,
            };
            let warnings = out.warning_cell(resummed.warnings());
            out.rows.push(vec![
                name.as_str().into(),
                Cell::Measured(resummed.sum.rounded()),
                label.into(),
                warnings,
            ]);
            if self.orders {
                let row = |(order, sum): &(usize, crate::resum::Sum)| {
                    vec![
                        format!("{name}:order={order}").into(),
                        Cell::Measured(sum.rounded()),
                        label.into(),
                        Cell::Empty,
                    ]
                };
                out.rows.extend(resummed.orders.iter().map(row));
            } else if suffix.is_empty() && !is_survey {
                let last = &resummed.orders[resummed.orders.len().saturating_sub(8)..];
                let steps: Vec<String> =
                    last.iter().map(|(order, sum)| format!("{order}: {}", sum.rounded().compact)).collect();
                out.notes.push(format!("{name} by order, {}", steps.join(", ")));
            }
        }
        Ok(())
    }

    fn add_file(&self, out: &mut Rows, path: &std::path::Path) -> Result<()> {
        let (series, notes) = read_series(path, self.column.as_deref(), self.decimal)?;
        let (series, point) = (series.with_digits(self.digits)?, self.at.clone().unwrap_or(1.into()));
        out.notes = notes;
        let Some(large_order) = &self.large_order else {
            crate::error::require!(
                self.method != Methods::Conformal,
                Invalid,
                "the conformal mapping needs --large-order"
            );
            out.notes.push("without --large-order only Padé–Borel applies".to_owned());
            return self.add(out, "sum", Methods::Pade, false, |_| Some(series.pade(&point)));
        };
        self.add(out, "sum", self.method, false, |method| match method {
            Method::Conformal => Some(series.conformal(large_order, &point)),
            Method::Pade => Some(series.pade(&point)),
        })
    }

    fn add_named(&self, out: &mut Rows, name: &str) -> Result<()> {
        let (point, is_survey) = (self.at.as_ref(), self.names.is_empty());
        self.add(out, name, self.method, is_survey, |method| Some(catalog::resum(name, method, point)))?;
        self.add(out, &format!("{name}_printed"), self.method, true, |method| {
            resum_as_printed(name, method, point)
        })
    }

    pub fn run(self, format: Format) -> Result<Output> {
        let mut out = Rows { footnotes: (format == Format::Table).then(Vec::new), ..Rows::default() };
        if self.list {
            return Ok(Output::names(
                catalog::summable_names().filter(|(name, _)| Expansion::includes(self.expansion, name)),
            ));
        } else if let Some(path) = &self.file {
            self.add_file(&mut out, path)?;
        } else if self.names.is_empty() {
            let mut names =
                SURVEY.split_whitespace().filter(|name| Expansion::includes(self.expansion, name));
            names.try_for_each(|name| self.add_named(&mut out, name))?;
        }
        for name in &self.names {
            let (first, full) = (out.rows.len(), Expansion::name(self.expansion, name)?);
            self.add_named(&mut out, &full)?;
            // Rows keep the name that was asked for.
            out.rows[first..]
                .iter_mut()
                .for_each(|row| row[0] = row[0].text().replacen(&full, name, 1).into());
        }
        let footnotes = (1..).zip(out.footnotes.unwrap_or_default());
        Ok(Output::from(Sheet::new(&["name", "value±error", "method", "warning"], out.rows))
            .noting(footnotes.map(|(number, text)| format!("warning: [{number}] {text}")))
            .noting(out.notes))
    }
}
