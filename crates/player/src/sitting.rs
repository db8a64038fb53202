//! One deliberation of the council, as the player holds it: for a move, for analysis or to ponder.

use std::sync::Arc;
use std::time::{Duration, Instant};

use sodan_consult::{Fault, Flow, Minute, Terms, TimeLimit};
use sodan_go::{Color, Game, Move};

use crate::analysis::Analysis;
use crate::clock::Allowance;
use crate::findings::Findings;
use crate::gtp::graphics;
use crate::position::Position;
use crate::{Level, Player};

/// How long the members have to answer once they are told to stop.
const SLACK: Duration = Duration::from_millis(50);
/// An opponent who takes longer has probably gone away.
const MAX_PONDER: Duration = Duration::from_secs(600);
const LIVE_INTERVAL: Duration = Duration::from_millis(250);

/// Whoever waits for a deliberation.
pub(crate) trait Audience {
    /// Whether to stop and decide now. It is asked every 10 ms.
    fn is_impatient(&self) -> bool;

    /// How often it wants to be shown the vote, if at all.
    fn interval(&self) -> Option<Duration> {
        None
    }

    fn show(&mut self, _: &Analysis) {}
}

/// An audience that only says when to stop.
impl<F: Fn() -> bool> Audience for F {
    fn is_impatient(&self) -> bool {
        self()
    }
}

/// When a deliberation ends, if the audience does not end it first.
#[derive(Clone, Copy)]
pub(crate) enum Until<'a> {
    /// When the position's playouts or this time are spent, or the function says that the vote so
    /// far will do after so long.
    Spent(Option<Duration>, &'a dyn Fn(&Analysis, Duration) -> bool),
    Stopped,
}

/// A finished deliberation.
pub(crate) struct Vote {
    pub position: Arc<Position>,
    pub minute: Minute<Move>,
    pub analysis: Analysis,
}

/// Why there is no vote.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NoVote {
    #[error(transparent)]
    Council(#[from] sodan_consult::NoDecision),
    #[error("the built-in members did not answer")]
    Silence,
    #[error(transparent)]
    Search(#[from] sodan_search::SearchError),
    #[error(transparent)]
    GameOver(#[from] sodan_go::IllegalMove),
}

impl Player {
    /// `color`'s move in `game`, with every point allowed and the playouts of the options.
    pub(crate) fn position(&self, game: &Game, color: Color) -> Position {
        Position {
            game: game.clone(),
            color,
            allowed: None,
            playouts: self.options.playouts,
            is_afresh: false,
        }
    }

    /// Analyses `color`'s move in any game, with the budget of one move and no game clock. Nothing
    /// is played or minuted, and the trees are kept if the next game asked about continues this one.
    pub(crate) fn analyze(
        &mut self,
        game: &Game,
        color: Color,
        audience: &mut dyn Audience,
    ) -> Result<Analysis, NoVote> {
        let time = Allowance::new(None, &self.options).map(|allowance| allowance.most);
        Ok(self.sit(self.position(game, color), Until::Spent(time, &|_, _| false), audience)?.analysis)
    }

    /// If we have just answered the last move, searches until `is_over`: our answer to the reply that
    /// the council expects or, if it expects none, the opponent's move.
    pub(crate) fn ponder(&mut self, is_over: &dyn Fn() -> bool) {
        let is_due = self.own_move == Some(self.game.moves().len()) && self.game.passes() < 2;
        // A lower level forgets its trees before each move.
        if !self.options.ponder || self.options.level < Level::FULL || !is_due || is_over() {
            return;
        }
        let (mut game, opponent) = (self.game.clone(), self.game.to_move());
        let goes_on = |&reply: &Move| {
            game.check(opponent, reply).is_ok() && (reply != Move::Pass || game.passes() == 0)
        };
        let last = self.council.minutes().last().zip(game.moves().last());
        if let Some(&reply) = last.and_then(|(minute, (_, played))| minute.expected_reply(played, goes_on)) {
            game.play(opponent, reply).expect("the reply was checked");
            log::info!("pondering on {reply}");
        }
        let (position, began) = (self.position(&game, game.to_move()), Instant::now());
        // Only the trees are wanted, and the names of those who failed.
        let vote = self.sit(position, Until::Stopped, &mut || is_over() || began.elapsed() > MAX_PONDER);
        if let Ok(Vote { minute, .. }) = vote
            && minute.members().iter().any(|member| matches!(member.fault, Some(Fault::Failed(_))))
        {
            log::info!("pondered {}", minute.summary(Move::to_string));
        }
    }

    pub(crate) fn sit(
        &mut self,
        position: Position,
        until: Until<'_>,
        audience: &mut dyn Audience,
    ) -> Result<Vote, NoVote> {
        position.game.check(position.color, Move::Pass)?;
        let position = Arc::new(position);
        let mut terms = Terms::default();
        let is_live = self.options.live_graphics && audience.interval().is_none();
        terms.interval = if is_live { Some(LIVE_INTERVAL) } else { audience.interval() };
        match until {
            Until::Spent(time, _) => terms.limit = time.map(|time| TimeLimit::new(time, time + SLACK)),
            // Nothing hangs on the last word, so a tree that is being pruned is not waited for.
            Until::Stopped => (terms.ponder, terms.grace) = (true, SLACK),
        }
        let (color, backchannel) = (position.color, self.backchannels.first());
        let glance = (self.options.members == 0).then(|| Findings::glance(&position, &self.seating.surveyor));
        let glance = glance.transpose()?;
        let analysis = |opinions: Vec<_>, decision| {
            let findings = match &glance {
                Some(glance) => Arc::new(glance.with(&opinions)),
                None => backchannel?.findings(&position)?,
            };
            Some(Analysis { color, opinions, decision, findings })
        };
        let minute = self.council.deliberate(Arc::clone(&position), terms, |progress| {
            let so_far = progress.decision().and_then(|it| analysis(progress.opinions().to_vec(), it));
            match (&so_far, until) {
                (Some(so_far), Until::Spent(..)) if is_live && progress.is_due() => {
                    graphics::show_live(so_far)
                }
                (Some(so_far), _) if !is_live && progress.is_due() => audience.show(so_far),
                _ => {}
            }
            let will_do = match (&so_far, until) {
                (Some(so_far), Until::Spent(_, will_do)) => will_do(so_far, progress.elapsed()),
                _ => false,
            };
            if will_do || audience.is_impatient() { Flow::Stop } else { Flow::Continue }
        })?;
        let analysis = analysis(minute.opinions(), minute.decision()).ok_or(NoVote::Silence)?;
        Ok(Vote { position, minute, analysis })
    }
}
