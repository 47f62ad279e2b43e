//! The one path of all positions: unwrap along the bonds, check that those are the bonds of a chain, and measure.

use crate::advice::Advice;
use crate::conformation::{Point, square_of_gyration};
use crate::error::require;
use crate::input::plan::BeadPlan;
use crate::input::source::frames::Topology;
use crate::input::source::table::Cell;
use crate::precise::significant;
use crate::settings::Setting;
use crate::{Error, Result};

/// Beyond half the box the minimum image of a bond is wrong. A bond this near to half the box suggests that some were
/// beyond it.
const LONGEST_BOND: f64 = 0.45;
/// Without bonds, neighbours that are this many times as far apart as usual, in the mean, are not neighbours.
const LONGEST_STEP: f64 = 4.0;
/// Among all the atoms of a protein, the step from the tip of an arginine to the next residue is shorter, in ångström.
const LONGEST_STEP_IN_A_PROTEIN: f64 = 12.0;
/// No bond is looser than a Gaussian one in the plane. It has ⟨b²⟩/⟨b⟩² = 4/π = 1.27, to which
/// [`BONDS_TO_JUDGE`] add 0.01 of noise, and it is 6.5 times its mean once in 10¹⁴.
const WIDEST_BONDS: f64 = 1.32;
const LONGEST_OVER_MEAN: f64 = 6.5;
/// Where jumps are so frequent that they raise the mean, they raise ⟨b²⟩/⟨b⟩² past this, which an exponential bond has.
const WIDTH_WITH_JUMPS: f64 = 2.0;
const BONDS_TO_JUDGE: f64 = 1000.0;
/// No bond stretches or shrinks so much from its start, and units of length differ by a factor of 10.
const OTHER_UNIT: f64 = 3.0;
/// A wrong box changes every bond that crosses a face. It is named if their mean square is off by this share and by so
/// many standard errors, among enough bonds for a normal mean. The share allows for chains that are not placed at random.
const LEAST_STRETCH: f64 = 0.2;
const CROSSING_ERRORS: f64 = 5.0;
const LEAST_CROSSINGS: f64 = 10.0;
/// With fewer beads R²/R_g² is too far from that of a long chain to say anything.
const LEAST_BEADS_FOR_A_RADIUS: usize = 6;

/// The lengths that one bond has had.
#[derive(Clone, Copy, Default)]
struct Lengths {
    count: f64,
    sum: f64,
    squares: f64,
    longest: f64,
}

impl Lengths {
    fn mean(&self) -> f64 {
        self.sum / self.count
    }
}

/// Sums that compare the bonds which cross a face of the box with the rest.
#[derive(Default)]
struct Crossings {
    /// The number of crossing bonds, and the sum of their squares.
    count: f64,
    squares: f64,
    /// The sums of 1, b² and b⁴ over the other bonds. Each is weighted by its chance to cross, since long bonds cross more often.
    expected: [f64; 3],
}

impl Crossings {
    /// The rms length of the crossing bonds over that expected, if it is clearly not 1.
    fn stretch(&self) -> Option<f64> {
        let [mean, mean_square] = [1, 2].map(|power| self.expected[power] / self.expected[0]);
        let ratio = self.squares / self.count / mean;
        let error = ((mean_square / (mean * mean) - 1.0).max(0.0) / self.count).sqrt();
        (self.count >= LEAST_CROSSINGS && (ratio - 1.0).abs() > (CROSSING_ERRORS * error).max(LEAST_STRETCH))
            .then(|| ratio.sqrt())
    }
}

pub struct Follower<'a> {
    crossings: Crossings,
    components: usize,
    topology: Option<&'a Topology>,
    plan: &'a BeadPlan,
    /// The statistics of each bond, for each chain of a topology, or else for all chains together.
    lengths: Vec<Vec<Lengths>>,
    beads: Vec<Point>,
}

