//! Whoever runs a search. The search itself has no rule for when to stop.

use sodan_go::Move;

use crate::View;

/// Tells a search what to do and when to stop, and hears how it goes. Any of its threads may ask.
pub trait Supervisor: Sync {
    /// The playouts for each member, unless it is to go on until it is stopped.
    fn playouts(&self) -> Option<u64>;

    /// Whether the member in this seat takes part.
    fn wants(&self, _seat: usize) -> bool {
        true
    }

    /// The only first moves to try, if not all. What the trees know of the others is kept.
    fn only(&self) -> Option<&[Move]> {
        None
    }

    /// Whether a tree that has so many playouts `left` is done, if its choice can change only after a
    /// `margin` more. It is asked between turns, once all its members have had one.
    fn is_enough(&self, _margin: u64, _left: u64) -> bool {
        false
    }

    /// Asked before each playout.
    fn is_stopped(&self) -> bool {
        false
    }

    /// Called every 25 ms or so on one of the threads, while the others search on.
    fn report(&self, _: View<'_>) {}
}

/// So many playouts for each member.
impl Supervisor for u64 {
    fn playouts(&self) -> Option<u64> {
        Some(*self)
    }
}
