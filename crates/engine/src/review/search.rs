//! One of a review's searches, and its budget.

use std::num::NonZeroU64;
use std::time::Duration;

use sodan_consult::{Analysis, Budget, Job, Manner, NoAnalysis, Observer};
use sodan_go::{Color, Game, Move, Vertex};

use crate::{Engine, Position};

/// A usual search's playouts times the board's points: with judges, and without.
const WORK: [u64; 2] = [18_000, 150_000];
const MOST_PLAYOUTS: u64 = 2000;
/// Engines are told their time in whole seconds, with a fifth to spare.
const SEAT_TIME: Duration = Duration::from_millis(1500);

/// What the searches of the moves around have shown, as a [`Position`] takes it.
#[derive(Clone, Default)]
pub(super) struct Brief {
    pub expected_lead: Option<f32>,
    pub hints: Vec<Vertex>,
}

/// One usual search of `color`'s move, which can be compared with any other such.
///
/// # Errors
/// If the members fail.
pub fn assess(
    engine: &mut Engine,
    game: &Game,
    color: Color,
    observer: &mut dyn Observer<Move>,
) -> Result<Analysis<Move>, NoAnalysis> {
    search(engine, game, color, 1, Brief::default(), observer)
}

/// One that is `effort` times as long.
pub(super) fn search(
    engine: &mut Engine,
    game: &Game,
    color: Color,
    effort: u32,
    Brief { expected_lead, hints }: Brief,
    observer: &mut dyn Observer<Move>,
) -> Result<Analysis<Move>, NoAnalysis> {
    let (options, mut usual) = (engine.options(), engine.options().council.budget);
    if usual == Budget::default() {
        let playouts = WORK[usize::from(engine.roster.judges.is_none())] / game.size().area() as u64;
        usual.work = NonZeroU64::new(playouts.min(MOST_PLAYOUTS).div_ceil(options.members.max(1) as u64));
        usual.time = (!options.seats.is_empty()).then_some(SEAT_TIME);
    }
    let work = usual.work.and_then(|it| NonZeroU64::new(it.get().saturating_mul(effort.into())));
    let budget = Budget { work, time: usual.time.map(|it| it * effort) };
    // Outside engines value moves by the true komi, and a rule may compare their values with ours.
    let expected_lead = expected_lead.filter(|_| options.seats.is_empty());
    let position =
        Position { is_true_komi: true, is_steady: true, expected_lead, hints, ..Position::new(game, color) };
    engine.analyze(Job { manner: Manner::Comparable, ..Job::new(position, budget) }, observer)
}
