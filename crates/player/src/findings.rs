//! What the player needs to know of a position beside the ballots.

use std::ops::ControlFlow;
use std::sync::Arc;

use sodan_consult::Opinion;
use sodan_go::Move;
use sodan_search::{Line, Member, Outlook, Resources, Search, SearchError, Settings};

use crate::position::Position;

/// Enough to tell whether a game is over or hopeless.
const GLANCE_PLAYOUTS: u64 = 200;

/// What goes with a report of the built-in members. Opinions have no place for it, since the voting
/// layer knows no Go.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub position: Arc<Position>,
    /// Every move, by all members' playouts together, the most visited first.
    pub lines: Vec<Line>,
    pub outlook: Outlook,
    /// When fewer playouts than this remain, the choice is settled.
    pub margin: u64,
}

impl Findings {
    pub fn of(search: &Search, position: &Arc<Position>) -> Self {
        let (lines, outlook, margin) = (search.pooled(usize::MAX), search.outlook(), search.margin());
        Self { position: Arc::clone(position), lines, outlook, margin }
    }

    /// For a council with no built-in member: a short search that has no vote.
    pub fn glance(position: &Arc<Position>, member: &Member) -> Result<Self, SearchError> {
        let mut resources = Resources::default();
        resources.tree_bytes = 1 << 20;
        let mut search = Search::new(vec![member.clone()], Settings::default(), resources)?;
        search.set_position(&position.game, position.color, |_| true);
        search.run(Some(GLANCE_PLAYOUTS), || false, |_| ControlFlow::Continue(()));
        Ok(Self { margin: 0, ..Self::of(&search, position) })
    }

    /// A glance with the members' own figures in place of its own, and only for the moves they name.
    pub fn with(&self, opinions: &[Option<Opinion<Move>>]) -> Self {
        let mut findings = self.clone();
        for line in &mut findings.lines {
            let candidates = opinions.iter().flatten().flat_map(Opinion::candidates);
            let named: Vec<_> = candidates.filter(|candidate| *candidate.mv() == line.first).collect();
            if line.visits == 0 {
                line.lead = self.outlook.lead(self.position.color);
            }
            line.visits =
                named.iter().fold(0, |sum, candidate| candidate.visits().max(1).saturating_add(sum));
            if let Some(best_known) = named.into_iter().max_by_key(|candidate| candidate.visits()) {
                line.value = best_known.value().map_or(line.value, |value| value.get());
                if !best_known.variation().is_empty() {
                    line.variation = best_known.variation().to_vec();
                }
            }
        }
        findings.lines.sort_by_key(|line| u64::MAX - line.visits);
        findings
    }
}