/// Replaces a bond by its shortest image, and says whether that is clearly shorter than the next.
fn shorten(bond: &mut Point, &[x, y, z, xy, xz, yz]: &Cell) -> bool {
    let mut is_clear = true;
    // Only the last edge has a z, and only the last two a y.
    for (axis, edge) in [(2, [xz, yz, z]), (1, [xy, y, 0.0]), (0, [x, 0.0, 0.0])] {
        if edge[axis] > 0.0 && bond[axis].abs() > LONGEST_BOND * edge[axis] {
            let crossings = (bond[axis] / edge[axis]).round();
            (0..3).for_each(|other| bond[other] -= crossings * edge[other]);
            is_clear &= bond[axis].abs() <= LONGEST_BOND * edge[axis];
        }
    }
    is_clear
}

/// R_g, if the chain has enough beads for it to say anything of R.
pub fn gyration(beads: &[Point]) -> Option<f64> {
    (beads.len() >= LEAST_BEADS_FOR_A_RADIUS).then(|| square_of_gyration(beads).sqrt())
}

impl<'a> Follower<'a> {
    pub fn new(beads: usize, components: usize, topology: Option<&'a Topology>, plan: &'a BeadPlan) -> Self {
        let atoms = topology
            .map_or(vec![beads], |topology| topology.chains.iter().map(|chain| chain.atoms.len()).collect());
        let lengths = atoms.into_iter().map(|count| vec![Lengths::default(); count - 1]).collect();
        Self { crossings: Crossings::default(), components, topology, plan, lengths, beads: Vec::new() }
    }

    /// Two ends have no bond between them, unless a topology says so.
    fn has_bonds(&self) -> bool {
        self.topology.is_some() || self.lengths[0].len() > 1
    }

    fn neighbours(&self, chain: usize, bond: usize) -> String {
        let number =
            |place: usize| 1 + self.topology.map_or(place, |topology| topology.chains[chain].atoms[place]);
        format!("the neighbours {} and {}", number(bond), number(bond + 1))
    }

    /// The beads of a chain made whole, with the first atom at the origin. `cell` is that of its frame.
    pub fn follow(&mut self, numbers: &[f64], cell: Option<&Cell>, chain: usize) -> Result<&[Point]> {
        let cell = self.plan.cell.or(cell.copied());
        let cell = cell.filter(|_| self.has_bonds() && !self.plan.is_unwrapped);
        let (chain, components) = (chain % self.lengths.len(), self.components);
        let mut place = [0.0; 3];
        self.beads.clear();
        self.beads.push(place);
        for (index, pair) in numbers.windows(2 * components).step_by(components).enumerate() {
            let mut bond: Point = std::array::from_fn(|axis| {
                if axis < components { pair[components + axis] - pair[axis] } else { 0.0 }
            });
            let as_written = bond;
            if cell.as_ref().is_some_and(|cell| !shorten(&mut bond, cell)) {
                let text = format!(
                    "{} lie nearly half the box apart, so the chain cannot be followed through it; check the box, and that the beads are its backbone",
                    self.neighbours(chain, index)
                );
                return Err(Advice::new(text)
                    .or("if the coordinates are unwrapped", [Setting::Unwrapped])
                    .into());
            }
            let square = bond.iter().map(|x| x * x).sum::<f64>();
            // A trajectory's own box is right, so only one that the caller gave is checked.
            if let Some(cell) = cell.filter(|_| self.plan.cell.is_some()) {
                let Crossings { count, squares, expected } = &mut self.crossings;
                if bond == as_written {
                    let chance: f64 = (0..components).map(|axis| bond[axis].abs() / cell[axis]).sum();
                    *expected = [
                        expected[0] + chance,
                        expected[1] + chance * square,
                        expected[2] + chance * square * square,
                    ];
                } else {
                    (*count, *squares) = (*count + 1.0, *squares + square);
                }
            }
            let Lengths { count, sum, squares, longest } = &mut self.lengths[chain][index];
            (*count, *sum, *squares, *longest) =
                (*count + 1.0, *sum + square.sqrt(), *squares + square, longest.max(square.sqrt()));
            (0..3).for_each(|axis| place[axis] += bond[axis]);
            self.beads.push(place);
        }
        require!(place.iter().all(|x| x.is_finite()), Invalid, "a position is not finite");
        if let Some(topology) = self.topology {
            let selected = &topology.chains[chain].beads;
            selected.iter().enumerate().for_each(|(bead, &atom)| self.beads[bead] = self.beads[atom]);
            self.beads.truncate(selected.len());
        }
        Ok(&self.beads)
    }

