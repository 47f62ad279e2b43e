//! How far the expansion in ε is taken.

use crate::{Error, Result};

/// The last power of ε that is kept. The functions of [`laplace`](super::laplace) and
/// [`tails`](super::tails) are these methods at the paper's order, the second.
///
/// ```
/// use eedf::theory::Order;
///
/// let b2 = Order::Third.inverse_coefficient(2)?.coefficient(3)?;
/// assert_eq!(b2, "(576*T + 1620*L - 961)/331776".parse()?);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// One loop.
    First = 1,
    /// Two loops.
    #[default]
    Second = 2,
    /// Three loops.
    Third = 3,
}

impl Order {
    /// The first power that is not kept.
    pub(super) fn end(self) -> i32 {
        self as i32 + 1
    }
}

impl TryFrom<u32> for Order {
    type Error = Error;

    fn try_from(order: u32) -> Result<Self> {
        match order {
            1 => Ok(Self::First),
            2 => Ok(Self::Second),
            3 => Ok(Self::Third),
            _ => Err(Error::Invalid(format!("the order in epsilon must be 1, 2 or 3, got {order}"))),
        }
    }
}
