//! Known chains in random layouts. Each is read with no options, and then by every remedy that is offered and is true of
//! the file. Every outcome must be the truth, a refusal or a withheld verdict, and one must be the truth.
//!
//! `EEDF_LAYOUTS=20000 cargo test --test reading layouts` runs many more than the 500 here.

use std::io::Write;
use std::path::Path;

use eedf::Error;
use eedf::advice::Remedy;
use eedf::assess::Assessment;
use eedf::input::{Extra, Options, Setting};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

const FRAMES: usize = 160;
const BEADS: usize = 8;
/// A misread is off by more than this share. Half precision rounds a weight by 5 × 10⁻⁴ at most.
const TOLERANCE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Content {
    Distance,
    Square,
    Vector,
    Ends,
    BeadToARow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Sample,
    Counter,
    Chain,
    Weight,
    LogWeight,
    Other,
}

struct Column {
    name: String,
    role: Role,
    values: Vec<f64>,
}

/// One chain in one frame.
struct Sample {
    frame: usize,
    chain: usize,
    beads: [[f64; 3]; BEADS],
    weight: f64,
}

impl Sample {
    fn component(&self, axis: usize) -> f64 {
        self.beads[BEADS - 1][axis] - self.beads[0][axis]
    }

    fn square(&self) -> f64 {
        (0..3).map(|axis| self.component(axis).powi(2)).sum()
    }

    fn gyration(&self) -> f64 {
        let pairs = self.beads.iter().flat_map(|a| self.beads.iter().map(move |b| (a, b)));
        let squares: f64 =
            pairs.map(|(a, b)| (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>()).sum();
        (squares / 2.0).sqrt() / BEADS as f64
    }
}

/// Weights are whole numbers, so that every type holds them, and grow with the size, so that dropping them shows.
fn samples(random: &mut Pcg64, chains: usize, is_weighted: bool, by_frame: bool) -> Vec<Sample> {
    let mut all = Vec::new();
    for (frame, chain) in (0..FRAMES).flat_map(|frame| (0..chains).map(move |chain| (frame, chain))) {
        let mut place = [(); 3].map(|()| random.random_range(-20.0..20.0));
        let beads = [(); BEADS].map(|()| {
            place = place.map(|x: f64| x + random.random_range(-1.0..1.0) + random.random_range(-1.0..1.0));
            place
        });
        let mut sample = Sample { frame, chain, beads, weight: 1.0 };
        if is_weighted {
            let first = all.last().filter(|_| by_frame && chain > 0).map(|first: &Sample| first.weight);
            sample.weight = first.unwrap_or((2.0 + sample.square().sqrt()).round());
        }
        all.push(sample);
    }
    all
}

fn npy(values: &[f64], kind: &str) -> Vec<u8> {
    let header = format!(
        "{:<117}\n",
        format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({},), }}", values.len())
    );
    let encode = |&x: &f64| match kind {
        "<f4" => (x as f32).to_le_bytes().to_vec(),
        ">f8" => x.to_be_bytes().to_vec(),
        "<u4" => (x as u32).to_le_bytes().to_vec(),
        "<i2" => (x as i16).to_le_bytes().to_vec(),
        "<f2" => (((x as f32).to_bits() >> 13) as u16).wrapping_sub(0xc000).to_le_bytes().to_vec(),
        _ => x.to_le_bytes().to_vec(),
    };
    [b"\x93NUMPY\x01\x00\x76\x00".to_vec(), header.into_bytes(), values.iter().flat_map(encode).collect()]
        .concat()
}

fn write_text(path: &Path, columns: &[Column], random: &mut Pcg64) {
    let (opening, separator) = *[("", ","), ("# ", " "), ("", "\t"), ("", ";")].choose(random).unwrap();
    let mut text =
        opening.to_owned() + &columns.iter().map(|column| &*column.name).collect::<Vec<_>>().join(separator);
    for row in 0..columns[0].values.len() {
        text += "\n";
        text +=
            &columns.iter().map(|column| column.values[row].to_string()).collect::<Vec<_>>().join(separator);
    }
    std::fs::write(path, text + "\n").unwrap();
}

fn write_archive(path: &Path, columns: &[Column], random: &mut Pcg64) {
    let mut archive = zip::ZipWriter::new(std::fs::File::create(path).unwrap());
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for Column { name, role, values } in columns {
        let kinds = match role {
            Role::Weight => &["<f8", "<u4", "<f2", "<i2"][..],
            Role::Counter | Role::Chain => &["<f8", "<u4", "<i2"],
            _ => &["<f8", "<f4", ">f8"],
        };
        archive.start_file(format!("{name}.npy"), stored).unwrap();
        archive.write_all(&npy(values, kinds.choose(random).unwrap())).unwrap();
    }
    archive.finish().unwrap();
}

struct Layout {
    content: Content,
    columns: Vec<Column>,
    /// The options that name a file of weights, if there is one.
    options: Options,
    chains: usize,
    rms: f64,
    is_weighted: bool,
    description: String,
}

