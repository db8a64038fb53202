//! Looks inside the searcher, as the papers on 2-Hirn and on realization probability look inside theirs.

use std::collections::HashSet;
use std::num::NonZeroU8;
use std::sync::Arc;

use rsshogi::board::{Move32List, Position, generate_legal_all_move32};
use rsshogi::types::{Move32, PieceType};

use crate::history::Hints;
use crate::member::least_tolerable;
use crate::probability::CostModel;
use crate::search::{Finding, NoSearcher, Searcher, Supervisor};
use crate::units::Depth;
use crate::{Game, Knowledge, Move, Settings, SettingsError, Style, Variant, board};

const TABLE_BYTES: usize = 16 << 20;

/// Why a position cannot be studied.
#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    /// It is of another game, or has no move.
    #[error("only a position of 9x9 shogi with both kings and a legal move can be studied")]
    Position,
    /// The settings do not suit the knowledge.
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// No searcher could be made.
    #[error(transparent)]
    Searcher(#[from] NoSearcher),
}

/// Which model rates the moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// That of a remaining depth, with the killer and the history that a search of so many nodes leaves.
    Searched(NonZeroU8, u64),
    /// That of game records.
    Records,
}

/// What 2-Hirn makes of its sub's move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Main chose it too.
    Agreed,
    /// Main gave up its own for it.
    Changed,
    /// Main found it too bad.
    Rejected,
}

/// The positions that main and sub enter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overlap {
    /// By both.
    pub both: usize,
    /// By main alone.
    pub main: usize,
    /// By sub alone.
    pub sub: usize,
}

/// One position. Each search of it starts with an empty table.
pub struct Study {
    knowledge: Arc<Knowledge>,
    position: Position,
}

impl Study {
    /// Of the game's present position.
    ///
    /// # Errors
    /// If that is not one that can be studied.
    pub fn new(knowledge: &Arc<Knowledge>, game: &Game) -> Result<Self, StudyError> {
        let is_open = game.variant() == Variant::Shogi && !game.legal_moves().is_empty();
        let position = board::position(game).filter(|_| is_open).ok_or(StudyError::Position)?;
        Ok(Self { knowledge: Arc::clone(knowledge), position })
    }

    /// Every legal move with its probability of being the best, the likeliest first.
    ///
    /// # Errors
    /// If the knowledge lacks the model.
    pub fn probabilities(&mut self, model: Model) -> Result<Vec<(Move, f32)>, StudyError> {
        let (records_depth, plies, mut nodes) = match model {
            Model::Searched(plies, nodes) => (None, plies.get(), nodes),
            Model::Records => (Some(1), 1, 0),
        };
        let settings = Settings { records_depth, ..Settings::of(Style::Probability) };
        let cost_model =
            CostModel::new(self.knowledge.models.as_ref(), &settings)?.expect("it is not full width");
        let (mut searcher, mut killer) = (self.searcher(&settings)?, None);
        if nodes > 0 {
            let is_quiet = |position: &Position, mv: Move32| board::victim(position, mv) == PieceType::NONE;
            let best = self.search(&mut searcher, &mut nodes).line[0];
            killer = is_quiet(&self.position, best).then_some(best);
        }
        let hints = Hints { killers: [killer, None], history: &searcher.history };
        let rate = |&mv: &Move32| {
            let depth = Depth::PLY * plies.into();
            let log_odds = cost_model.log_odds(&self.position, mv, depth, &self.knowledge.evaluation, &hints);
            (Move::from_board(mv.to_move(), Variant::Shogi), 1.0 / (1.0 + libm::expf(-log_odds)))
        };
        let mut moves = Move32List::new();
        generate_legal_all_move32(&self.position, &mut moves);
        let mut rated: Vec<_> = moves.iter().map(rate).collect();
        rated.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(rated)
    }

    /// Main and sub search so many nodes each, and main allows sub's move to fall short by `tolerance`.
    ///
    /// # Errors
    /// If the knowledge lacks the probability models.
    pub fn two_hirn(&mut self, mut nodes: u64, tolerance: f32) -> Result<Verdict, StudyError> {
        let mut main = self.searcher(&Settings::of(Style::Probability))?;
        let mut sub = self.searcher(&Settings::of(Style::Narrow))?;
        let (own, proposal) = (self.search(&mut main, &mut nodes), self.search(&mut sub, &mut nodes).line[0]);
        if proposal == own.line[0] {
            return Ok(Verdict::Agreed);
        }
        let least = least_tolerable(own.value, tolerance);
        let tested = main.verify(&mut self.position, proposal, least, own.depth, &mut UpTo(own.depth));
        Ok(if tested.is_some_and(|it| it.value >= least) { Verdict::Changed } else { Verdict::Rejected })
    }

    /// Main and sub search to the same depth, without quiescence.
    ///
    /// # Errors
    /// If the knowledge lacks the probability models.
    pub fn overlap(&mut self, plies: NonZeroU8) -> Result<Overlap, StudyError> {
        let mut trail = |style| -> Result<_, StudyError> {
            let mut searcher = self.searcher(&Settings { quiescence: false, ..Settings::of(style) })?;
            searcher.trail = Some(HashSet::new());
            self.search(&mut searcher, &mut UpTo(Depth::PLY * plies.get().into()));
            Ok(searcher.trail.unwrap_or_default())
        };
        let (main, sub) = (trail(Style::Probability)?, trail(Style::Narrow)?);
        let both = main.intersection(&sub).count();
        Ok(Overlap { both, main: main.len() - both, sub: sub.len() - both })
    }

    fn searcher(&self, settings: &Settings) -> Result<Searcher, NoSearcher> {
        Searcher::new(&self.knowledge, settings, 0, TABLE_BYTES)
    }

    fn search(&mut self, searcher: &mut Searcher, supervisor: &mut dyn Supervisor) -> Finding {
        searcher.search(&mut self.position, supervisor).expect("there is a legal move")
    }
}

/// A fixed depth, however many nodes it takes.
struct UpTo(Depth);

impl Supervisor for UpTo {
    fn has_had_enough(&mut self, _: u64) -> bool {
        false
    }

    fn goes_deeper(&mut self, finding: &Finding) -> bool {
        finding.depth < self.0
    }
}
