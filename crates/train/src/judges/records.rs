//! Labels without a teacher: the move that was played, the result, and playouts of the last position.

use rand::seq::index;
use rand_pcg::Pcg64;
use sodan_go::{Color, Game, Move, Score, Setup, Symmetry};
use sodan_records::Record;
use sodan_search::{Member, Outlook};

use crate::labels::{Label, LabelledGame};

/// Of a game each time that it is read. More would mostly teach its result by heart.
const POSITIONS: usize = 16;
const PLAYOUTS: u64 = 48;

/// A record, less all that is not learned.
#[derive(Debug)]
pub(super) struct PlainGame {
    pub setup: Setup,
    pub moves: Vec<(Color, Move)>,
    score: Option<Score>,
    winner: Option<Color>,
}

impl PlainGame {
    pub fn new(record: &Record) -> Self {
        let game = record.game().before_edits();
        // The result of a game that was edited is not that of its first moves.
        let result =
            record.result().filter(|_| game.moves() == record.game().moves()).unwrap_or_default().trim();
        let winner = result.split_once('+').and_then(|(winner, _)| winner.parse().ok());
        Self { setup: game.setup().clone(), moves: game.moves().to_vec(), score: result.parse().ok(), winner }
    }

    /// Labels some positions. Where no count is recorded the playouts give the lead, though never to the loser.
    pub fn label(&self, member: &Member, random: &mut Pcg64) -> LabelledGame {
        let mut game = Game::from_setup(self.setup.clone()).expect("it came from a game");
        let mut movers = Vec::new();
        for &(color, played) in &self.moves {
            movers.push(game.to_move());
            game.replay(color, played).expect("it came from a game");
        }
        let (size, end) = (game.size(), Outlook::sample(&game, member, |done| done < PLAYOUTS));
        let label = |played: usize| {
            let (color, next) = self.moves[played];
            let lead = match (self.score, self.winner) {
                (Some(score), _) => score.lead(color),
                (None, Some(winner)) if winner == color => end.lead(color).max(1.0),
                (None, Some(_)) => end.lead(color).min(-1.0),
                (None, None) => end.lead(color),
            };
            let mut policy = vec![0.0; size.area() + 1];
            policy[next.vertex().map_or(size.area(), |it| Symmetry::default().place(it, size))] = 1.0;
            let ownership = size.vertices().map(|vertex| end.ownership(vertex, color)).collect();
            (
                played,
                Label { win: if lead == 0.0 { 0.5 } else { f32::from(lead > 0.0) }, lead, policy, ownership },
            )
        };
        let mut chosen = index::sample(random, movers.len(), POSITIONS.min(movers.len())).into_vec();
        chosen.sort_unstable();
        let labels =
            chosen.into_iter().filter(|&played| movers[played] == self.moves[played].0).map(label).collect();
        LabelledGame { setup: self.setup.clone(), moves: self.moves.clone(), labels }
    }
}
