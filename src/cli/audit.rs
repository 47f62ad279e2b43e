use clap::builder::PossibleValuesParser;

use super::output::{Cell, FAILED_CHECK, Format, Output, Sheet};
use crate::audit::{self, Finding, Status};
use crate::{Result, catalog};

/// Give a verdict on each claim of the paper, recomputing all but its inputs and definitions
///
/// The sensitivity is the share by which a printed value must be off for its check to fail.
/// Exits with 1 if a claim disagrees and that is not on record.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eedf audit --status corrected\n  eedf audit 4.42 A.41 --format json")]
pub struct Arguments {
    /// Equation numbers; every claim if none is given
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Show only the claims with this status
    #[arg(long, value_parser = PossibleValuesParser::new(Status::ALL.iter().map(|status| status.name())))]
    status: Option<String>,
    /// List the ids
    #[arg(long)]
    list: bool,
}

fn for_readers(findings: Vec<Finding>) -> Sheet {
    let row = |Finding { id, status, printed, computed, note, sensitivity, .. }| {
        let sensitivity = sensitivity.map(|range| range.to_string()).into();
        vec![id.into(), status.name().into(), sensitivity, printed.into(), computed.into(), note.into()]
    };
    Sheet::new(&["id", "status", "sensitivity", "printed", "computed", "note"], findings.into_iter().map(row))
}

/// What the claim is about: its place in the paper, and the constants and series that cite it.
fn subject(id: &str) -> String {
    let place = match id.split_once('-') {
        Some(("table", number)) => format!("Table {number}"),
        Some((equation, topic)) => format!("the statement next to equation ({equation}), on the {topic}"),
        None => format!("equation ({id})"),
    };
    let mut citing: Vec<(&str, &str)> = catalog::constant_names().chain(catalog::series_names()).collect();
    citing.retain(|(_, description)| description.contains(&format!("({id})")));
    citing.sort_by_key(|(name, _)| *name);
    citing.dedup_by_key(|(name, _)| *name);
    let gives = |(name, description): &(&str, &str)| {
        format!("; {name}: {}", description.split(", (").next().unwrap_or_default())
    };
    place + &citing.iter().map(gives).collect::<String>()
}

/// One claim at length, in lines that fit the page.
fn in_full(Finding { id, status, printed, computed, note, sensitivity, .. }: Finding) -> Sheet {
    let computed = if computed == printed && !printed.is_empty() { "the same".to_owned() } else { computed };
    let parts = [
        ("status", format!("{}: {}", status.name(), status.description())),
        ("sensitivity", sensitivity.map_or(String::new(), |range| range.to_string())),
        ("printed", printed),
        ("computed", computed),
        ("note", note),
    ];
    let rows = parts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| vec![name.into(), text.into()]);
    Sheet { wraps: true, ..Sheet::new(&[id, &subject(id)], rows) }
}

fn for_programs(findings: Vec<Finding>) -> Sheet {
    let share = |share: f64| Cell::Digits(format!("{share:.1e}"));
    let row = |Finding { id, status, weak, printed, computed, note, sensitivity }| {
        vec![
            id.into(),
            status.name().into(),
            printed.into(),
            computed.into(),
            note.into(),
            Cell::Integer(weak.into()),
            sensitivity.map(|range| share(range.sharpest)).into(),
            sensitivity.map(|range| share(range.bluntest)).into(),
        ]
    };
    let columns =
        ["id", "status", "printed", "computed", "note", "weak", "sensitivity", "sensitivity_bluntest"];
    Sheet::new(&columns, findings.into_iter().map(row))
}

fn output(mut findings: Vec<Finding>, shown: Option<&str>, format: Format, are_named: bool) -> Output {
    let tally = Finding::tally(&findings);
    let has_failed = findings.iter().any(|finding| finding.status == Status::Failed);
    findings.retain(|finding| shown.is_none_or(|name| name == finding.status.name()));
    let sheets = match format {
        Format::Table if are_named => findings.into_iter().map(in_full).collect(),
        Format::Table => vec![for_readers(findings)],
        _ => vec![for_programs(findings)],
    };
    let mut output = Output::of(sheets).noting([tally]);
    output.status = if has_failed { FAILED_CHECK } else { 0 };
    output
}

impl Arguments {
    pub fn run(mut self, format: Format) -> Result<Output> {
        self.ids.iter_mut().for_each(|id| *id = id.trim_matches(['(', ')']).to_owned());
        let mut ids = audit::ids();
        if self.list {
            return Ok(Sheet::new(&["id"], ids.into_iter().map(|id| vec![id.into()])).into());
        } else if let Some(unknown) = self.ids.iter().find(|id| !ids.contains(&id.as_str())) {
            audit::finding(unknown)?;
        }
        ids.retain(|id| self.ids.is_empty() || self.ids.iter().any(|asked| asked == id));
        let bar = indicatif::ProgressBar::new(ids.len() as u64);
        let findings = bar.wrap_iter(ids.into_iter()).map(audit::finding).collect::<Result<_>>()?;
        bar.finish_and_clear();
        Ok(output(findings, self.status.as_deref(), format, !self.ids.is_empty()))
    }
}

#[test]
fn a_failure_sets_the_exit_status_even_when_it_is_not_shown() {
    let sound = audit::finding("2.19").unwrap();
    let failed = Finding { status: Status::Failed, ..sound.clone() };
    assert_eq!(output(vec![sound.clone()], None, Format::Table, false).status, 0);
    assert_eq!(output(vec![sound, failed], Some("confirmed"), Format::Table, false).status, FAILED_CHECK);
}
