//! The searches that judge life and death, whose verdict is kept while the stones stay as they are.

use sodan_go::{Color, Game, Rules, Score, Vertex};
use sodan_knowledge::MemberWeights;
use sodan_knowledge::judge::MemberJudges;
use sodan_search::{Member, Outlook, Position, Preset, Resources, Search, Settings, Supervisor};

use super::ownership::CLEAR;
use super::reckoning::MIN_PLAYOUTS;
use super::{LifeAndDeath, Ownership, Reckoning};

/// A full count's playouts times the board's points, so that it takes about as long on any board.
const WORK: u64 = 360_000;
const MAX_PLAYOUTS: u64 = 2000;
/// A leaf that is judged stands for so many playouts.
const JUDGED: u64 = 12;
/// Each search of a doubtful fight, in full counts.
const FIGHT: u64 = 2;
/// Fewer doubtful stones than this are a ko, or as unimportant.
const MIN_FIGHTERS: usize = 4;
/// Where a judge and playouts differ on so many stones, neither is believed alone.
const MIN_DISPUTED: usize = 6;

/// The stones, and the rules.
type Counted = (Vec<Option<Color>>, Rules);
type HasTime<'a> = &'a (dyn Fn() -> bool + Sync);

/// Counts games, by the strong preset's search whichever preset plays.
pub(crate) struct Scorer {
    pub member: Member,
    /// The latest stones and rules with what lives there, so that a pass and the dead stones after it agree.
    latest: Option<(Counted, LifeAndDeath)>,
}

impl Scorer {
    pub fn new(weights: &MemberWeights, judges: Option<MemberJudges>) -> Self {
        Self { member: Member::new(weights, &Settings::new(Preset::Strong)).judging(judges), latest: None }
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
        let position = (game.size().vertices().map(|vertex| game.stone(vertex)).collect(), game.rules());
        let budget = playouts.unwrap_or(u64::MAX);
        let life = match self.latest.take() {
            Some((known, life)) if known == position => life,
            _ => LifeAndDeath::proved(game, self.estimate(game, budget, has_time), budget, has_time),
        };
        Reckoning::new(game, self.latest.insert((position, life)).1.clone())
    }

    /// Who will own what, if it is not known whose turn it is.
    pub fn estimate(&self, game: &Game, budget: u64, has_time: HasTime<'_>) -> Ownership {
        let (full, size) = (full_playouts(game), game.size());
        let sample = |most: u64| {
            Outlook::sample(game, &self.member, |done| {
                done < MIN_PLAYOUTS || done < budget.min(most) && has_time()
            })
        };
        let can_fight = budget >= (1 + 2 * FIGHT) * full;
        let fight_out = |plain: &Outlook| self.fight_out(game, plain, FIGHT * full, has_time);
        let Some([black, white]) = self.judged(game, budget, has_time) else {
            let plain = sample(full);
            let fought = can_fight.then(|| fight_out(&plain)).flatten();
            return fought
                .map_or_else(|| Ownership::new(size, &[&plain]), |it| Ownership::new(size, &it.each_ref()));
        };
        let judged = Ownership::new(size, &[&black, &white]);
        // A judge is at its worst in a long race to capture, which playouts get right by counting.
        let is_disputed =
            |plain: &Outlook| disputed(game, &judged, &Ownership::new(size, &[plain])) >= MIN_DISPUTED;
        let Some(plain) = can_fight.then(|| sample(full / 3)).filter(is_disputed) else { return judged };
        match fight_out(&plain) {
            Some([first, second]) => Ownership::new(size, &[&black, &white, &first, &second]),
            None => Ownership::new(size, &[&black, &white, &plain, &plain]),
        }
    }

    /// Two short searches with the judge, one begun by each side, if there is one and time to finish them.
    fn judged(&self, game: &Game, budget: u64, has_time: HasTime<'_>) -> Option<[Outlook; 2]> {
        self.member.judges()?;
        let each = budget.clamp(MIN_PLAYOUTS / JUDGED, full_playouts(game) / JUDGED) / 2;
        let [black, white] =
            Color::ALL.map(|color| search(&self.member, &self.evened(game, color), each, has_time));
        Some([black?, white?])
    }

    /// `color`'s move at the komi that makes the game close, so that every point counts.
    pub fn evened(&self, game: &Game, color: Color) -> Position {
        let position = Position { is_true_komi: true, ..Position::new(game, color) };
        let glance = if self.member.judges().is_some() { 2 } else { MIN_PLAYOUTS };
        let expected_lead = search(&self.member, &position, glance, &|| true).map(|it| it.lead(Color::Black));
        Position { expected_lead, ..position }
    }

    /// Two searches without a judge, one begun by each side, if plain playouts leave a group in doubt on a
    /// board that is otherwise settled, and there is time to finish them.
    fn fight_out(
        &self,
        game: &Game,
        plain: &Outlook,
        playouts: u64,
        has_time: HasTime<'_>,
    ) -> Option<[Outlook; 2]> {
        let size = game.size();
        let is_doubtful = |&vertex: &Vertex| plain.ownership(vertex, Color::Black).abs() < CLEAR;
        let doubtful: Vec<_> = size.vertices().filter(is_doubtful).collect();
        let fighters = doubtful.iter().filter(|&&vertex| game.stone(vertex).is_some()).count();
        if fighters < MIN_FIGHTERS || doubtful.len() > size.area() / 2 {
            return None;
        }
        let member = self.member.clone().judging(None);
        let [black, white] = Color::ALL.map(|color| {
            let position = Position { allowed: Some(doubtful.clone()), ..self.evened(game, color) };
            search(&member, &position, playouts, has_time)
        });
        Some([black?, white?])
    }

    /// The count, or where too much is open the expected score, to the nearest that the komi allows.
    pub fn score(&mut self, game: &Game) -> Score {
        self.reckon(game).score(self.member.judges()).unwrap_or_else(|| {
            let playouts = full_playouts(game) / if self.member.judges().is_some() { JUDGED } else { 1 };
            let position = Position { is_true_komi: true, ..Position::from(game) };
            let lead =
                search(&self.member, &position, playouts, &|| true).map_or(0.0, |it| it.lead(Color::Black));
            Score::of_blacks_lead((lead + game.komi().points()).round() - game.komi().points())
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

/// The outlook after so many playouts, unless the time ends the search.
fn search(member: &Member, position: &Position, playouts: u64, has_time: HasTime<'_>) -> Option<Outlook> {
    let resources = Resources { tree_bytes: 1 << 20, ..Resources::default() };
    let mut search = Search::new(vec![member.clone()], resources).ok()?;
    search.set_position(position);
    search.run(&Timed(playouts, has_time));
    Some(search.view().outlook()).filter(|it| it.playouts() >= playouts)
}

/// How many stones the two estimates do not both take to live, or both to die.
fn disputed(game: &Game, first: &Ownership, second: &Ownership) -> usize {
    let is_disputed = |(color, stones): &(Color, Vec<Vertex>)| {
        let [first, second] = [first, second].map(|it| it.of_all(stones, *color));
        first.min(second) < CLEAR / 2.0 && first.max(second) > -CLEAR / 2.0
    };
    game.chains().filter(is_disputed).map(|(_, stones)| stones.len()).sum()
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
            let reckoning =
                Scorer::new(&MemberWeights::reference(), None).reckon_within(&game, None, &has_time);
            assert_eq!(reckoning.ownership.playouts, MIN_PLAYOUTS + looks);
        }
    }
}
