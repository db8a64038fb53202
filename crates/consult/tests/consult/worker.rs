//! Outside seats, with engines that fail in each way.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use sodan_consult::{Council, Fault, Order, Player, Report, Request, RuleName, Signal, Terms, Worker};

use crate::toy::{Letters, limit, opinions, vote};

const FOR_EVER: Duration = Duration::from_secs(3600);

/// Proposes its letter, but crashes if that is `!` and hangs if it is `~`.
struct Mock(char, Arc<AtomicUsize>);

impl Player<Letters> for Mock {
    fn think(&mut self, _: &Request<Letters>, signal: &Signal) -> Result<Report<char>, String> {
        while self.0 == '~' && signal.order() != Order::Abandon {
            std::thread::sleep(Duration::from_millis(1));
        }
        match self.0 {
            '!' => Err("crashed".into()),
            '~' => Err("hung".into()),
            letter => Ok(opinions(&letter.to_string()).into()),
        }
    }
}

impl Drop for Mock {
    fn drop(&mut self) {
        self.1.fetch_sub(1, SeqCst);
    }
}

/// A seat whose engines have these letters, one after another; `?` does not start.
fn seat(
    letters: &'static str,
    patience: Duration,
    alive: &Arc<AtomicUsize>,
) -> Result<Worker<Letters>, String> {
    let (mut letters, alive) = (letters.chars(), Arc::clone(alive));
    Worker::start(vec!["mock".into()], patience, move || {
        let letter = letters.next().filter(|&letter| letter != '?').ok_or("no such program")?;
        alive.fetch_add(1, SeqCst);
        Ok(Mock(letter, Arc::clone(&alive)))
    })
}

#[test]
fn a_failed_engine_loses_its_ballot_and_is_replaced() {
    let alive = Arc::default();
    let mut council = Council::new(RuleName::Majority.rule(), 0);
    council.seat(seat("!A!??b", FOR_EVER, &alive).unwrap());
    council.seat(seat("z", FOR_EVER, &alive).unwrap());
    let failed = |reason: &str| ('z', Some(Fault::Failed(reason.into())));
    let illegal = ('z', Some(Fault::Illegal("A".into())));
    for expected in
        [failed("crashed"), illegal, failed("crashed"), failed("no such program"), ('b', None), ('b', None)]
    {
        let minute = vote(&mut council, 1, Terms::default());
        assert_eq!((*minute.adopted(), minute.members()[0].fault.clone()), expected);
    }
    drop(council);
    assert_eq!(alive.load(SeqCst), 0);
}

#[test]
fn a_hung_engine_is_given_up_with_or_without_a_clock() {
    for (patience, terms) in [(Duration::from_millis(20), Terms::default()), (FOR_EVER, limit(10))] {
        let alive = Arc::default();
        let mut council = Council::new(RuleName::Majority.rule(), 0);
        council.seat(seat("~~~", patience, &alive).unwrap());
        council.seat(seat("z", FOR_EVER, &alive).unwrap());
        for number in 1..=2 {
            let minute = vote(&mut council, number, terms);
            assert!(*minute.adopted() == 'z' && minute.members()[0].fault.is_some());
        }
        drop(council);
        assert_eq!(alive.load(SeqCst), 0);
    }
}

#[test]
fn a_seat_that_cannot_start_is_an_error_at_once() {
    assert_eq!(seat("?", FOR_EVER, &Arc::default()).err().as_deref(), Some("no such program"));
}

#[test]
fn an_engine_that_starts_too_late_for_one_move_is_kept_for_the_next() {
    let (alive, (open, gate)) = (Arc::<AtomicUsize>::default(), std::sync::mpsc::channel());
    let (mut letters, (arrive, arrived)) = ("!?s".chars(), std::sync::mpsc::channel());
    let slow = Worker::start(vec!["slow".into()], FOR_EVER, move || {
        let letter = letters.next().filter(|&letter| letter != '?').ok_or("no such program")?;
        if letter == 's' {
            arrive.send(()).unwrap();
            gate.recv().unwrap()
        }
        Ok(Hurried(Mock(letter, Arc::clone(&alive))))
    });
    let mut council = Council::new(RuleName::Majority.rule(), 0);
    council.seat(slow.unwrap());
    council.seat(seat("z", FOR_EVER, &Arc::default()).unwrap());
    vote(&mut council, 1, Terms::default());
    vote(&mut council, 2, limit(10));
    arrived.recv().unwrap();
    let minute = council.deliberate(3, Terms::default(), |_| {
        let _ = open.send(());
        sodan_consult::Flow::Continue
    });
    assert_eq!(*minute.unwrap().adopted(), 's');
}

/// Fails if it is asked for an answer that nobody awaits, as a real engine's player does.
struct Hurried(Mock);

impl Player<Letters> for Hurried {
    fn think(&mut self, request: &Request<Letters>, signal: &Signal) -> Result<Report<char>, String> {
        if signal.order() == Order::Abandon { Err("given up".into()) } else { self.0.think(request, signal) }
    }
}
