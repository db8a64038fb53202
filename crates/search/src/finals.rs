//! Sums over the final boards of playouts.

use sodan_go::Color;
use sodan_go::fast::Board;

#[derive(Clone, Debug, Default)]
pub(crate) struct Finals {
    pub playouts: u64,
    /// Black's lead, before komi.
    pub lead: i64,
    /// By cell: 1 for each board on which it is Black's, and -1 for White's.
    pub owners: Vec<i32>,
}

impl Finals {
    pub fn new(cells: usize) -> Self {
        Self { owners: vec![0; cells], ..Self::default() }
    }

    #[inline]
    pub fn add<const S: usize>(&mut self, board: &Board<S>, lead: i32) {
        self.playouts += 1;
        self.lead += i64::from(lead);
        for (owner, code) in self.owners.iter_mut().zip(board.codes().as_slice()) {
            *owner += i32::from(code.belongs_to(Color::Black)) - i32::from(code.belongs_to(Color::White));
        }
    }

    pub fn include(&mut self, other: &Self) {
        (self.playouts, self.lead) = (self.playouts + other.playouts, self.lead + other.lead);
        self.owners.iter_mut().zip(&other.owners).for_each(|(own, others)| *own += others);
    }

    /// By cell, from 1 if it is always Black's to -1 if it is always White's.
    pub fn mean_owners(&self) -> impl Iterator<Item = f32> {
        self.owners.iter().map(|&sum| sum as f32 / self.playouts as f32)
    }
}
