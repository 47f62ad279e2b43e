//! The validation as one self-contained HTML page.

use super::validation::collapse_figure;
use crate::Result;
use crate::precise::Estimate;
use crate::simulation::{Profile, Row, Section, Validation};

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;max-width:56rem;margin:2rem auto;padding:0 1rem;color:#1a1a1a;background:#fff}\
    h2{font-size:1.15rem;margin:2rem 0 .4rem}figure{margin:1.5rem 0}svg{max-width:100%;height:auto}figcaption{color:#555;font-size:.9rem}\
    .scroll{overflow-x:auto}table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums;width:100%}\
    th,td{text-align:left;padding:.15rem .7rem;white-space:nowrap}th{border-bottom:1px solid #888}tr:nth-child(even){background:#f3f5f7}\
    td:nth-child(4),th:nth-child(4){text-align:right}td:last-child{color:#555;white-space:normal}summary{cursor:pointer;margin:.6rem 0;color:#0060a0}";

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn table_row(tag: &str, cells: [&str; 5]) -> String {
    format!("<tr>{}</tr>\n", cells.map(|text| format!("<{tag}>{}</{tag}>", escape(text))).concat())
}

fn table(section: &Section) -> String {
    let cells = |row: &Row| {
        let text =
            |estimate: Option<Estimate>| estimate.map(|estimate| estimate.to_string()).unwrap_or_default();
        let pull = row.pull().map(|pull| format!("{pull:.1}")).unwrap_or_default();
        table_row("td", [&row.name, &text(row.measured), &text(row.theory), &pull, &row.note])
    };
    let heading = table_row("th", ["name", "value", "theory", "pull", "note"]);
    let body: String = section.rows.iter().map(cells).collect();
    let table = format!("<div class=\"scroll\"><table>\n{heading}{body}</table></div>");
    let title = escape(&section.title);
    if section.is_detail {
        format!("<details><summary>{title}</summary>{table}</details>\n")
    } else {
        format!("<h2>{title}</h2>{table}\n")
    }
}

impl Validation {
    /// The conclusions, the figures and the tables, as one self-contained HTML page.
    ///
    /// # Errors
    /// If the figure cannot be drawn from these values.
    pub fn page(&self) -> Result<String> {
        let figure = |svg: String, caption: &str| {
            format!("<figure>{svg}<figcaption>{caption}</figcaption></figure>\n")
        };
        let title = format!("Theory against simulation in d = {}", self.ensemble.dimension);
        let mut body = format!("<h1>{title}</h1>\n");
        body.extend(self.conclusions()?.iter().map(|text| format!("<p>{}</p>\n", escape(text))));
        body += "<p>Equations and tables are those of Caracciolo, Causo and Pelissetto, “End-to-end distribution function for dilute polymers”. \
        Errors are jackknife errors, in units of the last digit.</p>\n";
        body += &figure(
            self.figure()?,
            "The band is the spread over closures. Below: the data less the spectral curve, in errors of the data. Neighbouring bins are correlated.",
        );
        for profile in [Profile::Radial, Profile::Wall] {
            body += &figure(
                collapse_figure(self, profile)?,
                "Each length in units of its own ξ. Bins with an error above 20% are left out.",
            );
        }
        body.extend(self.sections().iter().map(table));
        Ok(format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
        <title>{title}</title><style>{STYLE}</style></head><body>\n{body}</body></html>\n"
        ))
    }
}
