use std::path::PathBuf;

use super::arguments::{self, Expansion};
use super::output::{Cell, Format, Output, Sheet};
use crate::audit::opinions_as_printed;
use crate::catalog;
use crate::input::{DecimalMark, series_in};
use crate::precise::{Digits, Number};
use crate::resum::{Opinions, Resummed, Warning};
use crate::{Error, Result};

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

/// The steps by order that a note shows.
const LAST_ORDERS: usize = 8;

/// The output, as it is put together.
struct Rows {
    rows: Vec<Vec<Cell>>,
    notes: Vec<String>,
    /// In a table each warning is spelled out once, below, and the rows give its number.
    footnotes: Option<Vec<String>>,
    has_orders: bool,
}

/// How much is said of a row.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// The user asked for it: a failure is an error, and its notes are shown.
    Asked,
    /// It comes along: a failure is only noted.
    Extra,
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

    fn add(&mut self, name: &str, method: &str, standing: Standing, sum: Result<Resummed>) -> Result<()> {
        let resummed = match sum {
            Err(error) if standing == Standing::Extra => {
                self.notes.push(format!("{name}: no value: {error}"));
                return Ok(());
            }
            other => other?,
        };
        let warnings = self.warning_cell(resummed.warnings());
        self.rows.push(vec![name.into(), Cell::Measured(resummed.sum.rounded()), method.into(), warnings]);
        if standing == Standing::Asked {
            self.notes.extend(resummed.notes().iter().map(|note| format!("{name}: {note}")));
        }
        if self.has_orders {
            for (order, sum) in &resummed.orders {
                let name = format!("{name}:order={order}");
                self.rows.push(vec![name.into(), Cell::Measured(sum.rounded()), method.into(), Cell::Empty]);
            }
        } else if standing == Standing::Asked {
            let last = &resummed.orders[resummed.orders.len().saturating_sub(LAST_ORDERS)..];
            let steps: Vec<String> =
                last.iter().map(|(order, sum)| format!("{order}: {}", sum.rounded().compact)).collect();
            self.notes.push(format!("{name} by order, {}", steps.join(", ")));
        }
        Ok(())
    }

    fn add_opinions(
        &mut self,
        name: &str,
        methods: Methods,
        standing: Standing,
        opinions: Opinions,
    ) -> Result<()> {
        match methods {
            Methods::Conformal => self.add(name, "conformal", standing, opinions.conformal),
            Methods::Pade => self.add(name, "pade", standing, opinions.pade),
            Methods::Both => {
                self.add(name, "conformal", standing, opinions.conformal)?;
                self.add(&format!("{name}_pade"), "pade", Standing::Extra, opinions.pade)
            }
        }
    }
}

impl Arguments {
    fn add_file(&self, out: &mut Rows, path: &std::path::Path) -> Result<()> {
        let (series, notes) = series_in(path, self.column.as_deref(), self.decimal)?;
        let (series, point) = (series.with_digits(self.digits)?, self.at.clone().unwrap_or(1.into()));
        out.notes = notes;
        match (&self.large_order, self.method) {
            (Some(a), Methods::Conformal) => {
                out.add("sum", "conformal", Standing::Asked, series.conformal(a, &point))
            }
            (Some(a), methods) => {
                out.add_opinions("sum", methods, Standing::Asked, series.by_both_methods(a, &point))
            }
            (None, Methods::Conformal) => {
                Err(Error::Invalid("the conformal mapping needs --large-order".into()))
            }
            (None, _) => {
                out.notes.push("without --large-order only Padé–Borel applies".to_owned());
                out.add("sum", "pade", Standing::Asked, series.pade(&point))
            }
        }
    }

    /// Rows keep the `name` that was asked for, whatever the expansion adds to it.
    fn add_named(&self, out: &mut Rows, name: &str, standing: Standing) -> Result<()> {
        let (full, point) = (Expansion::name(self.expansion, name)?, self.at.as_ref());
        match catalog::opinions(&full, point) {
            Ok(opinions) => out.add_opinions(name, self.method, standing, opinions)?,
            Err(error) => out.add(name, "", standing, Err(error))?,
        }
        match opinions_as_printed(&full, point) {
            Some(opinions) => {
                out.add_opinions(&format!("{name}_printed"), self.method, Standing::Extra, opinions?)
            }
            None => Ok(()),
        }
    }

    pub fn run(self, format: Format) -> Result<Output> {
        let mut out = Rows {
            footnotes: (format == Format::Table).then(Vec::new),
            rows: Vec::new(),
            notes: Vec::new(),
            has_orders: self.orders,
        };
        if self.list {
            return Ok(Output::names(
                catalog::summable_names().filter(|(name, _)| Expansion::includes(self.expansion, name)),
            ));
        } else if let Some(path) = &self.file {
            self.add_file(&mut out, path)?;
        } else if self.names.is_empty() {
            let mut names =
                SURVEY.split_whitespace().filter(|name| Expansion::includes(self.expansion, name));
            names.try_for_each(|name| self.add_named(&mut out, name, Standing::Extra))?;
        }
        for name in &self.names {
            self.add_named(&mut out, name, Standing::Asked)?;
        }
        let footnotes = (1..).zip(out.footnotes.unwrap_or_default());
        Ok(Output::from(Sheet::new(&["name", "value±error", "method", "warning"], out.rows))
            .noting(footnotes.map(|(number, text)| format!("warning: [{number}] {text}")))
            .noting(out.notes))
    }
}
