//! Levels of strength, for people who want an opponent that they can beat.

use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use sodan_consult::Terms;
use sodan_go::Vertex;
use sodan_search::{Member, Position, by_size};

/// What a level under the top has to play with. People go wrong less by misreading than because the right
/// move never comes to mind, so the council looks only at a few moves, drawn by their shapes.
struct Means {
    /// How many moves come to mind on average.
    moves: f32,
    /// Above 1, unlikely shapes come to mind more often than professionals play them.
    temperature: f32,
    /// Each member's playouts: with a judge, and without.
    playouts: [u64; 2],
}

const fn means(moves: f32, temperature: f32, playouts: [u64; 2]) -> Means {
    Means { moves, temperature, playouts }
}

/// On boards up to 11x11, and on larger ones. There the right move is one of more, and a wild one costs more.
const LEVELS: [[Means; 2]; 9] = [
    [means(1.0, 1.85, [1, 1]), means(1.0, 1.62, [1, 1])],
    [means(1.0, 1.3, [1, 1]), means(1.0, 1.25, [1, 1])],
    [means(1.3, 1.0, [1, 2]), means(1.3, 1.0, [1, 2])],
    [means(1.7, 1.0, [1, 3]), means(1.8, 1.0, [1, 3])],
    [means(2.2, 1.0, [1, 5]), means(2.5, 1.0, [1, 5])],
    [means(3.0, 1.0, [1, 12]), means(3.6, 1.0, [1, 12])],
    [means(4.3, 1.0, [1, 35]), means(5.5, 1.0, [1, 35])],
    [means(7.5, 1.0, [2, 120]), means(11.0, 1.0, [2, 120])],
    [means(13.0, 1.0, [5, 600]), means(30.0, 1.0, [6, 600])],
];

/// A strength from 1 to 10. It bears on the moves played, and never on analysis, scoring or resigning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u8);

impl Level {
    /// Full strength.
    pub const FULL: Self = Self(10);

    /// Makes the question what the council is asked at this level. Moves come to mind by `member`'s weights.
    pub(crate) fn weaken(self, position: &mut Position, terms: &mut Terms, member: &Member, seed: u64) {
        let Some(means) = LEVELS.get(usize::from(self.0) - 1) else { return };
        let means = by_size(means, position.game.size());
        let playouts = means.playouts[usize::from(member.judges().is_none())];
        terms.work = terms.work.into_iter().chain(NonZeroU64::new(playouts)).min();
        terms.is_afresh = true;
        // A list of points is of those that must be played before the game can end.
        if position.allowed.is_none() {
            let mut random = Pcg64::seed_from_u64(seed ^ (position.game.moves().len() as u64) << 40);
            position.allowed = Some(means.draw(position, member, &mut random));
        }
    }
}

impl Means {
    /// Without replacement: the moves with the highest logarithms of their chances, plus Gumbel's noise.
    fn draw(&self, position: &Position, member: &Member, random: &mut Pcg64) -> Vec<Vertex> {
        let priors = sodan_search::priors(&Position { is_judged: false, ..position.clone() }, &[member]);
        let appeal = |(vertex, prior): (Vertex, f32)| {
            (vertex, prior.ln() / self.temperature - (-random.random::<f32>().ln()).ln())
        };
        let mut moves: Vec<_> = priors.into_iter().map(appeal).collect();
        moves.sort_by(|a, b| b.1.total_cmp(&a.1));
        moves.into_iter().take((self.moves + random.random::<f32>()) as usize).map(|it| it.0).collect()
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Level {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.parse().ok().filter(|number| (1..=Self::FULL.0).contains(number));
        number.map(Self).ok_or("not a level from 1 to 10")
    }
}