fn sample_columns(content: Content, rows: &[(&Sample, usize)], random: &mut Pcg64) -> Vec<Column> {
    let column = |name: &str, of: &dyn Fn(&Sample, usize) -> f64| Column {
        name: name.to_owned(),
        role: Role::Sample,
        values: rows.iter().map(|&(sample, bead)| of(sample, bead)).collect(),
    };
    let mut pick = |names: &'static str| *names.split(' ').collect::<Vec<_>>().choose(random).unwrap();
    let vector = |pattern: &str, of: &dyn Fn(&Sample, usize, usize) -> f64| {
        let axes = ["x", "y", "z"].into_iter().enumerate();
        axes.map(|(axis, letter)| {
            column(&pattern.replace('?', letter), &|sample, bead| of(sample, bead, axis))
        })
        .collect::<Vec<_>>()
    };
    match content {
        Content::Distance => {
            vec![column(pick("r Ree R_ee end_to_end dist e2e length"), &|sample, _| sample.square().sqrt())]
        }
        Content::Square => vec![column(pick("Ree2 R^2 ree_sq"), &|sample, _| sample.square())],
        Content::Vector => vector(pick("? R? d? ree.? ree_?"), &|sample, _, axis| sample.component(axis)),
        Content::BeadToARow => vector(pick("? ?u pos_?"), &|sample, bead, axis| sample.beads[bead][axis]),
        Content::Ends => {
            let (first, last) =
                pick("?1|?2 ?_start|?_end head.?|tail.? r1?|r2? ?0|?10").split_once('|').unwrap();
            let end =
                |pattern, bead: usize| vector(pattern, &move |sample, _, axis| sample.beads[bead][axis]);
            end(first, 0).into_iter().chain(end(last, BEADS - 1)).collect()
        }
    }
}

impl Layout {
    fn new(seed: u64, folder: &Path) -> Self {
        let random = &mut Pcg64::seed_from_u64(seed);
        let contents =
            [Content::Distance, Content::Square, Content::Vector, Content::Ends, Content::BeadToARow];
        let (content, chains) = (*contents.choose(random).unwrap(), *[1, 3].choose(random).unwrap());
        let weights = *["none", "column", "column", "timed file", "frame file"].choose(random).unwrap();
        let all = samples(random, chains, weights != "none", weights.ends_with("file"));
        let beads = if content == Content::BeadToARow { BEADS } else { 1 };
        let mut rows: Vec<(&Sample, usize)> =
            all.iter().flat_map(|sample| (0..beads).map(move |bead| (sample, bead))).collect();
        // A bare list of weights can only go with rows that are in order.
        let orders = &["time", "chain", "bead", "shuffled"][..if weights == "frame file" { 3 } else { 4 }];
        let order = *orders.choose(random).unwrap();
        match order {
            "chain" => rows.sort_by_key(|(sample, _)| sample.chain),
            "bead" => rows.sort_by_key(|&(_, bead)| bead),
            "shuffled" => rows.shuffle(random),
            _ => {}
        }

        let mut columns = sample_columns(content, &rows, random);
        let mut add = |random: &mut Pcg64, names: &str, role, of: &dyn Fn(&Sample, usize, f64) -> f64| {
            let name = names.split(' ').collect::<Vec<_>>().choose(random).unwrap().to_string();
            let values = rows.iter().map(|&(sample, bead)| of(sample, bead, random.random())).collect();
            columns.push(Column { name: name.clone(), role, values });
            name
        };
        let clock =
            add(random, "time step frame t", Role::Counter, &|sample, _, _| 10.0 * sample.frame as f64);
        if chains > 1 {
            add(random, "chain mol replica", Role::Chain, &|sample, _, _| sample.chain as f64);
        }
        if beads > 1 {
            add(random, "bead atom residue", Role::Counter, &|_, bead, _| bead as f64 + 1.0);
        }
        match (weights, random.random()) {
            ("column", true) => {
                drop(add(random, "weight w Weights", Role::Weight, &|sample, _, _| sample.weight))
            }
            ("column", false) => {
                drop(add(random, "logweight lw log_w", Role::LogWeight, &|sample, _, _| sample.weight.ln()))
            }
            _ => {}
        }
        if random.random() {
            add(random, "rg Rg gyration", Role::Other, &|sample, _, _| sample.gyration());
        }
        if random.random() {
            add(random, "energy pe pressure", Role::Other, &|_, _, noise| noise - 0.7);
        }
        if random.random() {
            add(random, "temperature volume", Role::Other, &|_, _, noise| 300.0 + noise);
        }
        if matches!(content, Content::Ends | Content::BeadToARow) && random.random() {
            for name in ["vx", "vy", "vz"] {
                add(random, name, Role::Other, &|_, _, noise| noise - 0.5);
            }
        }
        columns.shuffle(random);

        let mut options = Options::default();
        if weights.ends_with("file") {
            let (path, mut firsts): (_, Vec<&Sample>) =
                (folder.join("weights"), all.iter().step_by(chains).collect());
            if weights == "timed file" {
                firsts.shuffle(random);
            }
            let list = |name: &str, of: fn(&Sample) -> f64| Column {
                name: name.to_owned(),
                role: Role::Weight,
                values: firsts.iter().copied().map(of).collect(),
            };
            let weight = if random.random() {
                list("weight", |sample| sample.weight)
            } else {
                list("logweight", |sample| sample.weight.ln())
            };
            let side = [weight, list(&clock, |sample| 10.0 * sample.frame as f64)];
            write_text(&path, &side[..1 + usize::from(weights == "timed file")], random);
            options.weights = Some(Extra::Columns(vec![path.display().to_string()]));
        }
        let is_archive = random.random_ratio(1, 3);
        (if is_archive { write_archive } else { write_text })(&folder.join("data"), &columns, random);

        let [squares, total] = [1, 0]
            .map(|power| all.iter().map(|sample| sample.weight * sample.square().powi(power)).sum::<f64>());
        let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
        let description = format!(
            "seed {seed}: {content:?} by {order}, weights {weights}, archive {is_archive}, {names:?}"
        );
        Self {
            content,
            columns,
            options,
            chains,
            rms: (squares / total).sqrt(),
            is_weighted: weights != "none",
            description,
        }
    }

