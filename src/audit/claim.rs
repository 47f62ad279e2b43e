//! A claim of the paper, and how its checks add up to a verdict.

use std::fmt;

use super::check::{Check, Checks, Outcome};
use crate::named::named;
use crate::precise::significant;

/// A confirmation is weak if half of its checks would let a printed value be off by this share.
const BLUNT: f64 = 0.1;
/// Of a table, only the first few entries are shown.
const MOST_SHOWN: usize = 6;

named! {
    /// The verdict on a claim.
    pub enum Status as "status" {
        Confirmed = "confirmed": "equal exactly, or within the printed rounding or error",
        Corrected = "corrected": "the printed form fails, and an amended one passes",
        Disputed = "disputed": "we disagree, but can only infer the cause",
        Input = "input": "taken by the paper from others, and not derivable here",
        Unchecked = "unchecked": "a definition",
        Failed = "failed": "a disagreement that is not on record",
    }
}

/// By what share a printed value must be off for its check to be sure to fail. An exact
/// comparison has 0. For a corrected or disputed claim it is that of the evidence in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// That of the claim's sharpest check.
    pub sharpest: f64,
    /// That of its bluntest.
    pub bluntest: f64,
}

impl fmt::Display for Sensitivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |share: f64| if share == 0.0 { "exact".to_owned() } else { format!("{share:.0e}") };
        let (sharpest, bluntest) = (show(self.sharpest), show(self.bluntest));
        f.pad(&if sharpest == bluntest { sharpest } else { format!("{sharpest} to {bluntest}") })
    }
}

/// What the audit found of one claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// One of [`ids`](super::ids).
    pub id: &'static str,
    /// The verdict.
    pub status: Status,
    /// Whether it is a confirmation that could hardly have failed. The note says why.
    pub weak: bool,
    /// The paper's side of the checks that decide the status.
    pub printed: String,
    /// Our side of them.
    pub computed: String,
    /// How it was checked, what holds instead, and what would settle a dispute.
    pub note: String,
    /// `None` for a claim with no checks.
    pub sensitivity: Option<Sensitivity>,
}

impl Finding {
    /// How many of these have each status, in words.
    pub fn tally(findings: &[Self]) -> String {
        let weak = findings.iter().filter(|finding| finding.weak).count();
        let count = |&status: &Status| {
            let count = findings.iter().filter(|finding| finding.status == status).count();
            let of_which =
                if status == Status::Confirmed { format!(" ({weak} weakly)") } else { String::new() };
            format!("{count} {}{of_which}", status.name())
        };
        Status::ALL.iter().map(count).collect::<Vec<_>>().join(", ")
    }
}

#[derive(Clone, Copy)]
pub enum Basis {
    Checked(fn() -> Checks),
    Input,
    Definition,
}

/// One equation, table or statement.
#[derive(Clone, Copy)]
pub struct Claim {
    pub id: &'static str,
    pub basis: Basis,
    note: &'static str,
    /// Why passing shows little, where the tolerances do not tell.
    weakness: Option<&'static str>,
    /// What would settle a disagreement whose cause is only inferred.
    settled_by: Option<&'static str>,
}

fn claim(id: &'static str, note: &'static str, basis: Basis) -> Claim {
    Claim { id, basis, note, weakness: None, settled_by: None }
}

pub fn checked(id: &'static str, note: &'static str, checks: fn() -> Checks) -> Claim {
    claim(id, note, Basis::Checked(checks))
}

pub fn input(id: &'static str, note: &'static str) -> Claim {
    claim(id, note, Basis::Input)
}

pub fn unchecked(id: &'static str, note: &'static str) -> Claim {
    claim(id, note, Basis::Definition)
}

/// A claim is as good as its worst check.
fn outcome(checks: &[Check]) -> Outcome {
    checks.iter().map(Check::outcome).max().unwrap_or(Outcome::Unexplained)
}

fn listed(texts: Vec<String>) -> String {
    match texts.len().checked_sub(MOST_SHOWN) {
        Some(rest @ 1..) => format!("{}; and {rest} more", texts[..MOST_SHOWN].join("; ")),
        _ => texts.join("; "),
    }
}

impl Claim {
    pub fn weak(self, because: &'static str) -> Self {
        Self { weakness: Some(because), ..self }
    }

    pub fn disputed(self, settled_by: &'static str) -> Self {
        Self { settled_by: Some(settled_by), ..self }
    }

    pub fn finding(&self) -> Finding {
        match self.basis {
            Basis::Input => self.bare(Status::Input),
            Basis::Definition => self.bare(Status::Unchecked),
            Basis::Checked(checks) => match checks() {
                Ok(checks) => self.judged_by(&checks),
                Err(error) => Finding { computed: format!("error: {error}"), ..self.bare(Status::Failed) },
            },
        }
    }

    fn bare(&self, status: Status) -> Finding {
        let (printed, computed, note) = (String::new(), String::new(), self.note.to_owned());
        Finding { id: self.id, status, weak: false, printed, computed, note, sensitivity: None }
    }

    pub fn judged_by(&self, checks: &[Check]) -> Finding {
        let outcome = outcome(checks);
        let status = match (outcome, self.settled_by) {
            (Outcome::Agrees, None) => Status::Confirmed,
            (Outcome::Amended, None) => Status::Corrected,
            (Outcome::Amended, Some(_)) => Status::Disputed,
            // A dispute over a claim that agrees is our mistake.
            (Outcome::Agrees, Some(_)) | (Outcome::Unexplained, _) => Status::Failed,
        };
        let deciding = checks.iter().filter(|check| check.outcome() == outcome);
        let (printed, computed) =
            deciding.map(|check| (check.texts.printed.clone(), check.texts.ours.clone())).unzip();

        let mut shares: Vec<f64> = checks.iter().flat_map(Check::evidence).map(Check::sensitivity).collect();
        shares.sort_by(f64::total_cmp);
        let sensitivity = shares
            .first()
            .zip(shares.last())
            .map(|(&sharpest, &bluntest)| Sensitivity { sharpest, bluntest });
        let blunt = shares.get(shares.len() / 2).filter(|&&median| median > BLUNT);
        let blunt = blunt.map(|median| format!("a slip of {}% could pass", significant(100.0 * median, 1)));
        let weakness = self.weakness.map(str::to_owned).or(blunt).filter(|_| status == Status::Confirmed);

        let remarks = [
            weakness.as_ref().map(|reason| format!("weak: {reason}")),
            (!self.note.is_empty()).then(|| self.note.to_owned()),
            self.settled_by.map(|remedy| format!("to settle it: {remedy}")),
        ];
        Finding {
            weak: weakness.is_some(),
            printed: listed(printed),
            computed: listed(computed),
            note: remarks.into_iter().flatten().collect::<Vec<_>>().join("; "),
            sensitivity,
            ..self.bare(status)
        }
    }
}
