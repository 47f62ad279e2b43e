//! The validation as one self-contained HTML page.

use plotters::chart::SeriesLabelPosition;

use crate::Result;
use crate::analysis::histogram::Profile;
use crate::analysis::validate::{Ratio, Section, Validation};
use crate::figure::{self, INK, Mark, Panel, Trace};
use crate::precise::Estimate;
use crate::theory::Kind;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;max-width:56rem;margin:2rem auto;padding:0 1rem;color:#1a1a1a;background:#fff}\
    h2{font-size:1.15rem;margin:2rem 0 .4rem}figure{margin:1.5rem 0}svg{max-width:100%;height:auto}figcaption{color:#555;font-size:.9rem}\
    .scroll{overflow-x:auto}table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums;width:100%}\
    th,td{text-align:left;padding:.15rem .7rem;white-space:nowrap}th{border-bottom:1px solid #888}tr:nth-child(even){background:#f3f5f7}\
    td:nth-child(4),th:nth-child(4){text-align:right}td:last-child{color:#555;white-space:normal}summary{cursor:pointer;margin:.6rem 0;color:#0060a0}";

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn table(section: &Section) -> String {
    let sheet = super::validate::sheet(section);
    let row = |tag: &str, cells: Vec<String>| {
        format!(
            "<tr>{}</tr>\n",
            cells.iter().map(|text| format!("<{tag}>{}</{tag}>", escape(text))).collect::<String>()
        )
    };
    let body: String =
        sheet.rows.iter().map(|cells| row("td", cells.iter().map(|cell| cell.text()).collect())).collect();
    let table = format!(
        "<div class=\"scroll\"><table>\n{}{body}</table></div>",
        row("th", sheet.headings().map(str::to_owned).collect())
    );
    let title = escape(&section.title);
    if section.is_detail {
        format!("<details><summary>{title}</summary>{table}</details>\n")
    } else {
        format!("<h2>{title}</h2>{table}\n")
    }
}

/// The data at N → ∞ and the spectral curve, both over the ansatz, with the residuals.
pub fn ratio_figure(validation: &Validation) -> Result<String> {
    // Bins too noisy to tell the curves apart would only stretch the axis.
    let bins: Vec<&Ratio> = validation
        .ratios
        .iter()
        .filter(|bin| bin.measured.error < 0.05 && bin.measured.value < 1.3 && bin.measured.value > 0.6)
        .collect();
    let end = bins.last().map_or(6.0, |bin| bin.rho + 0.125);
    let ratio = |rho: f64| {
        Some((
            rho,
            validation
                .spectral
                .at(Kind::Density, rho)
                .ok()?
                .times(validation.ansatz.central(Kind::Density, rho).recip()),
        ))
    };
    let upper = vec![
        Trace::function("ansatz", 1, end, |_| 1.0),
        Trace::new(
            "spectral curve, nothing fitted",
            Mark::Line,
            0,
            (1..=200).filter_map(|i| ratio(end * f64::from(i) / 200.0)),
        ),
        Trace::new(
            "pivot simulation, N → ∞",
            Mark::Points,
            INK,
            bins.iter().map(|bin| (bin.rho, bin.measured)),
        ),
    ];
    let residual = |bin: &&Ratio| {
        (bin.rho, Estimate { value: bin.measured.pull(Estimate::certain(bin.spectral.value)), error: 1.0 })
    };
    let lower = vec![
        Trace::function("", 0, end, |_| 0.0),
        Trace::new("", Mark::Points, INK, bins.iter().map(residual)),
    ];
    let upper =
        Panel { legend: SeriesLabelPosition::UpperMiddle, ..Panel::new("f(ρ) over the ansatz", 350, upper) };
    let title = format!("Self-avoiding walks in d = {}", validation.ensemble.dimension);
    figure::svg(&title, "ρ = r/ξ", &[upper, Panel::new("residual, in errors", 200, lower)])
}

/// Every length on one curve: the paper's Figures 2 and 3.
fn collapse_figure(validation: &Validation, profile: Profile) -> Result<String> {
    let traces = |labelled: bool| {
        let label = |text: String| if labelled { text } else { String::new() };
        let mut traces: Vec<Trace> = (validation.ensemble.lengths.iter().enumerate())
            .map(|(index, length)| {
                let points = length
                    .histogram(profile)
                    .points(&length.replicas)
                    .into_iter()
                    .filter(|(_, f)| f.error < 0.2 * f.value);
                Trace::new(label(format!("N = {}", length.steps)), Mark::Dots, index % INK, points)
            })
            .collect();
        let end = traces.iter().flat_map(|trace| &trace.points).fold(1.0, |end, point| point.0.max(end));
        traces.insert(
            0,
            Trace::function(&label("spectral curve".into()), INK, end, |rho| {
                validation.spectral.central(profile.kind(), rho)
            }),
        );
        traces
    };
    let (title, y_label) = if profile == Profile::Radial {
        ("Radial distribution", "f(ρ)")
    } else {
        ("Wall-to-wall distribution", "wall-to-wall f(ρ)")
    };
    let logarithmic = Panel { is_logarithmic: true, ..Panel::new("the same, log scale", 270, traces(false)) };
    figure::svg(title, "ρ", &[Panel::new(y_label, 320, traces(true)), logarithmic])
}

pub fn page(validation: &Validation) -> Result<String> {
    let figure =
        |svg: String, caption: &str| format!("<figure>{svg}<figcaption>{caption}</figcaption></figure>\n");
    let title = format!("Theory against simulation in d = {}", validation.ensemble.dimension);
    let mut body = format!("<h1>{title}</h1>\n");
    body.extend(validation.conclusions()?.iter().map(|text| format!("<p>{}</p>\n", escape(text))));
    body += "<p>Equations and tables are those of Caracciolo, Causo and Pelissetto, “End-to-end distribution function for dilute polymers”. \
        Errors are jackknife errors, in units of the last digit. A pull is the measured value less the theory, over their combined error.</p>\n";
    body += &figure(
        ratio_figure(validation)?,
        "The band is the spread over closures. Below: the data less the spectral curve, in errors of the data. Neighbouring bins are correlated.",
    );
    for profile in [Profile::Radial, Profile::Wall] {
        body += &figure(
            collapse_figure(validation, profile)?,
            "Each length in units of its own ξ. Bins with an error above 20% are left out.",
        );
    }
    body.extend(validation.sections.iter().map(table));
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
        <title>{title}</title><style>{STYLE}</style></head><body>\n{body}</body></html>\n"
    ))
}