    /// Two neighbours that stay far apart, if there are any.
    fn gap(&self) -> Option<String> {
        let mut means: Vec<f64> = self.lengths.iter().flatten().map(Lengths::mean).collect();
        means.sort_by(f64::total_cmp);
        let floor = if self.topology.is_some_and(|topology| topology.is_protein) {
            LONGEST_STEP_IN_A_PROTEIN
        } else {
            0.0
        };
        let longest = (LONGEST_STEP * means[means.len() / 2]).max(floor);
        self.lengths.iter().enumerate().find_map(|(chain, bonds)| {
            let neighbours = self.neighbours(chain, bonds.iter().position(|bond| bond.mean() > longest)?);
            Some(format!("{neighbours} stay far apart, so the order of the atoms does not follow one chain; select its backbone"))
        })
    }

    /// Warns if the lengths of the bonds are not those of whole chains.
    pub fn doubt(&self) -> Result<Option<Advice>> {
        let total = |of: fn(&Lengths) -> f64| self.lengths.iter().flatten().map(of).sum::<f64>();
        let (count, mean) = (total(|bond| bond.count), total(|bond| bond.sum) / total(|bond| bond.count));
        let gap = self.gap().filter(|_| self.topology.is_none_or(|topology| !topology.is_bonded));
        if let (Some(gap), Some(_)) = (&gap, self.topology) {
            return Err(Error::Invalid(format!("{gap}, or give a topology with bonds")));
        }
        if let Some(start) = self
            .topology
            .and_then(|topology| topology.bond_length)
            .filter(|start| (mean / start).ln().abs() > OTHER_UNIT.ln())
        {
            return Ok(Some(Advice::new(format!(
                "the bonds are {} times as long as in the topology, so the lengths may be in another unit: an XTC or TRR file is taken to be in nm, and multiplied by 10. Write a DCD file or a dump",
                significant(mean / start, 2)
            ))));
        }
        if !self.has_bonds() {
            return Ok(None);
        } else if let Some(stretch) = self.crossings.stretch() {
            let text = format!(
                "the bonds that cross a face of the box are {} times as long as the others, so this is not the box that the beads were wrapped into",
                significant(stretch, 2)
            );
            return Ok(Some(Advice::new(text).or("with the right side", [Setting::BoxSide(None)])));
        }
        // The spread about each bond's own mean, with the degree of freedom that this mean takes.
        let spread = total(|bond| (bond.squares - bond.sum * bond.mean()) * bond.count / (bond.count - 1.0));
        let are_wider = |width: f64| {
            count >= BONDS_TO_JUDGE && spread > (width - 1.0) * total(|bond| bond.sum * bond.mean())
        };
        let has_jumps = are_wider(WIDTH_WITH_JUMPS)
            || self.lengths.iter().flatten().any(|bond| bond.longest > LONGEST_OVER_MEAN * bond.mean());
        if self.plan.is_unwrapped {
            let text = "the coordinates are said to be unwrapped, but some bonds jump to many times their length; give the box instead";
            return Ok(has_jumps.then(|| text.into()));
        }
        let advice = match gap {
            _ if are_wider(WIDEST_BONDS) || has_jumps => {
                let jumps = "some bonds are far longer than the rest, as where beads were wrapped into a periodic box";
                match self.plan.cell {
                    None => Advice::new(jumps).or("to unwrap them", [Setting::BoxSide(None)]),
                    _ => Advice::new(format!("{jumps}, and the box that was given does not mend them")),
                }
            }
            Some(gap) => Advice::new(gap),
            None => return Ok(None),
        };
        Ok(Some(if has_jumps {
            advice
        } else {
            advice.or("if the chains are whole as they stand", [Setting::Unwrapped])
        }))
    }
}
