//! The playouts that judge life and death, whose verdict is kept while the stones stay as they are.

use sodan_go::{Color, Game, Komi, Score, Vertex};
use sodan_knowledge::MemberWeights;
use sodan_search::{Member, Outlook, Position, Preset, Resources, Search, Settings, Supervisor};

use super::ownership::CLEAR;
use super::reckoning::{MIN_PLAYOUTS, score_of};
use super::{Ownership, Reckoning};

/// A full count's playouts times the board's points, so that it takes about as long on any board.
const WORK: u64 = 360_000;
const MAX_PLAYOUTS: u64 = 2000;
/// Each search of a doubtful fight, in full counts.
const FIGHT: u64 = 2;
/// Fewer doubtful stones than this are a ko, or as unimportant.
const MIN_FIGHTERS: usize = 4;

type HasTime<'a> = &'a (dyn Fn() -> bool + Sync);

/// Counts games, by the strong preset's playouts whichever preset plays.
pub(crate) struct Scorer {
    pub member: Member,
    /// The latest stones and who owns what with them, so that a pass and the dead stones after it agree.
    latest: Option<(Vec<Option<Color>>, Ownership)>,
}

impl Scorer {
    pub fn new(weights: &MemberWeights) -> Self {
        Self { member: Member::new(weights, &Settings::new(Preset::Strong)), latest: None }
    }

    pub fn forget(&mut self) {
        self.latest = None;
    }

    /// The game as it would be counted now.
    pub fn reckon<'a>(&mut self, game: &'a Game) -> Reckoning<'a> {
        self.reckon_within(game, None, &|| true)
    }

    /// The same from about so many playouts and while there is time, but never from too few to go by.
    pub fn reckon_within<'a>(
        &mut self,
        game: &'a Game,
        playouts: Option<u64>,
        has_time: HasTime<'_>,
    ) -> Reckoning<'a> {
        let stones: Vec<_> = game.size().vertices().map(|vertex| game.stone(vertex)).collect();
        self.latest.take_if(|(known, _)| *known != stones);
        let (_, ownership) = self.latest.get_or_insert_with(|| {
            let (full, budget) = (full_playouts(game), playouts.unwrap_or(u64::MAX));
            let plain = Outlook::sample(game, &self.member, |done| {
                done < MIN_PLAYOUTS || done < budget.min(full) && has_time()
            });
            let can_fight = budget >= (1 + 2 * FIGHT) * full;
            let fought = can_fight.then(|| fight_out(game, &self.member, &plain, FIGHT * full, has_time));
            (stones, fought.flatten().unwrap_or_else(|| Ownership::new(game.size(), &[&plain])))
        });
        Reckoning::new(game, ownership.clone())
    }

    /// The count, or where too much is open the playouts' mean score, to the nearest that the komi allows.
    pub fn score(&mut self, game: &Game) -> Score {
        self.reckon(game).score().unwrap_or_else(|| {
            let (komi, outlook) = (
                game.komi().points(),
                Outlook::sample(game, &self.member, |done| done < full_playouts(game)),
            );
            score_of((outlook.lead(Color::Black) + komi).round() - komi)
        })
    }

    /// Whether a game in which `color`'s chances are poor, with this `lead`, is also past hope.
    pub fn is_hopeless(&self, game: &Game, color: Color, mut ownership: Ownership, mut lead: f32) -> bool {
        let size = game.size();
        // A vote of a few playouts proves nothing, so then the game must be lost by a wide margin.
        if ownership.playouts < MIN_PLAYOUTS {
            let outlook = Outlook::sample(game, &self.member, |done| done < MIN_PLAYOUTS / 2);
            (ownership, lead) =
                (Ownership::new(size, &[&outlook]), outlook.lead(color) + size.area() as f32 / 5.0);
        }
        let setup: usize = Color::ALL.iter().map(|&side| game.setup().stones[side].len()).sum();
        let is_under_way = 3 * (setup + game.moves().len()) >= size.area();
        // White expects to be behind for most of a handicap game, and to catch up where it is open.
        let open: f32 = size.vertices().map(|vertex| 1.0 - ownership.of(vertex, color).abs()).sum();
        let comeback = if color == Color::White && game.handicap() > 0 { open / 2.0 } else { 0.0 };
        is_under_way && lead + comeback < 0.0
    }
}

fn full_playouts(game: &Game) -> u64 {
    (WORK / game.size().area() as u64).min(MAX_PLAYOUTS)
}

/// So many playouts, while there is time.
struct Timed<'a>(u64, HasTime<'a>);

impl Supervisor for Timed<'_> {
    fn playouts(&self) -> Option<u64> {
        Some(self.0)
    }

    fn is_stopped(&self) -> bool {
        !self.1()
    }
}

/// Ownership by two searches, one begun by each side, if plain playouts leave a group in doubt on a
/// board that is otherwise settled, and there is time to finish them.
fn fight_out(
    game: &Game,
    member: &Member,
    plain: &Outlook,
    playouts: u64,
    has_time: HasTime<'_>,
) -> Option<Ownership> {
    let size = game.size();
    let is_doubtful = |&vertex: &Vertex| plain.ownership(vertex, Color::Black).abs() < CLEAR;
    let doubtful: Vec<_> = size.vertices().filter(is_doubtful).collect();
    let fighters = doubtful.iter().filter(|&&vertex| game.stone(vertex).is_some()).count();
    if fighters < MIN_FIGHTERS || doubtful.len() > size.area() / 2 {
        return None;
    }
    // At this komi, whoever wins the fight wins the game.
    let mut even = game.clone();
    even.set_komi(Komi::new((game.komi().points() + plain.lead(Color::Black)).floor() + 0.5).ok()?);
    let mut search =
        Search::new(vec![member.clone()], Resources { tree_bytes: 1 << 20, ..Resources::default() }).ok()?;
    let [black, white] = Color::ALL.map(|color| {
        search.set_position(&Position {
            allowed: Some(doubtful.clone()),
            is_true_komi: true,
            ..Position::new(&even, color)
        });
        search.run(&Timed(playouts, has_time));
        Some(search.view().outlook()).filter(|outlook| outlook.playouts() == playouts)
    });
    Some(Ownership::new(size, &[&black?, &white?]))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU64;
    use std::sync::atomic::Ordering::Relaxed;

    use sodan_go::Size;

    use super::*;

    #[test]
    fn a_count_ends_on_time_whenever_the_machine_slows_down() {
        for looks in [0, 5, 300] {
            let (game, taken) = (Game::new(Size::new(7).unwrap()), AtomicU64::new(0));
            let has_time = || taken.fetch_add(1, Relaxed) < looks;
            let reckoning = Scorer::new(&MemberWeights::reference()).reckon_within(&game, None, &has_time);
            assert_eq!(reckoning.ownership.playouts, MIN_PLAYOUTS + looks);
        }
    }
}
