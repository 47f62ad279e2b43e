//! Recognizes trajectories and topologies. The Python package measures them, through MDAnalysis.

/// How much of a file shows what it is. A PDB file can have pages of remarks before its first atom.
pub const HEAD: u64 = 1 << 12;

pub const HOW_TO_READ: &str = "this is a trajectory or a topology. To measure it, run pip install '.[trajectories]' in \
    eedf's source: the eedf command that this installs reads such files, and eedf.compare takes an MDAnalysis Universe";

/// Whether a file that begins so is one of the common formats.
pub fn is_trajectory(head: &[u8]) -> bool {
    let holds = |at: usize, magic: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(magic));
    let is_binary = [1993_u32, 1995, 2023].iter().any(|of_gromacs| holds(0, &of_gromacs.to_be_bytes()))
        || holds(4, b"CORD")
        || holds(8, b"VERSION")
        || [b"CDF\x01", b"CDF\x02", b"\xdf\x65\xdf\x65"].iter().any(|magic| holds(0, *magic));
    let text = String::from_utf8_lossy(head);
    let openings =
        ["ITEM: TIME", "ITEM: UNITS", "%VERSION  VERSION_STAMP", "PSF\n", "PSF ", "LAMMPS data file"];
    let records = ["ATOM   ", "HETATM ", "CRYST1 ", "REMARK   ", "SEQRES "];
    is_binary
        || openings.iter().any(|opening| text.starts_with(opening))
        || text.lines().any(|line| records.iter().any(|record| line.starts_with(record)))
}
