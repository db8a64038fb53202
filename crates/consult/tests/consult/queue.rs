//! The queue of analyses: priorities, cancelling, and the one kind of result.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use sodan_consult::{Analysis, Budget, Clock, Job, Options, Queue, Seating, Shell, Ticket, Update};

use crate::toy::{Letters, Step, World, finish};

/// Each search takes 100 ms, and gives `a`; one that is stopped gives `b`.
fn shell(world: &World) -> Shell<Letters> {
    let panel = world.panel("P", [vec![(5, Step::Interim("c")), (100, finish("a"))]]).on_stop(1, finish("b"));
    Shell::new(&Options::default(), Seating::default().clock(world.clone()).panel(panel)).unwrap()
}

fn job(priority: i32) -> Job<Letters> {
    Job { priority, ..Job::new(1, Budget::default()) }
}

#[derive(Clone, Default)]
struct Ends(Arc<Mutex<Vec<String>>>);

impl Ends {
    fn submit(&self, queue: &Queue<Letters>, name: &'static str, priority: i32) -> Ticket {
        let ends = self.clone();
        queue.submit(job(priority), None, move |update| {
            let Update::Done(done) = update else { panic!("it asked for no updates") };
            ends.0.lock().unwrap().push(format!("{name} {}", done.map_or('-', |it| it.choice)));
        })
    }

    fn heard(&self) -> String {
        self.0.lock().unwrap().join(", ")
    }
}

#[test]
fn jobs_go_by_priority_and_then_by_age_and_a_call_waits_its_turn() {
    let (mut shell, ends) = (shell(&World::default()), Ends::default());
    for (name, priority) in [("low", -1), ("first", 0), ("high", 5), ("second", 0)] {
        ends.submit(&shell.queue, name, priority);
    }
    assert_eq!(shell.analyze(job(0), &mut ()).unwrap().choice, 'a');
    assert_eq!(ends.heard(), "high a, first a, second a");
    shell.work(|| false);
    assert!(ends.heard().ends_with("second a, low a"));
}

#[test]
fn a_job_gives_way_and_starts_again_and_a_cancelled_one_ends_once() {
    let (world, ends) = (World::default(), Ends::default());
    let mut shell = shell(&world);
    let (queue, mut urgent) = (shell.queue.clone(), None);
    let [_, running, waiting] = ["patient", "running", "waiting"].map(|name| ends.submit(&queue, name, 0));
    shell.work(|| {
        match world.now().as_millis() {
            20..200 => drop(urgent.get_or_insert_with(|| ends.submit(&queue, "urgent", 1))),
            250.. => [running, waiting].into_iter().for_each(|ticket| queue.cancel(ticket)),
            _ => {}
        }
        false
    });
    assert_eq!(ends.heard(), "urgent a, patient a, waiting -, running b");
}

#[test]
fn a_job_that_is_cut_short_waits_and_an_analysis_goes_through_json() {
    let (world, ends) = (World::default(), Ends::default());
    let mut shell = shell(&world);
    ends.submit(&shell.queue, "long", 0);
    shell.work(|| world.now() > Duration::from_millis(20));
    assert_eq!(ends.heard(), "");
    let hasty = shell.analyze(job(1), &mut || true).unwrap().map(char::to_string);
    assert_eq!(
        serde_json::from_str::<Analysis<String>>(&serde_json::to_string(&hasty).unwrap()).unwrap(),
        hasty
    );
    shell.work(|| false);
    assert_eq!((hasty.lines[0].first.as_str(), ends.heard().as_str()), ("b", "long a"));
}
