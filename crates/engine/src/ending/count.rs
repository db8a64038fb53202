//! The score of a game that stops before its last neutral points are filled, as most records do.
//!
//! The order of [filling them](Completion) can matter, since one neutral point may save a connection that another
//! forces. So several orders are tried, and the commonest result counts.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::fast::{FULL, Grid};
use sodan_go::{Color, Score, Symmetry, Vertex};
use sodan_knowledge::judge::{MemberJudges, Workspace};

use super::Reckoning;
use super::completion::Completion;

const RANDOM_ORDERS: usize = 5;
/// A judge's order counts as so many random ones.
const JUDGED_ORDER: usize = 3;
/// A point within so many lines of the last one answers it, and comes first.
const NEAR: usize = 3;

impl Reckoning<'_> {
    /// The score: as the board stands after two passes, and otherwise as it would once finished.
    /// `None` if too much is open for that.
    pub fn score(&self, judges: Option<&MemberJudges>) -> Option<Score> {
        if self.game.passes() >= 2 || !self.game.rules().removes_dead_stones() {
            let owed =
                |color| if self.game.rules().counts_territory() { self.connections_owed(color) } else { 0.0 };
            return Some(Score::of_blacks_lead(
                self.tally().score().lead(Color::Black) - owed(Color::Black) + owed(Color::White),
            ));
        }
        if self.open_points().len() > self.game.size().area() / 3 {
            return None;
        }
        let (start, mut random, mut workspace) =
            (Completion::new(self), Pcg32::seed_from_u64(0), Workspace::default());
        let mut leads: Vec<_> = (0..RANDOM_ORDERS)
            .map(|_| start.clone().finished(|it| at_random(it, &mut random)).lead())
            .collect();
        if let Some(judges) = judges {
            leads.extend([start.finished(|it| as_judged(it, judges, &mut workspace)).lead(); JUDGED_ORDER]);
        }
        leads.sort_by(f32::total_cmp);
        let median = leads[leads.len() / 2];
        let commonest = leads.chunk_by(|a, b| a == b).max_by_key(|it| (it.len(), it[0] == median));
        commonest.map(|it| Score::of_blacks_lead(it[0]))
    }

    /// The points of its territory that `color` must still fill, even if it has its pick of the neutral ones.
    fn connections_owed(&self, color: Color) -> f32 {
        let (mut rest, ranks) = (Completion::new(self), |_: &Completion<'_>| Grid::filled(0.0));
        while !rest.is_too_long() && (rest.step(color, ranks) || rest.step(!color, ranks)) {}
        let filled =
            |it: &&Vertex| rest.board.point(**it).is_some_and(|it| rest.board.stone(it) == Some(color));
        self.tally().territory(color).iter().filter(filled).count() as f32
    }
}

/// Answers to the last move come first, and then the gaps in the mover's own border.
fn at_random(completion: &Completion<'_>, random: &mut Pcg32) -> Grid<f32, FULL> {
    let (board, gaps, mut ranks) = (&completion.board, completion.gaps(), Grid::filled(0.0));
    for point in board.points() {
        let distance = completion.last().map_or(NEAR + 1, |it| it.distance(point.vertex()).min(NEAR + 1));
        ranks[point] = (2 * distance + usize::from(!gaps[point])) as f32 + random.random::<f32>();
    }
    ranks
}

fn as_judged(
    completion: &Completion<'_>,
    judges: &MemberJudges,
    workspace: &mut Workspace,
) -> Grid<f32, FULL> {
    let (board, symmetry, mut ranks) = (&completion.board, Symmetry::default(), Grid::filled(0.0));
    let verdict = judges.on(board).consider([(board, symmetry)], completion.rules(), workspace).next();
    let verdict = verdict.expect("each board has a verdict");
    board
        .points()
        .for_each(|it| ranks[it] = -verdict.move_logit(Some(symmetry.place(it.vertex(), board.size()))));
    ranks
}
