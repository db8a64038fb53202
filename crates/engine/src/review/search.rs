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
    // Other members value moves by the true komi, and a rule may compare their values with ours.
    let expected_lead = expected_lead.filter(|_| engine.is_alone);
    let position =
        Position { is_true_komi: true, is_steady: true, expected_lead, hints, ..Position::new(game, color) };
    engine.analyze(Job { manner: Manner::Comparable, ..Job::new(position, budget) }, observer)
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{Sender, channel};

    use sodan_consult::{Candidate, Opinion, Panel, Request, RequestId, Seating};
    use sodan_go::Size;
    use sodan_knowledge::Layers;
    use sodan_search::Preset;

    use super::*;
    use crate::{Go, Options};

    /// It passes, and tells the lead by which each search is to even the game.
    struct Guest(Sender<Option<f32>>);

    impl Panel<Go> for Guest {
        fn seats(&self) -> Vec<String> {
            vec!["guest".into()]
        }

        fn start(&mut self, request: Request<Go>) {
            self.0.send(request.position.expected_lead).unwrap();
            request.reporter.finish([Some(Opinion::new(Candidate::new(Move::Pass)))]);
        }

        fn stop(&mut self, _: RequestId) {}
    }

    #[test]
    fn all_search_at_the_true_komi_where_a_member_is_not_built_in() {
        let (sender, leads) = channel();
        let mut options = Options::new(Preset::Strong, Layers::flat());
        options.council.budget.work = NonZeroU64::new(2);
        let mut engine = Engine::with(options, Seating::default().panel(Guest(sender))).unwrap();
        let brief = Brief { expected_lead: Some(12.0), ..Brief::default() };
        let game = Game::new(Size::new(5).unwrap());
        search(&mut engine, &game, Color::Black, 1, brief, &mut || false).unwrap();
        assert_eq!(leads.try_recv(), Ok(None));
    }
}
