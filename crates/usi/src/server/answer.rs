//! From `go` to `bestmove`.

use std::io::Write;
use std::time::{Duration, Instant};

use sodan_consult::{Analysis, Job, Observer};
use sodan_shogi::{Action, Choice, Engine, Game, Mate};

use super::console::{Console, Signal};
use super::display::info;
use super::go::{Go, Mode};

/// How often the vote so far is shown.
const UPDATE: Duration = Duration::from_millis(500);
/// How long `go mate infinite` goes on when no `stop` can come any more.
const UNHEARD: Duration = Duration::from_secs(10);

/// The shogi program, while it waits for an answer.
struct Program<'a, W> {
    console: &'a mut Console<W>,
    game: &'a Game,
    runners_up: usize,
    began: Instant,
    /// Whether the search has no budget, so that anything which it hears ends it.
    is_endless: bool,
    signal: Option<Signal>,
}

impl<W: Write> Observer<Action> for Program<'_, W> {
    fn is_impatient(&mut self) -> bool {
        let heard = || self.console.poll(Duration::ZERO).filter(|&it| self.is_endless || it == Signal::Stop);
        self.signal = self.signal.or_else(heard);
        self.signal.is_some()
    }

    fn interval(&self) -> Option<Duration> {
        Some(UPDATE)
    }

    fn show(&mut self, analysis: &Analysis<Action>) {
        let lines = info(self.game, analysis, self.runners_up, self.began.elapsed());
        lines.iter().for_each(|line| self.console.say(line));
    }
}

pub(super) fn answer(engine: &mut Engine, game: Game, go: &Go, console: &mut Console<impl Write>) {
    let mut program = Program {
        console,
        game: &game,
        runners_up: engine.options().runners_up,
        began: Instant::now(),
        is_endless: go.mode != Mode::Play,
        signal: None,
    };
    if program.is_endless {
        let solve = || game.is_mate_problem().then(|| game.solution(&mut |_| program.is_impatient()));
        let forced = game.forced_action().or_else(solve);
        let analysis = forced.is_none().then(|| engine.analyze(Job::endless(game.clone()), &mut program));
        // Even if every member has finished, USI allows no answer before it is asked for.
        while program.signal.is_none() {
            program.signal = program.console.poll(UPDATE);
        }
        let analysis = analysis.and_then(|it| it.map_err(|error| program.console.remark(error)).ok());
        for member in analysis.iter().flat_map(|it| &it.members) {
            member
                .fault
                .iter()
                .for_each(|fault| program.console.remark(format_args!("{} {fault}", member.name)));
        }
        if program.signal != Some(Signal::PonderHit) {
            analysis.iter().for_each(|analysis| program.show(analysis));
            let action = forced.or(analysis.as_ref().map(|it| it.choice)).unwrap_or(Action::Resign);
            return best_move(&game, action, analysis, console);
        }
        // The members search again on the clock, with what they have learned in their tables.
        (program.began, program.is_endless, program.signal) = (Instant::now(), false, None);
    }
    engine.set_position(game.clone());
    let Choice { action, vote } = engine.choose(go.limits, &mut program).unwrap_or_else(|error| {
        log::warn!("move {}: {error}", game.move_number());
        console.remark(format_args!("move {}: {error}", game.move_number()));
        Choice { action: Action::Resign, vote: None }
    });
    vote.iter().for_each(|vote| console.remark(vote.summary(Action::to_string)));
    best_move(&game, action, vote.map(|vote| vote.analysis()), console);
}

/// Answers `go mate`.
pub(super) fn mate(game: &Game, go: &Go, console: &mut Console<impl Write>) {
    let (began, budget) = (Instant::now(), go.limits.budget);
    let mate = game.mate(&mut |positions| {
        budget.time.is_some_and(|time| began.elapsed() >= time)
            || budget.work.is_some_and(|work| positions >= work.get())
            || match console.poll(Duration::ZERO) {
                Some(Signal::Deaf) => {
                    budget.time.is_none() && budget.work.is_none() && began.elapsed() >= UNHEARD
                }
                signal => signal == Some(Signal::Stop),
            }
    });
    match mate {
        Mate::By(line) => {
            console.say(line.iter().fold("checkmate".to_owned(), |all, mv| format!("{all} {mv}")))
        }
        Mate::None => console.say("checkmate nomate"),
        Mate::Unknown => console.say("checkmate timeout"),
    }
}

fn best_move(
    game: &Game,
    action: Action,
    analysis: Option<Analysis<Action>>,
    console: &mut Console<impl Write>,
) {
    match analysis.and_then(|analysis| game.expected_reply(&analysis, action)) {
        Some(reply) => console.say(format_args!("bestmove {action} ponder {reply}")),
        None => console.say(format_args!("bestmove {action}")),
    }
}
