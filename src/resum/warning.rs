//! What a resummation has to say besides its value.

use std::fmt;

/// Something a user of the result should know: as one of its [warnings](super::Resummed::warnings), a reason
/// not to trust the error, and as one of its [notes](super::Resummed::notes), what was done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The last terms do not alternate, as the assumed large-order behaviour has them do.
    SignsDoNotAlternate,
    /// These approximants, as (L, M, b), have a pole on the path and were left out.
    PoleOnPath(Vec<[usize; 3]>),
    /// These approximants, as (L, M, b), do not exist or equal lower ones.
    DegenerateTable(Vec<[usize; 3]>),
    /// No approximant of the full series could be used; the sum is that of this order.
    LowerOrder(usize),
    /// The series ends at this order, and the sum is that of the polynomial.
    Ends(usize),
    /// The terms keep one sign and fall off fast, so they were added directly.
    AddedDirectly,
    /// Beyond this order the rounding of the coefficients outweighs what they add.
    RoundingTakesOver(usize),
    /// The sums move steadily with the order, so the error may be too small.
    Drifts,
    /// A coefficient is in doubt, for this reason.
    Disputed(&'static str),
    /// The Borel transform seems singular off the cut that the mapping assumes, near this point of its own variable.
    OffTheCut(String),
    /// The Borel transform seems singular on the path of integration.
    SingularOnPath,
    /// The two methods differ by more than their errors together.
    MethodsDisagree,
    /// There are too few orders to judge the error by.
    FewOrders,
    /// The method works in double precision, and used the series through this order only.
    FirstOrders(usize),
    /// The series is summed at or for the fixed point g*, where its function is not analytic.
    AtFixedPoint,
    /// The conformal mapping finds no sum.
    MappingFails,
    /// The terms alternate and fall, and their plain sum is sharper than the method's.
    Settled,
    /// The sum at the parameters that the user fixed is far from that at the best ones.
    PoorParameters,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |entries: &[[usize; 3]]| {
            let distinct: std::collections::BTreeSet<_> =
                entries.iter().map(|[l, m, _]| format!("[{l}/{m}]")).collect();
            Vec::from_iter(distinct).join(" ")
        };
        match self {
            Self::SignsDoNotAlternate => f.write_str(
                "the signs of the last terms do not alternate, which contradicts the assumed large-order behaviour",
            ),
            Self::PoleOnPath(entries) => write!(f, "a Padé pole lies on the integration path of {}", list(entries)),
            Self::DegenerateTable(entries) => write!(f, "the Padé table is degenerate at {}", list(entries)),
            Self::LowerOrder(order) => write!(f, "the value is that of order {order}, the last with a usable approximant"),
            Self::Ends(order) => write!(f, "the series ends at order {order}, so it is added directly"),
            Self::AddedDirectly => f.write_str("the terms keep one sign and fall off fast, so they are added directly"),
            Self::RoundingTakesOver(order) => {
                write!(f, "the value is that of order {order}, beyond which the rounding of the coefficients takes over")
            }
            Self::Settled => f.write_str("the last terms alternate and fall, so the sum is taken between the last two partial sums"),
            Self::PoorParameters => f.write_str(
                "the sum at these parameters is far from that at the best ones, and its error includes the difference; leave them free",
            ),
            Self::Drifts => f.write_str("the sums drift with the order, so the error may be too small"),
            Self::Disputed(reason) => f.write_str(reason),
            Self::OffTheCut(place) => write!(
                f,
                "the Borel transform seems singular near {place}, off the cut that the mapping assumes; check the large-order constant, and prefer the Padé value"
            ),
            Self::SingularOnPath => f.write_str("the Borel transform seems singular on the integration path, so the series may have no Borel sum"),
            Self::MethodsDisagree => f.write_str("the mapping and Padé disagree by more than their errors; take their difference for the error"),
            Self::FirstOrders(order) => write!(f, "the method uses the series through order {order} only"),
            Self::AtFixedPoint => f.write_str("the functions of g are not analytic at g*, which this rule's error leaves out; it may be three times too small"),
            Self::MappingFails => f.write_str("the mapping finds no sum, so the series may have none, or not the large orders that were given"),
            Self::FewOrders => f.write_str("too few orders have a sum for the error to be judged; take it as a rough guide, or add terms"),
        }
    }
}
