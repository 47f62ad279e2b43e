use std::path::PathBuf;

use super::arguments::{self, Expansion};
use super::markup;
use super::output::{Cell, Format, Output, Sheet};
use crate::audit::as_printed;
use crate::catalog::{self, Method, Problem};
use crate::error::require;
use crate::figure;
use crate::input::{DecimalMark, series_in};
use crate::precise::{Digits, Number, significant};
use crate::resum::{Choice, Opinions, Resummed, Tuning, Warning};
use crate::{Error, Result};

/// What is resummed when nothing is named: the exponents, and every series that the paper resums.
const SURVEY: &str = "nu gamma eta omega theta gstar nu_g gamma_g eta_g omega_g ftilde_inf f0 b2 b2_g D0 D1 D2 D1_plus_D2 \
    S_M S_M_g S_Z S_Z_g D D_g f_inf f_inf_g";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Methods {
    /// The three methods, and the joint sum where that is sharper than the mapping's
    All,
    /// Conformal mapping, then Pade as a second opinion
    Both,
    /// Borel-Leroy with the conformal mapping of Le Guillou and Zinn-Justin
    Conformal,
    /// Pade-Borel-Leroy
    Pade,
    /// Borel-Leroy with a homographic change of variable, after Kompaniets and Panzer
    Homographic,
    /// The conformal mapping, with a smaller error where the homographic sum confirms it
    Joint,
}