    /// Whether a user who knows the file would say so.
    fn is_true(&self, setting: &Setting) -> bool {
        let role = |key: &String| {
            let by_number = key.parse::<usize>().ok().and_then(|number| self.columns.get(number - 1));
            by_number.or(self.columns.iter().find(|column| column.name == *key)).map(|column| column.role)
        };
        let has_positions = matches!(self.content, Content::Ends | Content::BeadToARow);
        let width = self.columns.iter().filter(|column| column.role == Role::Sample).count();
        match setting {
            Setting::Column(keys) => {
                !has_positions
                    && keys.len() == width
                    && keys.iter().all(|key| role(key) == Some(Role::Sample))
            }
            Setting::Set(key) => role(key) == Some(Role::Sample),
            Setting::Beads => has_positions,
            Setting::Squared(is_squared) => *is_squared == (self.content == Content::Square),
            Setting::ChainColumn(key) => role(key) == Some(Role::Chain),
            Setting::Weights(None) => !self.is_weighted,
            Setting::Weights(Some(key)) => role(key) == Some(Role::Weight),
            Setting::LogWeights(key) => role(key).is_none_or(|role| role == Role::LogWeight),
            Setting::Ignore(keys) => keys.iter().all(|key| role(key) == Some(Role::Other)),
            Setting::Unwrapped | Setting::NotHistogram => true,
            _ => false,
        }
    }

    /// Reads with these options, and then by each true remedy. Returns whether any way led to the truth, or a misread.
    fn explore(&self, path: &Path, options: &Options, steps: usize) -> Result<bool, String> {
        let (remedies, mut is_found): (Vec<Remedy>, _) = match options.read(path).and_then(Assessment::new) {
            Err(Error::Unsettled(advice)) => (advice.remedies, false),
            Err(_) => return Ok(false),
            Ok(found) => {
                let is_right =
                    (found.rms.value / self.rms - 1.0).abs() < TOLERANCE && found.chains == Some(self.chains);
                if !is_right && found.warnings.is_empty() {
                    return Err(format!("R_rms = {} for {}, by {:?}", found.rms, self.rms, found.notes));
                }
                let advice = found.warnings_with_remedies().iter().chain(found.notes_with_remedies());
                (advice.flat_map(|advice| advice.remedies.clone()).collect(), is_right)
            }
        };
        for remedy in remedies
            .iter()
            .filter(|remedy| steps > 0 && remedy.settings.iter().all(|each| self.is_true(each)))
        {
            is_found |= self.explore(path, &options.clone().following(remedy), steps - 1)?;
        }
        Ok(is_found)
    }
}

#[test]
fn every_layout_gives_the_truth_or_no_verdict() {
    let count = std::env::var("EEDF_LAYOUTS").map_or(500, |count| count.parse().unwrap());
    let fault = |seed| {
        let folder = tempfile::tempdir().unwrap();
        let (layout, path) = (Layout::new(seed, folder.path()), folder.path().join("data"));
        match layout.explore(&path, &layout.options, 4) {
            Ok(true) => None,
            Ok(false) => {
                let first = layout.options.read(&path).and_then(Assessment::new).map(|found| found.warnings);
                Some(format!("NO WAY {}: {first:?}", layout.description))
            }
            Err(misread) => Some(format!("MISREAD {}: {misread}", layout.description)),
        }
    };
    let mut faults: Vec<String> = (0..count).into_par_iter().filter_map(fault).collect();
    // The misreads come first.
    faults.sort();
    assert!(faults.is_empty(), "{} of {count}:\n{}", faults.len(), faults[..faults.len().min(25)].join("\n"));
}
