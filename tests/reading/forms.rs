//! The same chains and weights, written in every form, give the same data.

use std::io::Write;
use std::num::NonZeroUsize;

use eedf::input::{Backbone, Data, Extra, Frame, Frames, NamedColumn, Options, Topology};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use crate::common::seeded;

const BEADS: usize = 7;
/// No bond is a quarter as long.
const SIDE: f64 = 8.0;

struct Run {
    chains: usize,
    /// Multiples of 1/64, so that wrapping and printing lose nothing. By frame, chain and bead.
    positions: Vec<[f64; 3]>,
    weights: Vec<f64>,
}

fn npy(values: &[f64], shape: &[usize]) -> Vec<u8> {
    let axes: String = shape.iter().map(|axis| format!("{axis},")).collect();
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({axes})}}\n");
    let mut bytes =
        [&b"\x93NUMPY\x01\x00"[..], &(header.len() as u16).to_le_bytes(), header.as_bytes()].concat();
    bytes.extend(values.iter().flat_map(|x| x.to_le_bytes()));
    bytes
}

fn npz(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(format!("{name}.npy"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn lines(values: &[f64], width: usize) -> String {
    values
        .chunks(width)
        .map(|row| row.iter().map(f64::to_string).collect::<Vec<_>>().join(" ") + "\n")
        .collect()
}

impl Run {
    fn new(frames: usize, chains: usize, seed: u64) -> Self {
        let (mut random, mut place) = (rand_pcg::Pcg64::seed_from_u64(seed), [0.0; 3]);
        let mut step = |_| {
            place = place.map(|x| x + f64::from(random.random_range(-100..=100)) / 64.0);
            place
        };
        let positions = (0..frames * chains * BEADS).map(&mut step).collect();
        Self {
            chains,
            positions,
            weights: (0..frames * chains).map(|_| random.random_range(1.0..2.0)).collect(),
        }
    }

    fn vectors(&self) -> Vec<f64> {
        self.positions
            .chunks(BEADS)
            .flat_map(|beads| [0, 1, 2].map(|axis| beads[BEADS - 1][axis] - beads[0][axis]))
            .collect()
    }

    fn distances(&self) -> Vec<f64> {
        self.vectors().chunks(3).map(|vector| vector.iter().map(|x| x * x).sum::<f64>().sqrt()).collect()
    }

    /// Numbers that go by frame and chain, by chain and frame.
    fn turned(&self, values: &[f64]) -> Vec<f64> {
        let samples: Vec<&[f64]> = values.chunks(values.len() / self.weights.len()).collect();
        (0..self.chains)
            .flat_map(|chain| samples[chain..].iter().step_by(self.chains).copied().flatten().copied())
            .collect()
    }

    /// Rows of the frame, the chain, these numbers of each sample, and its weight.
    fn long(&self, values: &[f64]) -> Vec<f64> {
        let row = |(place, own): (usize, &[f64])| {
            [&[(place / self.chains) as f64, (place % self.chains) as f64], own, &[self.weights[place]]]
                .concat()
        };
        values.chunks(values.len() / self.weights.len()).enumerate().flat_map(row).collect()
    }
}

/// The samples, weights, directions, radii and internal distances, without the notes on where they came from.
fn numbers(data: eedf::Result<Data>) -> String {
    let text = format!("{:?}", data.unwrap());
    let internal = &text[text.find("internal:").unwrap()..text.find("companion_files:").unwrap()];
    // Sums of the same terms in another order agree to their last digits only.
    let rounded = |word: &str| word.parse::<f64>().map_or(word.to_owned(), |x| format!("{x:.5e}"));
    let internal: Vec<String> = internal.split([' ', ',', '[', ']']).map(rounded).collect();
    format!("{}{}", &text[..text.find("stated:").unwrap()], internal.join(" "))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_form_gives_the_same_data(frames in 12..40_usize, chains in 2..6_usize, seed: u64, start in 0..3_usize, step in 1..3_usize, skip in 0..2_usize) {
        let (run, folder) = (Run::new(frames, chains, seed), tempfile::tempdir().unwrap());
        let file = |name: &str, bytes: &[u8]| {
            std::fs::write(folder.path().join(name), bytes).unwrap();
            folder.path().join(name)
        };
        let with = |change: &dyn Fn(&mut Options)| {
            let mut options = Options::default();
            options.frames = (start + step > 1).then_some(Frames { start, stop: None, step: NonZeroUsize::new(step).unwrap() });
            options.skip = skip;
            change(&mut options);
            options
        };
        let given = Extra::Array { values: run.weights.clone().into(), shape: vec![frames, chains] };
        let turned = Extra::Array { values: run.turned(&run.weights).into(), shape: vec![chains, frames] };
        let in_file = |name: &str, bytes: &[u8]| Extra::Columns(vec![file(name, bytes).display().to_string()]);
        let weighted = |weights: &Extra, is_turned: bool| with(&|options| {
            (options.weights, options.chains_first, options.chains) = (Some(weights.clone()), is_turned, vec!["all".into()]);
        });
        let plain = with(&|_| {});

        for (values, names, tail) in [(run.distances(), &["r"][..], &[][..]), (run.vectors(), &["x", "y", "z"], &[3])] {
            let [shape, other] = [[frames, chains], [chains, frames]].map(|leading| [&leading, tail].concat());
            let (long, heading) = (run.long(&values), [&["time", "chain"], names, &["weight"]].concat());
            let lists: Vec<Vec<f64>> = (0..heading.len()).map(|index| long[index..].iter().step_by(heading.len()).copied().collect()).collect();
            let columns: Vec<NamedColumn> = heading.iter().zip(&lists).map(|(name, values)| NamedColumn { name, values, is_text: false }).collect();
            let members: Vec<_> = heading.iter().zip(&lists).map(|(name, values)| (*name, npy(values, &[values.len()]))).collect();
            let text = |rows: &[f64]| heading.join(" ") + "\n" + &lines(rows, heading.len());
            let all_chains = with(&|options| options.chains = vec!["all".into()]);
            let mut forms = vec![
                weighted(&turned, true).read_array(&run.turned(&values), &other),
                weighted(&in_file("w.npy", &npy(&run.weights, &[frames, chains])), false).read(&file("a.npy", &npy(&values, &shape))),
                weighted(&in_file("w.txt", lines(&run.weights, chains).as_bytes()), false).read(&file("wide.txt", lines(&values, values.len() / frames).as_bytes())),
                all_chains.read(&file("a.npz", &npz(&[("r", npy(&values, &shape)), ("weight", npy(&run.weights, &[frames, chains]))]))),
                plain.read(&file("lists.npz", &npz(&members))),
                plain.read(&file("long.txt", text(&long).as_bytes())),
                plain.read(&file("by_chain.txt", text(&run.turned(&long)).as_bytes())),
                plain.read_table(&columns, None).map(|mut systems| systems.remove(0).1),
            ];
            if tail.is_empty() && chains <= 3 {
                forms.push(weighted(&turned, false).read_array(&run.turned(&values), &other));
            }
            // A label of a chain need not be its place.
            let unlabelled = |text: String| text.split("chain: ").map(|part| part.trim_start_matches(char::is_numeric)).collect::<String>();
            let expected = unlabelled(numbers(weighted(&given, false).read_array(&values, &shape)));
            for (index, form) in forms.into_iter().enumerate() {
                prop_assert_eq!(&unlabelled(numbers(form)), &expected, "form {} of {:?}", index, names);
            }
        }

        let wrapped: Vec<f64> = run.positions.as_flattened().iter().map(|x| x.rem_euclid(SIDE)).collect();
        let beads = |weights: &Extra, is_turned: bool, side: Option<f64>| with(&|options| {
            (options.weights, options.chains_first, options.beads) = (Some(weights.clone()), is_turned, true);
            options.box_sides = Vec::from_iter(side);
        });
        let mut topology = Topology::default();
        topology.chains = vec![Backbone { atoms: (0..BEADS).collect(), beads: (0..BEADS).collect() }; chains];
        let frame = |index: usize| Ok(wrapped.chunks(3 * BEADS * chains).nth(index).map(|own| Frame { positions: own.to_vec(), cell: Some([SIDE, SIDE, SIDE, 0.0, 0.0, 0.0]) }));
        let by_bead: String = wrapped.chunks(3).enumerate().map(|(row, own)| {
            let place = row / BEADS;
            format!("{} {} {} {}", place / chains, row % BEADS, run.weights[place], lines(own, 3))
        }).collect();
        let expected = numbers(beads(&given, false, None).read_array(run.positions.as_flattened(), &[frames, chains, BEADS, 3]));
        for (index, form) in [
            beads(&turned, true, Some(SIDE)).read_array(&run.turned(&wrapped), &[chains, frames, BEADS, 3]),
            beads(&given, false, None).read_frames(&topology, frames, frame),
            beads(&"weight".into(), false, Some(SIDE)).read(&file("beads.txt", format!("frame bead weight x y z\n{by_bead}").as_bytes())),
        ].into_iter().enumerate() {
            prop_assert_eq!(&numbers(form), &expected, "form {} of positions", index);
        }
    }
}

#[test]
fn thinning_keeps_the_vectors_of_chains_that_take_turns() {
    let vectors: Vec<f64> = (0..400_000)
        .flat_map(|place| [if place % 2 == 0 { 1.0 } else { -1.0 }, 0.0, f64::from(place % 7)])
        .collect();
    let mut options = Options::default();
    options.chains = vec!["all".into()];
    let text = numbers(options.read_array(&vectors, &[200_000, 2, 3]));
    let [first, second] = ["chain: 0", "chain: 1"].map(|chain| text.matches(chain).count() as f64);
    assert!(first > 1e4 && (first / second - 1.0).abs() < 0.01, "{first}, {second}");
}
