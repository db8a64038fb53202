//! The playouts that judge life and death, kept for as long as the stones stay as they are.

use std::ops::ControlFlow;
use std::time::Duration;

use sodan_go::{Color, Game, Komi, Move, Score, Vertex};
use sodan_search::{Member, Outlook, Preset, Resources, Search, Settings};

use super::{CLEAR, MIN_PLAYOUTS, Ownership, score_of};
use crate::Player;

/// A full survey's playouts times the board's points, so that it takes about as long on any board.
const WORK: u64 = 360_000;
const MAX_PLAYOUTS: u64 = 2000;
/// Each search of a doubtful fight, in full surveys.
const FIGHT: u64 = 2;
/// Fewer doubtful stones than this are a ko, or as unimportant.
const MIN_FIGHTERS: usize = 4;

/// Who owns what, with these stones on the board.
pub(crate) struct Survey {
    stones: Vec<Option<Color>>,
    ownership: Ownership,
}

impl Player {
    /// Who owns what, for counting the game as it stands.
    pub(crate) fn survey(&mut self) -> Ownership {
        self.survey_within(None, None)
    }

    /// The playouts' mean score, to the nearest that the komi allows.
    pub(crate) fn estimate(&self) -> Score {
        let komi = self.game.komi().points();
        let outlook = Outlook::survey(&self.game, &self.seating.surveyor, full_playouts(&self.game));
        score_of((outlook.lead(Color::Black) + komi).round() - komi)
    }

    /// A [`survey`](Self::survey) in about so many playouts and so much time, but never from too
    /// few to go by.
    pub(crate) fn survey_within(&mut self, playouts: Option<u64>, time: Option<Duration>) -> Ownership {
        let (game, surveyor) = (&self.game, &self.seating.surveyor);
        let stones: Vec<_> = game.size().vertices().map(|vertex| game.stone(vertex)).collect();
        if let Some(known) = self.survey.as_ref().filter(|known| known.stones == stones) {
            return known.ownership.clone();
        }
        // The clock is watched throughout: on a busy machine no trial tells what the rest will take.
        let deadline = time.map(|time| self.council.now() + time);
        let has_time = || deadline.is_none_or(|deadline| self.council.now() < deadline);
        let (full, budget) = (full_playouts(game), playouts.unwrap_or(u64::MAX));
        let goes_on = |done| done < MIN_PLAYOUTS || done < budget.min(full) && has_time();
        let plain = Outlook::survey_while(game, surveyor, goes_on);
        let can_fight = budget >= (1 + 2 * FIGHT) * full;
        let fought = can_fight.then(|| fight_out(game, surveyor, &plain, FIGHT * full, &has_time)).flatten();
        let ownership = fought.unwrap_or_else(|| Ownership::new(game.size(), &[&plain]));
        self.survey = Some(Survey { stones, ownership: ownership.clone() });
        ownership
    }
}

fn full_playouts(game: &Game) -> u64 {
    (WORK / game.size().area() as u64).min(MAX_PLAYOUTS)
}

/// Ownership by two searches, one begun by each side, if plain playouts leave a group in doubt on a
/// board that is otherwise settled, and there is time to finish them.
fn fight_out(
    game: &Game,
    surveyor: &Member,
    plain: &Outlook,
    playouts: u64,
    has_time: &dyn Fn() -> bool,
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
    let mut settings = Settings::new(Preset::Strong);
    settings.set("early_stop", "0").and(settings.set("handicap_komi", "0")).ok()?;
    let mut resources = Resources::default();
    resources.tree_bytes = 1 << 20;
    let mut search = Search::new(vec![surveyor.clone()], settings, resources).ok()?;
    let [black, white] = Color::ALL.map(|color| {
        let is_in_fight = |played: Move| played.vertex().is_none_or(|vertex| doubtful.contains(&vertex));
        search.set_position(&even, color, is_in_fight);
        let heed = |_: &Search| if has_time() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        if has_time() {
            search.run(Some(playouts), || false, heed);
        }
        Some(search.outlook()).filter(|outlook| outlook.playouts() == playouts)
    });
    Some(Ownership::new(size, &[&black?, &white?]))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU32;
    use std::sync::atomic::Ordering::Relaxed;

    use sodan_consult::Clock;
    use sodan_go::Size;

    use super::*;
    use crate::Options;

    /// Stands still for so many looks, and then a second passes at each.
    struct Stalling(u32, AtomicU32);

    impl Clock for Stalling {
        fn now(&self) -> Duration {
            Duration::from_secs(self.1.fetch_add(1, Relaxed).saturating_sub(self.0).into())
        }

        fn wait(&self, limit: Duration, receive: &mut dyn FnMut(Duration) -> bool) {
            receive(limit);
        }
    }

    #[test]
    fn a_survey_ends_on_time_whenever_the_machine_slows_down() {
        for looks in [0, 5, 300] {
            let options = Options::new(Preset::Strong, None);
            let mut player = Player::with_clock(options, Stalling(looks, AtomicU32::new(0))).unwrap();
            player.begin(Game::new(Size::new(7).unwrap()));
            let playouts = player.survey_within(None, Some(Duration::from_millis(500))).playouts;
            assert_eq!(playouts, MIN_PLAYOUTS + u64::from(looks));
        }
    }
}
