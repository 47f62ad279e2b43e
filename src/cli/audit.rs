use super::output::{FAILED_CHECK, Output, Sheet};
use crate::Result;
use crate::audit::{self, Status, Verdict};
use crate::named::unknown;

/// Recompute every claim of the paper, and give a verdict on each
///
/// Exits with 1 if a claim disagrees and is not a recorded erratum.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eedf audit --status corrected\n  eedf audit 4.42 A.41 --format json")]
pub struct Arguments {
    /// Equation numbers; every claim if none is given
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Show only the claims with this status
    #[arg(long, value_parser = Status::ALL.map(Status::name))]
    status: Option<String>,
    /// List the ids
    #[arg(long)]
    list: bool,
}

pub fn audit_status(verdicts: &[Verdict]) -> u8 {
    if verdicts.iter().any(|verdict| verdict.status == Status::Failed) { FAILED_CHECK } else { 0 }
}

fn output(verdicts: Vec<Verdict>, shown: Option<&str>) -> Output {
    let count = |status: Status| verdicts.iter().filter(|verdict| verdict.status == status).count();
    let tally = Status::ALL.map(|status| format!("{} {}", count(status), status.name())).join(", ");
    let status = audit_status(&verdicts);
    let row = |Verdict { id, status, printed, computed, note }| {
        vec![id.into(), status.name().into(), printed.into(), computed.into(), note.into()]
    };
    let rows = verdicts
        .into_iter()
        .filter(|verdict| shown.is_none_or(|name| name == verdict.status.name()))
        .map(row);
    let mut output =
        Output::from(Sheet::new(&["id", "status", "printed", "computed", "note"], rows)).noting([tally]);
    output.status = status;
    output
}

impl Arguments {
    pub fn run(self) -> Result<Output> {
        let mut claims = audit::claims();
        if self.list {
            return Ok(Sheet::new(&["id"], claims.iter().map(|claim| vec![claim.id.into()])).into());
        } else if let Some(id) = self.ids.iter().find(|id| claims.iter().all(|claim| claim.id != *id)) {
            return Err(unknown("claim", id, claims.iter().map(|claim| claim.id)));
        }
        claims.retain(|claim| self.ids.is_empty() || self.ids.iter().any(|id| id == claim.id));
        let bar = indicatif::ProgressBar::new(claims.len() as u64);
        let verdicts = audit::judge(&claims, || bar.inc(1));
        bar.finish_and_clear();
        Ok(output(verdicts, self.status.as_deref()))
    }
}
