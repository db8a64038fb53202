//! The papers' rules, worked by hand, and what holds for all of them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodan_consult::{
    Candidate, Council, Minute, MoveNumber, Opinion, Procedure, Replayer, RuleName, Terms, WinProbability,
};

use crate::toy::{Letters, Step, World, limit, opinions, vote};

type Opinions = Vec<Option<Opinion<char>>>;

fn valued(mv: char, value: f32, visits: u64) -> Candidate<char> {
    Candidate::new(mv).with_value(WinProbability::clamped(value)).with_visits(visits)
}

fn choices<const N: usize>(choices: [(char, f32, u64); N]) -> Opinions {
    choices.map(|(mv, value, visits)| Some(Opinion::new(valued(mv, value, visits)))).into()
}

/// A council that gives these answers to one request after another.
fn council(procedure: Procedure, answers: Vec<Opinions>) -> (Council<Letters>, World) {
    let world = World::default();
    let mut council = world.council_with(Box::new(procedure));
    let names = &"abcdefghij"[..answers[0].len()];
    let scripts: Vec<_> = answers.into_iter().map(|answer| vec![(100, Step::Final(answer))]).collect();
    council.seat(world.panel(names, scripts));
    (council, world)
}

fn decide(procedure: Procedure, answers: Vec<Opinions>) -> char {
    *vote(&mut council(procedure, answers).0, 1, Terms::default()).adopted()
}

/// One recorded vote on each of the `moves`.
fn game(procedure: Procedure, moves: Vec<Opinions>) -> Council<Letters> {
    let count = moves.len() as u32;
    let (mut council, _) = council(procedure, moves);
    for number in 1..=count {
        let minute = vote(&mut council, number, Terms::default());
        council.record(&number, minute).unwrap();
    }
    council
}

fn weights(minute: &Minute<char>) -> Vec<f64> {
    minute
        .members()
        .iter()
        .map(|member| member.ballot.as_ref().map_or(0.0, |ballot| ballot.weight()))
        .collect()
}

#[test]
fn the_optimist_prevails_unless_its_sample_is_tiny() {
    let rule = || Procedure::new(RuleName::Optimistic);
    assert_eq!(decide(rule(), vec![choices([('a', 0.5, 900), ('a', 0.55, 900), ('b', 0.6, 900)])]), 'b');
    // 0.75 - 0.5 / 2 is under 0.55 - 0.5 / 30.
    assert_eq!(decide(rule(), vec![choices([('a', 0.55, 900), ('b', 0.75, 4)])]), 'a');
    assert_eq!(decide(rule(), vec![opinions("abb")]), 'b');
}

#[test]
fn pooling_can_adopt_everybodys_second_choice() {
    let member =
        |mv, value| Some(Opinion::new(valued(mv, value, 60)).with_runners_up(vec![valued('z', 0.4, 40)]));
    for rule in [RuleName::Pooled, RuleName::PooledValues] {
        assert_eq!(decide(Procedure::new(rule), vec![vec![member('a', 0.5), member('b', 0.7)]]), 'z');
    }
    let council = choices([('a', 0.9, 10), ('b', 0.3, 1_000_000), ('b', 0.3, 5)]);
    assert_eq!(decide(Procedure::new(RuleName::Pooled), vec![council.clone()]), 'b');
    assert_eq!(decide(Procedure::new(RuleName::PooledValues), vec![council]), 'a');
}

#[test]
fn fixed_weights_outvote_heads() {
    for &rule in RuleName::ALL.iter().filter(|&&rule| rule != RuleName::TwoHirn) {
        let mut procedure = Procedure::new(rule);
        procedure.seat_weights = vec![0.0, 1.0, 1.0, 2.5];
        assert_eq!(decide(procedure, vec![opinions("aaab")]), 'b', "{rule}");
    }
}

