//! Sums over the final boards of playouts, and over judges' estimates of them.

use std::collections::BTreeMap;

use sodan_go::Color;
use sodan_go::fast::Board;

use crate::tree::Step;

#[derive(Clone, Debug, Default)]
pub(crate) struct Finals {
    pub playouts: u64,
    /// Black's lead, before komi.
    lead: f64,
    /// By cell: 1 for each board on which it is Black's, and -1 for White's.
    owners: Vec<i32>,
    /// The same for estimates.
    estimates: Vec<f64>,
    /// The same for each first move, by its step's index, if that is asked for.
    pub branches: Option<BTreeMap<usize, Finals>>,
}

impl Finals {
    pub fn new(cells: usize) -> Self {
        Self { owners: vec![0; cells], estimates: vec![0.0; cells], ..Self::default() }
    }

    /// The sums for one first move, if they are kept.
    #[inline]
    pub fn branch(&mut self, first: Step) -> Option<&mut Self> {
        Some(self.branches.as_mut()?.entry(first.index()).or_insert_with(|| Self::new(self.owners.len())))
    }

    #[inline]
    pub fn add<const S: usize>(&mut self, board: &Board<S>, lead: i32) {
        self.playouts += 1;
        self.lead += f64::from(lead);
        for (owner, code) in self.owners.iter_mut().zip(board.codes().as_slice()) {
            *owner += i32::from(code.belongs_to(Color::Black)) - i32::from(code.belongs_to(Color::White));
        }
    }

    pub fn add_estimate(&mut self, lead: f32, owners: impl Iterator<Item = (usize, f32)>) {
        self.playouts += 1;
        self.lead += f64::from(lead);
        owners.for_each(|(cell, owner)| self.estimates[cell] += f64::from(owner));
    }

    pub fn include(&mut self, other: &Self) {
        (self.playouts, self.lead) = (self.playouts + other.playouts, self.lead + other.lead);
        self.owners.iter_mut().zip(&other.owners).for_each(|(own, others)| *own += others);
        self.estimates.iter_mut().zip(&other.estimates).for_each(|(own, others)| *own += others);
        for (&first, branch) in other.branches.iter().flatten() {
            let own = self.branches.get_or_insert_default().entry(first);
            own.or_insert_with(|| Self::new(self.owners.len())).include(branch);
        }
    }

    pub fn mean_lead(&self) -> f32 {
        self.lead as f32 / self.playouts.max(1) as f32
    }

    /// From 1 if the cell is always Black's to -1 if it is always White's.
    pub fn mean_owner(&self, cell: usize) -> f32 {
        (f64::from(self.owners[cell]) + self.estimates[cell]) as f32 / self.playouts.max(1) as f32
    }

    pub fn mean_owners(&self) -> impl Iterator<Item = f32> {
        (0..self.owners.len()).map(|cell| self.mean_owner(cell))
    }
}