/// Sum a divergent series by Borel's method
///
/// NAME is by the conformal mapping, and NAME_pade, NAME_homographic and NAME_joint by the other methods. NAME_printed is the series as the paper prints it, where that has an erratum.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf resum nu gamma\n  eedf resum eta --expansion g --orders\n  eedf resum nu --method homographic --b 15 --q 0.2 --plot nu.svg\n  eedf resum --file docs/examples/euler.txt --large-order 1 --at 0.2"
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
    #[arg(long, value_enum, default_value = "all")]
    method: Methods,
    /// Fix Leroy's b of the homographic sum, from 0 to 60
    #[arg(long, allow_hyphen_values = true, visible_alias = "leroy")]
    b: Option<Number>,
    /// Fix its lambda, the growth of the Borel transform, from -5 to 5
    #[arg(long, allow_hyphen_values = true)]
    lambda: Option<Number>,
    /// Fix its q, of x = x'/(1 + q x'); q times the point runs from 0 to 0.9
    #[arg(long, allow_hyphen_values = true)]
    q: Option<Number>,
    /// Draw each sum against the order into this SVG file
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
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
#[derive(Default)]
struct Rows {
    rows: Vec<Vec<Cell>>,
    notes: Vec<String>,
    /// In a table each warning is spelled out once, below, and the rows give its number.
    footnotes: Option<Vec<String>>,
    has_orders: bool,
    /// The sums of each series that was asked for, by method.
    asked: Vec<(String, Vec<(&'static str, Resummed)>)>,
}

/// How much is said of a row.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// The user asked for it: it is an error if no method gives a value, and its notes are shown.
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

    fn add(&mut self, name: &str, method: &str, standing: Standing, resummed: &Resummed) {
        let warnings = self.warning_cell(resummed.warnings());
        self.rows.push(vec![name.into(), Cell::Measured(resummed.sum.rounded()), method.into(), warnings]);
        if standing == Standing::Asked {
            self.notes.extend(resummed.notes().iter().map(|note| format!("{name}: {note}")));
            self.notes.extend(resummed.choice().map(|Choice { b, lambda, q }| {
                let [b, lambda, q] = [b, lambda, q].map(|x| significant(x, 3));
                match method {
                    "conformal" | "joint" => format!("{name} is a mean about b = {b}, lambda = {lambda}"),
                    _ => format!("{name} has b = {b}, lambda = {lambda}, q = {q}"),
                }
            }));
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
    }

    /// The first method has the bare name. One that fails leaves a note, unless it finds the input wrong.
    fn add_all(
        &mut self,
        name: &str,
        standing: Standing,
        sums: Vec<(&'static str, Result<Resummed>)>,
    ) -> Result<()> {
        let (has_no_value, first) = (sums.iter().all(|(_, sum)| sum.is_err()), sums[0].0);
        let row = |method: &str| if method == first { name.to_owned() } else { format!("{name}_{method}") };
        let mut found = Vec::new();
        for (method, sum) in sums {
            match sum {
                Ok(sum) => {
                    let is_second_opinion = matches!(method, "pade" | "joint") && method != first;
                    self.add(
                        &row(method),
                        method,
                        if is_second_opinion { Standing::Extra } else { standing },
                        &sum,
                    );
                    found.push((method, sum));
                }
                Err(error @ Error::Invalid(_)) if standing == Standing::Asked && method != "pade" => {
                    return Err(error);
                }
                Err(error) if standing == Standing::Asked && has_no_value => return Err(error),
                Err(error) => self.notes.push(format!("{}: no value: {error}", row(method))),
            }
        }
        if standing == Standing::Asked {
            let advice = |(method, sum): &(&str, Resummed)| match sum.warnings() {
                [] => format!("quote {} = {sum}, the sharpest row without a warning", row(method)),
                _ => format!(
                    "every row of {name} has a warning; quote the widest, {} = {sum}, as a rough guide",
                    row(method)
                ),
            };
            self.notes.extend(to_quote(&found).filter(|_| found.len() > 1).map(advice));
            self.asked.push((name.to_owned(), found));
        }
        Ok(())
    }
}

/// The sharpest sum without a warning, or else the widest.
fn to_quote<T>(sums: &[(T, Resummed)]) -> Option<&(T, Resummed)> {
    let by_error = |a: &&(T, Resummed), b: &&(T, Resummed)| a.1.sum.error.total_cmp(&b.1.sum.error);
    sums.iter().filter(|(_, sum)| sum.warnings().is_empty()).min_by(by_error).or(sums.iter().max_by(by_error))
}

impl Arguments {
    fn tuning(&self) -> Tuning {
        let [b, lambda, q] = [&self.b, &self.lambda, &self.q].map(|x| x.as_ref().map(Number::to_f64));
        Tuning { b, lambda, q }
    }

    fn sums(&self, problem: &Problem) -> Vec<(&'static str, Result<Resummed>)> {
        if self.method == Methods::Homographic {
            return vec![("homographic", problem.sum(Method::Homographic, self.tuning()))];
        } else if self.method == Methods::Joint {
            return vec![("joint", problem.sum(Method::Joint, self.tuning()))];
        }
        let Opinions { conformal, pade } = problem.opinions();
        let homographic =
            (self.method == Methods::All).then(|| ("homographic", problem.homographic(self.tuning(), &pade)));
        let joint = match (&conformal, &homographic) {
            (Ok(mapped), Some((_, other))) if self.tuning() == Tuning::default() => {
                let joint = mapped.clone().joined_with(other);
                (joint.sum.error < mapped.sum.error).then_some(("joint", Ok(joint)))
            }
            _ => None,
        };
        let conformal = (self.method != Methods::Pade).then_some(("conformal", conformal));
        let pade = (self.method != Methods::Conformal).then_some(("pade", pade));
        [conformal, pade, homographic, joint].into_iter().flatten().collect()
    }

    fn add_file(&self, out: &mut Rows, path: &std::path::Path) -> Result<()> {
        let (series, notes) = series_in(path, self.column.as_deref(), self.decimal)?;
        let (series, point) = (series.with_digits(self.digits)?, self.at.clone().unwrap_or(1.into()));
        out.notes = notes;
        let sums = match (&self.large_order, self.method) {
            (Some(a), Methods::Conformal) => vec![("conformal", series.conformal(a, &point))],
            (Some(a), Methods::Homographic) => {
                vec![("homographic", series.homographic(a, &point, self.tuning()))]
            }
            (Some(a), _) => self.sums(&Problem::own(series, a.clone(), point)),
            (None, method) => {
                let needs_mapping =
                    matches!(method, Methods::Conformal | Methods::Homographic | Methods::Joint);
                require!(
                    !needs_mapping && self.tuning() == Tuning::default(),
                    Invalid,
                    "the conformal mapping needs --large-order"
                );
                out.notes.push("without --large-order only Padé–Borel applies".to_owned());
                vec![("pade", series.pade(&point))]
            }
        };
        out.add_all("sum", Standing::Asked, sums)
    }

    /// Rows keep the `name` that was asked for, whatever the expansion adds to it.
    fn add_named(&self, out: &mut Rows, name: &str, standing: Standing) -> Result<()> {
        let (full, point) = (Expansion::name(self.expansion, name)?, self.at.as_ref());
        let sums = Problem::named(&full, point)
            .map_or_else(|error| vec![("", Err(error))], |problem| self.sums(&problem));
        out.add_all(name, standing, sums)?;
        match as_printed(&full, point) {
            Some(problem) => out.add_all(&format!("{name}_printed"), Standing::Extra, self.sums(&problem?)),
            None => Ok(()),
        }
    }

    pub fn run(self, format: Format) -> Result<Output> {
        require!(
            self.tuning() == Tuning::default() || matches!(self.method, Methods::All | Methods::Homographic),
            Invalid,
            "--b, --lambda and --q are for the homographic method; with --q 0 that is the conformal mapping at one b and lambda"
        );
        let is_survey = self.names.is_empty() && self.file.is_none();
        require!(
            !is_survey || (self.plot.is_none() && self.tuning() == Tuning::default()),
            Invalid,
            "--plot, --b, --lambda and --q need the name of a series, or --file"
        );
        self.plot.as_deref().map(markup::check_destination).transpose()?;
        let mut out = Rows {
            footnotes: matches!(format, Format::Table | Format::Latex).then(Vec::new),
            has_orders: self.orders,
            ..Rows::default()
        };
        if self.list {
            return Ok(Output::names(
                catalog::summable_names().filter(|(name, _)| Expansion::includes(self.expansion, name)),
            ));
        } else if let Some(path) = &self.file {
            self.add_file(&mut out, path)?;
        } else if is_survey {
            let mut names =
                SURVEY.split_whitespace().filter(|name| Expansion::includes(self.expansion, name));
            names.try_for_each(|name| self.add_named(&mut out, name, Standing::Extra))?;
            out.notes.push("of each series, quote the sharpest row without a warning".to_owned());
        }
        for name in &self.names {
            self.add_named(&mut out, name, Standing::Asked)?;
        }
        if let Some(path) = &self.plot {
            markup::write(path, &figure::sums::svg(&out.asked)?)?;
        }
        let footnotes = (1..).zip(out.footnotes.unwrap_or_default());
        Ok(Output::from(Sheet::new(&["name", "value±error", "method", "warning"], out.rows))
            .noting(footnotes.map(|(number, text)| format!("warning: [{number}] {text}")))
            .noting(out.notes))
    }
}
