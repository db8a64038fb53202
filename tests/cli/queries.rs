//! `sodan analysis`.

use serde_json::{Value, json};

use crate::engine::sodan;
use crate::gtp::PATIENCE;

fn query(id: &str, more: Value) -> String {
    let mut query = json!({
        "id": id, "boardXSize": 7, "boardYSize": 7, "rules": "chinese", "komi": 0.5, "maxVisits": 200,
        "initialStones": [["B", "C5"], ["B", "E5"], ["B", "C6"], ["B", "E6"]], "moves": [["W", "A1"], ["B", "D3"]],
    });
    query.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    query.to_string()
}

fn answers(args: &str, lines: &[String]) -> Vec<Value> {
    let mut command = sodan(&format!("analysis {args} --judges none --threads 1"));
    let run = command.write_stdin(lines.join("\r\n")).timeout(PATIENCE).assert().success();
    String::from_utf8_lossy(&run.get_output().stdout).lines().map(|it| it.parse().unwrap()).collect()
}

#[test]
fn turns_come_by_priority_with_their_maps_and_ballots() {
    let more = json!({"analyzeTurns": [0, 1, 2], "priorities": [1, 9, 5], "includePolicy": true, "includeOwnership": true});
    let args = "-model none.bin.gz -config none.cfg -override-config reportAnalysisWinratesAs=BLACK,numSearchThreads=4";
    let answers = answers(args, &[query("a", more)]);
    assert_eq!(answers.iter().map(|it| &it["turnNumber"]).collect::<Vec<_>>(), [1, 2, 0]);
    for answer in &answers {
        let (root, policy) = (&answer["rootInfo"], answer["policy"].as_array().unwrap());
        assert!(
            root["winrate"].as_f64().unwrap() > 0.7 && root["scoreLead"].as_f64().unwrap() > 5.0,
            "{root}"
        );
        // C6 is in the second row from the top.
        assert!(policy.len() == 50 && policy[9] == -1.0 && answer["ownership"][9].as_f64().unwrap() > 0.5);
        let sum: f64 = policy.iter().map(|it| it.as_f64().unwrap().max(0.0)).sum();
        assert!((sum - 1.0).abs() < 0.02 && answer["ballots"].as_array().unwrap().len() == 10, "{sum}");
    }
    assert_eq!(
        [&answers[0]["rootInfo"]["currentPlayer"], &answers[1]["rootInfo"]["currentPlayer"]],
        ["B", "W"]
    );
}

#[test]
fn moves_are_allowed_and_avoided() {
    let fence = |player, moves: Value| json!([{"player": player, "moves": moves, "untilDepth": 3}]);
    let more = json!({"allowMoves": fence("W", json!(["G1", "(6,0)", "A7"])), "avoidMoves": fence("W", json!(["A7"]))});
    let answers = answers("", &[query("a", more)]);
    let infos = answers[0]["moveInfos"].as_array().unwrap();
    let ours = infos.iter().flat_map(|it| it["pv"].as_array().unwrap().iter().take(3).step_by(2));
    assert!(
        !infos.is_empty() && ours.into_iter().all(|it| it == "G1" || it == "G7" || it == "pass"),
        "{infos:?}"
    );
}

#[test]
fn an_endless_query_yields_and_is_terminated() {
    let lines = [
        query("long", json!({"maxVisits": 10_000_000, "reportDuringSearchEvery": 0.05})),
        query("short", json!({})),
        json!({"id": "end", "action": "terminate", "terminateId": "long"}).to_string(),
    ];
    let finals: Vec<_> = answers("", &lines).into_iter().filter(|it| it["isDuringSearch"] != true).collect();
    let of = |id: &str| finals.iter().filter(|it| it["id"] == id).collect::<Vec<_>>();
    assert_eq!([of("long").len(), of("short").len(), of("end").len()], [1; 3], "{finals:?}");
    assert!(of("short")[0]["rootInfo"]["visits"].as_u64().unwrap() >= 200);
}

#[test]
fn a_bad_query_gets_its_error_and_the_next_is_served() {
    let wrong = [
        ("boardXSize", json!(25)),
        ("boardYSize", json!(9)),
        ("rules", json!("chess")),
        ("komi", json!(1e9)),
        ("moves", json!([["W", "C5"]])),
        ("moves", json!([["W", "Z9"]])),
        ("moves", json!(vec![["W", "pass"]; 2001])),
        ("analyzeTurns", json!([3])),
        ("priorities", json!([1, 2])),
        ("maxVisits", json!(0)),
        ("reportDuringSearchEvery", json!(-1)),
        ("overrideSettings", json!({"maxTime": "soon"})),
        ("action", json!("dance")),
    ];
    let broken =
        ["{", "[]", "{}"].map(String::from).into_iter().chain(["[".repeat(9999), " x".repeat(1 << 20)]);
    let queries = wrong.iter().map(|(field, value)| query("bad", json!({*field: value})));
    let answers =
        answers("", &queries.chain(broken).chain([query("good", json!({"typo": 1}))]).collect::<Vec<_>>());
    let (errors, rest) = answers.split_at(wrong.len() + 5);
    assert!(errors.iter().all(|it| it["error"].is_string()), "{errors:?}");
    wrong.iter().zip(errors).for_each(|((field, _), error)| assert_eq!(error["field"], *field));
    assert!(
        rest[0]["warning"].is_string() && rest[0]["field"] == "typo" && rest[1]["moveInfos"][0]["order"] == 0
    );
}

#[test]
fn the_lower_of_the_two_limits_on_work_holds() {
    for limits in ["maxVisits=20,maxPlayouts=2000", "maxPlayouts=20,maxVisits=2000"] {
        let answer =
            &answers(&format!("-override-config {limits}"), &[query("a", json!({"maxVisits": null}))])[0];
        assert!((1..=20).contains(&answer["rootInfo"]["visits"].as_u64().unwrap()), "{answer}");
    }
}