#[test]
fn adoption_rewards_the_best_rated_and_not_the_latest_voters() {
    // The ratings go 1 1 0, 2 1 1, 2 2 2. Two ballots are handed out each time.
    let mut council =
        game(Procedure::new(RuleName::Adoption), ["aab", "aba", "baa", "abc"].map(opinions).into());
    let history: Vec<_> = council.minutes().iter().map(weights).collect();
    let third = 2.0 / 3.0;
    assert_eq!(
        history,
        [[1.0, 1.0, 1.0], [2.0, 2.0, 1.0], [3.0, 2.5, 1.5], [3.0 + third, 2.5 + third, 1.5 + third]]
    );

    council.undo_to(MoveNumber(3));
    assert_eq!(weights(&vote(&mut council, 3, Terms::default())), history[2]);
    council.new_game();
    assert_eq!(weights(&vote(&mut council, 9, Terms::default())), history[0]);
}

#[test]
fn evaluation_rates_by_the_reported_value() {
    // The ratings go 0.25 0.75 0, then 0.5 0.75 0.5: the second seat is rewarded though outvoted.
    let first = choices([('a', 0.25, 0), ('a', 0.75, 0), ('b', 0.9, 0)]);
    let second = choices([('a', 0.25, 0), ('b', 0.9, 0), ('a', 0.5, 0)]);
    let council = game(Procedure::new(RuleName::Evaluation), vec![first, second, opinions("abc")]);
    let last = &council.minutes()[2];
    assert_eq!((weights(last), *last.adopted()), (vec![2.5, 3.0, 1.5], 'b'));
}

#[test]
fn a_memory_forgets_both_ratings_and_ballots() {
    let mut procedure = Procedure::new(RuleName::Adoption);
    procedure.memory = 2.try_into().ok();
    let council = game(procedure, ["aab", "aab", "aab", "-aa", "-aa", "-aa", "abc"].map(opinions).into());
    assert_eq!(weights(&council.minutes()[3]), [0.0, 3.0, 1.0]);
    assert_eq!(weights(&council.minutes()[6]), [1.0, 3.0, 3.0]);
}

#[test]
fn a_replayer_rules_as_the_council_did_also_after_undo() {
    for (rule, memory) in [(RuleName::Adoption, 0), (RuleName::Evaluation, 0), (RuleName::Evaluation, 2)] {
        let mut procedure = Procedure::new(rule);
        procedure.memory = memory.try_into().ok();
        let answers = ["aab", "abb", "abc", "aba", "bab", "abb", "cba", "abc"].map(opinions);
        let (mut council, mut replayer) =
            (council(procedure.clone(), answers.into()).0, Replayer::new(procedure.clone()));
        for number in [1, 2, 3, 4, 2, 3, 4, 5] {
            let minute = vote(&mut council, number, Terms::default());
            assert_eq!(replayer.weigh(&minute).unwrap().decision, minute.decision());
            council.record(&number, minute).unwrap();
        }
    }
}

#[test]
fn two_hirn_takes_the_subs_move_within_the_tolerance() {
    let mut procedure = Procedure::new(RuleName::TwoHirn);
    procedure.tolerance = 0.05;
    let proposals = choices([('m', 0.6, 0), ('s', 0.99, 0)]);
    for (verdict, adopted) in [(Some(0.7), 's'), (Some(0.56), 's'), (Some(0.54), 'm'), (None, 'm')] {
        let verification = vec![verdict.map(|value| Opinion::new(valued('s', value, 0))), None];
        assert_eq!(decide(procedure.clone(), vec![proposals.clone(), verification]), adopted);
    }
    for (votes, adopted) in [("mm", 'm'), ("m-", 'm'), ("-s", 's')] {
        let (mut council, world) = council(procedure.clone(), vec![opinions(votes)]);
        assert_eq!(*vote(&mut council, 1, Terms::default()).adopted(), adopted);
        assert_eq!(world.log(), ["0 ab Search"]);
    }
}

