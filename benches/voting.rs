//! What the voting layer adds to a move: ten members answer at once, late in a long game.
#![allow(missing_docs)] // `criterion_group!` makes a public function.

use criterion::{Criterion, criterion_group, criterion_main};
use sodan_consult::{
    Candidate, Council, Flow, Game, MinutesWriter, MoveNumber, Opinion, Panel, Request, RequestId, RuleName,
    Task, Terms, WinProbability,
};

const MEMBERS: u32 = 10;
/// The votes before the timed one, all of which variable ballots go through.
const EARLIER: u32 = 150;

/// A position is its move number, and every move is legal.
struct Numbers;

impl Game for Numbers {
    const NAME: &'static str = "numbers";
    type Position = u32;
    type Move = u32;

    fn move_number(position: &u32) -> MoveNumber {
        MoveNumber(*position)
    }

    fn is_legal(_: &u32, _: &u32) -> bool {
        true
    }

    fn notation(_: &u32, played: &u32) -> String {
        played.to_string()
    }
}

/// It names five moves with long variations, and disagrees with most of the others.
struct Instant(u32);

impl Panel<Numbers> for Instant {
    fn seats(&self) -> Vec<String> {
        vec![format!("member {}", self.0)]
    }

    fn start(&mut self, request: Request<Numbers>) {
        let first = match &request.task {
            Task::Verify(moves) => moves[0],
            _ if self.0 == MEMBERS => 7,
            _ => self.0 * *request.position % 7 % 3,
        };
        let candidate = |rank: u32| {
            let value = WinProbability::clamped(0.5 + (self.0 as f32 - rank as f32) / 100.0);
            let candidate = Candidate::new(first + rank).with_visits(1000 >> rank).with_value(value);
            candidate.with_variation((first + rank..).take(16).collect())
        };
        request
            .reporter
            .finish([Opinion::new(candidate(0)).with_runners_up((1..5).map(candidate).collect())]);
    }

    fn stop(&mut self, _: RequestId) {}
}

fn voting(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let mut group = criterion.benchmark_group("a vote with its minutes");
    for rule in RuleName::ALL {
        let mut council = Council::new(rule.rule(), 1);
        council.write_minutes_to(MinutesWriter::open(folder.path().join(rule.as_str())).unwrap());
        (1..=MEMBERS).for_each(|member| council.seat(Instant(member)));
        let mut vote = |position: u32| {
            let minute = council.deliberate(position, Terms::default(), |progress| {
                std::hint::black_box(progress.decision());
                Flow::Continue
            });
            council.record(&position, minute.unwrap()).unwrap();
        };
        (1..=EARLIER).for_each(&mut vote);
        group.bench_function(rule.as_str(), |bencher| bencher.iter(|| vote(EARLIER + 1)));
    }
}

criterion_group!(benches, voting);
criterion_main!(benches);
