//! What the name of a column says about its numbers.

/// Names are compared as their [`stem`].
const CLOCKS: &str = "t time step steps timestep frame index idx i n sample iter iteration sweep";
const CHAIN_LABELS: &str = "chain chainid chainindex mol molid molecule polymer replica walker chunk";
const BEAD_LABELS: &str = "bead beadid atom atomid monomer particle residue resid site";
const DISTANCES: &str = "r re ee ree rete ete e2e eed dee dist distance end2end";
const FREQUENCIES: &str = "p pr pdf prob probability probabilitydensity density count counts freq frequency";
const WEIGHTS: &str = "w ww wt wts wgt lw logw lnw logwt rosenbluth";
const ENERGY_WORDS: &str = "free fes pmf freeenergy";
const MEAN_WORDS: &str = "mean avg ave aver average averaged rms";
const SQUARE_WORDS: &str = "sq sqr square squared";
/// LAMMPS puts these before the name of a variable, a compute and a fix.
pub const LAMMPS_PREFIXES: [&str; 3] = ["v_", "c_", "f_"];
/// Words that occur in sentences, but not in the headings of columns.
const PROSE_WORDS: &str = "all and are by for from in is of on the this units was were with";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Meaning {
    #[default]
    Unknown,
    /// Time, or a count of steps or rows.
    Clock,
    /// Which chain the row belongs to.
    ChainLabel,
    /// Which bead the row belongs to.
    BeadLabel,
    /// An id, which labels chains if it repeats, and counts rows if it does not.
    Identifier,
    Distance,
    Square,
    /// One Cartesian component.
    Component,
    Gyration,
    /// A mean over chains or over time.
    Mean,
    /// The height of a histogram.
    Frequency,
    /// The heights of a free energy.
    FreeEnergy,
    /// A weight, or its logarithm.
    Weight,
    /// The energy of a bias.
    Bias,
    /// A column that shows a bias but is not its energy, as the file's format says.
    Force,
    /// A column that is not a distance, as the file's format says.
    Unrelated,
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

/// A name without its unit, the prefix that LAMMPS gives it, or the marks of Grace's subscripts.
fn bare(name: &str) -> String {
    let name = LAMMPS_PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
    let name = name.split(['(', '[', '/']).next().unwrap_or(name);
    let name = ["_nm", "_ps", "_ns", "_fs"].iter().find_map(|unit| name.strip_suffix(unit)).unwrap_or(name);
    [r"\s", r"\S", r"\N"].iter().fold(name.to_owned(), |name, mark| name.replace(mark, "")).to_lowercase()
}

/// The letters and digits of the bare name.
pub fn stem(name: &str) -> String {
    bare(name).chars().filter(|c| c.is_alphanumeric()).collect()
}

fn names_distance(stem: &str) -> bool {
    is_among(stem, DISTANCES) || stem.starts_with("endtoend") || stem.ends_with("endtoend")
}

/// Whether a name or a unit holds a power of two.
pub fn has_square_sign(text: &str) -> bool {
    ["^2", "^{2", "²", "**2", r"\S2"].iter().any(|sign| text.contains(sign))
}

/// Whether the name of a radius of gyration is that of its square. In `rg_2` and `rg_chain2` the 2 counts chains.
pub fn is_squared_radius(name: &str) -> bool {
    let is_affixed = ["rg2", "r_g2", "gyr2", "rog2", "gyration2"].iter().any(|end| bare(name).ends_with(end));
    has_square_sign(name) || is_affixed || stem(name).contains("sq")
}

/// Whether the name of a weight is that of its logarithm.
pub fn is_log_weight(name: &str) -> bool {
    let stem = stem(name);
    Meaning::of(name) == Meaning::Weight
        && (stem.starts_with("log") || stem.starts_with("ln") || stem == "lw")
}

/// Whether a name divides by a radius of gyration, as `ree2/rg2` does, and not by a unit.
pub fn is_ratio(name: &str) -> bool {
    name.split_once('/').is_some_and(|(_, below)| Meaning::of(below) == Meaning::Gyration)
}

pub fn is_prose(words: &[String]) -> bool {
    words.len() > 1 && words.iter().any(|word| is_among(&word.to_lowercase(), PROSE_WORDS))
}

/// The name without its number, if it is like `chain_3`, `ree3` or `c_ree[3]`.
pub fn chain_family(name: &str) -> Option<String> {
    let stem = stem(name);
    let family = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_indexed = name.trim_end_matches(']').ends_with(|c: char| c.is_ascii_digit());
    let is_numbered = (family.len() < stem.len() || is_indexed) && !has_square_sign(name) && !is_ratio(name);
    let is_known = names_distance(family)
        || family == "d"
        || CHAIN_LABELS.split(' ').any(|label| family.ends_with(label));
    (is_numbered && is_known).then(|| family.to_owned())
}

impl Meaning {
    /// Whether the column counts or labels the rows.
    pub fn is_counter(self) -> bool {
        matches!(self, Self::Clock | Self::Identifier | Self::ChainLabel | Self::BeadLabel)
    }

    pub fn of(name: &str) -> Self {
        let (bare, stem) = (bare(name), stem(name));
        let words: Vec<&str> =
            bare.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let has_word =
            |list: &str| words.iter().any(|word| is_among(word.trim_end_matches(char::is_numeric), list));
        let is_affixed = |list: &str| {
            let rests =
                list.split(' ').filter_map(|affix| stem.strip_suffix(affix).or(stem.strip_prefix(affix)));
            rests.map(|rest| rest.trim_end_matches('2')).any(names_distance)
        };
        // A sentence above a single column is a description, whatever words it has.
        let is_name = bare.split_whitespace().count() <= 2;
        let hints_at_time = stem.starts_with("time") || stem.ends_with("time") || stem.ends_with("step");
        let without_axis = stem.strip_suffix(['x', 'y', 'z']);
        let ends_in_axis = words.len() > 1 && words.last().is_some_and(|word| is_among(word, "x y z"));

        if is_among(&stem, CLOCKS) || (hints_at_time && is_name) {
            Self::Clock
        } else if is_among(&stem, CHAIN_LABELS) {
            Self::ChainLabel
        } else if is_among(&stem, BEAD_LABELS) {
            Self::BeadLabel
        } else if is_among(&stem, "id row") {
            Self::Identifier
        } else if is_among(&stem, FREQUENCIES) || has_word("hist histo histogram") {
            Self::Frequency
        } else if has_word(ENERGY_WORDS) {
            Self::FreeEnergy
        } else if is_among(&stem, WEIGHTS)
            || (is_name && has_word("weight weights reweight logweight logweights lnweight lnweights"))
        {
            Self::Weight
        } else if is_name && has_word("bias rbias") {
            Self::Bias
        } else if stem.contains("gyr")
            || has_word("rg rgx rgy rgz rgsq rgmean rgavg rog")
            || is_among(&stem, "rg rg2")
        {
            Self::Gyration
        } else if has_word(MEAN_WORDS) || is_affixed(MEAN_WORDS) {
            Self::Mean
        } else if has_square_sign(name)
            || has_word(SQUARE_WORDS)
            || is_affixed(SQUARE_WORDS)
            || is_affixed("2")
        {
            Self::Square
        } else if ends_in_axis
            || without_axis.is_some_and(|rest| names_distance(rest) || is_among(rest, "d v"))
        {
            Self::Component
        } else if names_distance(&stem) {
            Self::Distance
        } else {
            Self::Unknown
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_mean_what_their_authors_meant() {
        for (meaning, names) in [
            (Meaning::Distance, "Ree|R_ee (nm)|v_ree|end to end|End-to-end distance|<R>|e2e|c_dist[2]"),
            (Meaning::Square, r"Re2|<R_ee^2>(A^2)|R²|ree_sq|Rsq|squared distance|R\S2\N|size (nm^2)"),
            (Meaning::Gyration, r"Rg|c_rg|<R\sg\N>|Rg^2|radius of gyration|RoG_00001|v_gyr"),
            (Meaning::Mean, "mean_ree|R_avg|Ravg|average distance|R_rms|v_aveRee2"),
            (Meaning::Component, "Rx|d1.z|v_dy|ree_x"),
            (Meaning::Clock, "Time (ps)|TimeStep|t(ps)|Frame"),
            (Meaning::Frequency, "P(r)|Count/Total|Probability|Hist_00001"),
            (Meaning::Unknown, "energy|x|Time series of the distance||histatin5|RGG_ree|unbiased"),
            (Meaning::Weight, "w|lw|Weight|log_weight|logweights|Rosenbluth weight"),
            (Meaning::Bias, "bias|metad.rbias|bias (kJ/mol)"),
        ] {
            names.split('|').for_each(|name| assert_eq!(Meaning::of(name), meaning, "{name}"));
        }
    }
}