#[test]
fn monju_extends_up_to_three_times_within_the_clock() {
    let requests = |answers: &[&str], terms| {
        let mut procedure = Procedure::new(RuleName::Majority);
        procedure.quorum = 5.0 / 6.0;
        let (mut council, world) = council(procedure, answers.iter().map(|votes| opinions(votes)).collect());
        vote(&mut council, 1, terms);
        world.log().iter().filter(|entry| !entry.ends_with("stop")).count()
    };
    assert_eq!(requests(&["aaaaab"], Terms::default()), 1);
    assert_eq!(requests(&["aaaabb", "baaaaa"], Terms::default()), 2);
    assert_eq!(requests(&["aaaabb"], Terms::default()), 4);
    assert_eq!(requests(&["aaaabb"], limit(200)), 2);
}

fn members(moves: std::ops::Range<u8>) -> impl Strategy<Value = Vec<(char, f32, u64)>> {
    prop::collection::vec((moves.prop_map(char::from), 0.0..1.0_f32, 1..1000_u64), 5)
}

fn from_list(members: &[(char, f32, u64)]) -> Opinions {
    choices::<5>(members.try_into().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_rule_but_pooling_obeys_a_unanimous_council(members in members(b'a'..b'b'), rule in prop::sample::select(RuleName::ALL)) {
        prop_assume!(![RuleName::Pooled, RuleName::PooledValues].contains(&rule));
        let tempted = |opinion: Opinion<char>| opinion.with_runners_up(vec![valued('z', 1.0, 5000)]);
        let council = from_list(&members).into_iter().map(|opinion| opinion.map(tempted)).collect();
        prop_assert_eq!(decide(Procedure::new(rule), vec![council]), 'a');
    }

    /// With five seats and two moves a majority is never tied, so no leader is called on.
    #[test]
    fn seat_order_matters_only_through_the_leader(
        moves in prop::collection::vec(members(b'a'..b'c'), 1..6),
        order in Just(vec![0, 1, 2, 3, 4]).prop_shuffle(),
        rule in prop::sample::select(RuleName::ALL),
    ) {
        prop_assume!(rule != RuleName::TwoHirn);
        let reordered = |members: &Vec<_>| from_list(&order.iter().map(|&seat: &usize| members[seat]).collect::<Vec<_>>());
        let plain = game(Procedure::new(rule), moves.iter().map(|members| from_list(members)).collect());
        let shuffled = game(Procedure::new(rule), moves.iter().map(reordered).collect());
        for (plain, shuffled) in plain.minutes().iter().zip(shuffled.minutes()) {
            prop_assert_eq!(order.iter().map(|&seat| weights(plain)[seat]).collect::<Vec<_>>(), weights(shuffled));
            if let [first, second] = plain.decision().tally()[..] && (first.1 - second.1).abs() < 1e-9 {
                break;
            }
            prop_assert_eq!(plain.adopted(), shuffled.adopted());
        }
    }
}

#[test]
fn an_observer_changes_no_decision_and_no_ballot_under_any_rule_in_any_seat() {
    let votes = [
        [('a', 0.4, 50), ('b', 0.6, 50)],
        [('a', 0.6, 50), ('a', 0.3, 50)],
        [('b', 0.3, 50), ('a', 0.4, 50)],
    ];
    for (rule, seat, proposal) in RuleName::ALL
        .iter()
        .flat_map(|&rule| (0..3).flat_map(move |seat| ['a', 'b', 'c'].map(|mv| (rule, seat, mv))))
    {
        let alone = game(Procedure::new(rule), votes.map(choices).into());
        let (mut seat_weights, mut opinions) = (vec![1.0; 3], votes.map(choices));
        seat_weights[seat] = 0.0;
        opinions.iter_mut().for_each(|it| it.insert(seat, Some(Opinion::new(valued(proposal, 1.0, 900)))));
        let watched = game(Procedure { seat_weights, ..Procedure::new(rule) }, opinions.into());
        for (alone, watched) in alone.minutes().iter().zip(watched.minutes()) {
            let mut ballots = weights(watched);
            assert_eq!(
                (ballots.remove(seat), ballots, watched.adopted(), watched.value()),
                (0.0, weights(alone), alone.adopted(), alone.value()),
                "{rule}: {proposal} in seat {seat}"
            );
        }
    }
}
