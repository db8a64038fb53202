//! `sodan review`, and its page in a real browser.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

pub const TINY: &str = "--members 3 --playouts 30 --threads 1 --seed 1 --memory 64 --judges none";
const MARKUP: &str = "</script><!--<img src=x onerror=\"document.title='ran'\">&amp; ;B[aa] ) \\ 碁";

/// Two columns of stones, each in atari with its liberty at D7: whoever plays there captures
/// and wins. Black plays elsewhere, and White takes.
pub const RACE: &str = "SZ[7]KM[0.5]AB[db:dg][ba:bg]AW[ca:cg][ea:eg][fa:fg]";
const RACE_MOVES: &str = ";B[ad];W[da];B[];W[gd]";

pub struct Desk(pub TempDir);

impl Desk {
    pub fn with(record: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::write(desk.0.path().join("game.sgf"), record).unwrap();
        desk
    }

    /// The race, with markup wherever a record has text.
    fn race() -> Self {
        let text = MARKUP.replace('\\', "\\\\").replace(']', "\\]");
        let texts = ["PB", "PW", "BR", "EV", "DT", "RE", "C"].map(|name| format!("{name}[{text}]")).concat();
        Self::with(&format!("(;{RACE}{texts}{RACE_MOVES}C[{text}])"))
    }

    fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
        command.current_dir(&self.0).args(["review", "game.sgf"]).args(args.split_whitespace());
        command
    }

    /// Writes `page.html`, and gives the data in it.
    fn review(&self, args: &str) -> Value {
        let output = self.command(&format!("-o page.html {TINY} {args}")).output().unwrap();
        assert!(output.status.success(), "{}", stderr(&output));
        let page = self.read("page.html");
        let data = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
        serde_json::from_str(data).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Opens `page.html` with a script after the page's own, and gives what that passed to `see`.
    pub fn browse(&self, query: &str, script: &str) -> Value {
        let driver = include_str!("../fixtures/review-driver.js");
        let path = self.0.path().join("driven.html");
        let page = self.read("page.html");
        fs::write(
            &path,
            format!("{page}<script type=module>{driver}\ndrive(() => {{ {script} }});</script>"),
        )
        .unwrap();
        let id = Command::new("id").arg("-u").output();
        let output = Command::new("chromium")
            .args(["--headless", "--disable-gpu", "--disable-background-networking", "--dump-dom"])
            .args(id.is_ok_and(|id| id.stdout == b"0\n").then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", self.0.path().join("profile").display()))
            .arg(format!("file://{}{query}", path.display()))
            .output()
            .expect("chromium is on PATH");
        let dom = String::from_utf8_lossy(&output.stdout);
        let seen = dom.split_once("<output>").unwrap_or_else(|| panic!("{}", stderr(&output))).1;
        serde_json::from_str(seen.split_once("</output>").unwrap().0).unwrap()
    }
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// The numbers of the nodes that have this.
fn having(data: &Value, key: &str) -> Vec<usize> {
    let nodes = data["nodes"].as_array().unwrap().iter().enumerate();
    nodes.filter(|(_, node)| !node[key].is_null()).map(|(number, _)| number).collect()
}

#[test]
fn a_missed_capture_is_a_blunder_for_either_side_and_the_capture_loses_nothing() {
    let swapped = "(;SZ[7]KM[-0.5]PL[W]AW[db:dg][ba:bg]AB[ca:cg][ea:eg][fa:fg];W[ad];B[da])";
    for (desk, sign) in [(Desk::race(), 1.0), (Desk::with(swapped), -1.0)] {
        let data = desk.review("");
        let (nodes, d7) = (&data["nodes"], 6 * 7 + 3);
        assert_eq!(data["biggest"][0], 1);
        assert_eq!(nodes[1]["verdict"]["mark"], "blunder");
        assert_eq!(nodes[1]["vote"]["choice"], d7);
        assert!(nodes[1]["verdict"]["points"].as_f64().unwrap() > 12.0);
        let lead = |number: usize| sign * nodes[number]["standing"]["lead"].as_f64().unwrap();
        assert!(lead(0) > 0.0 && lead(1) < 0.0 && lead(2) < 0.0, "{nodes}");
        let agreed = json!({"mark": null, "points": 0.0, "chance": 0.0, "looks": null, "text": "The council's choice."});
        assert_eq!(nodes[2]["verdict"], agreed);
    }
}

#[test]
fn a_point_that_is_missed_again_is_listed_once_for_each_side() {
    let data = Desk::with(&format!("(;{RACE};B[];W[];B[ad];W[gd])")).review("");
    assert!((1..=4).all(|number| data["nodes"][number]["verdict"]["mark"] == "blunder"), "{data}");
    assert_eq!(data["biggest"].as_array().unwrap().len(), 2);
}

#[test]
fn a_seeded_review_repeats_and_one_with_no_time_still_searches() {
    let desk = Desk::race();
    assert_eq!(desk.review(""), desk.review(""));
    let output = desk.command("-o a.sgf --move-time 0 --threads 1 --memory 64").output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    assert!(!desk.read("a.sgf").contains(" 0 playouts"));
}

#[test]
fn a_search_spends_one_three_or_nine_budgets_on_fresh_trees() {
    let data = Desk::race().review("");
    let visits = |number: usize| {
        let candidates = data["nodes"][number]["vote"]["candidates"].as_array().unwrap();
        candidates.iter().map(|it| it["visits"].as_u64().unwrap()).sum::<u64>()
    };
    let visits: Vec<_> = having(&data, "vote").into_iter().map(visits).collect();
    assert!(visits.iter().all(|&it| it <= 9 * 90) && visits.iter().any(|&it| it > 90), "{visits:?}");
    assert!(visits.iter().any(|&it| it <= 90), "{visits:?}");
}

#[test]
fn the_sgf_keeps_the_record_and_adds_to_it() {
    let desk = Desk::race();
    desk.review("-o out.SGF");
    let read = |name| sodan_records::read_file(desk.0.path().join(name)).unwrap();
    let (before, after) = (read("game.sgf"), read("out.SGF"));
    assert_eq!((after.game().moves(), after.warnings()), (before.game().moves(), &[][..]));
    assert_eq!(after.game().to_string(), before.game().to_string());
    assert_eq!((after.player(sodan_go::Color::Black), after.event()), (Some(MARKUP), Some(MARKUP)));
    assert!(after.comment(4).unwrap().starts_with(&format!("{MARKUP}\n\nSodan: ")));
    assert!(after.comment(1).unwrap().starts_with("Sodan: A blunder: it loses "));

    let sgf = desk.read("out.SGF");
    assert_eq!(sgf.matches("]SBKV[").count(), 5);
    let blunder = sgf.split_once(";B[ad]").unwrap().1.split_once(";W[da]").unwrap().0.trim_end();
    let (win_rate, marks) = blunder.split_once("SBKV[").unwrap().1.split_once(']').unwrap();
    assert!(win_rate.parse::<f32>().unwrap() < 50.0 && marks.starts_with("BM[2]"), "{blunder}");
    assert!(sgf.contains("(;B[da]C[The council's choice."), "{sgf}");
}

#[test]
fn a_colour_or_a_range_narrows_the_review() {
    let desk = Desk::race();
    let cases: [(_, &[usize], &[usize]); 5] = [
        ("--color white", &[2, 4], &[0, 1, 2, 3, 4]),
        ("--moves 2-3", &[2, 3], &[1, 2, 3]),
        ("--moves -1", &[1], &[0, 1]),
        ("--moves 3- --color b", &[3], &[2, 3, 4]),
        ("--moves 4-99", &[4], &[3, 4]),
    ];
    for (args, judged, assessed) in cases {
        let data = desk.review(args);
        assert_eq!((&*having(&data, "verdict"), &*having(&data, "standing")), (judged, assessed), "{args}");
    }
}

#[test]
fn rules_and_komi_are_the_options_or_the_records_and_guesses_are_told() {
    let suicide = "(;SZ[4]KM[2]AW[ab][bb][ca];B[aa];W[];B[ba])";
    let cases = [
        ("(;SZ[5]RU[JPN]KM[2];B[cc])", "", "japanese rules (as recorded), komi 2 (as recorded)", 1),
        (
            "(;SZ[5]RU[Chinese]KM[2];B[cc])",
            "--rules japanese",
            "japanese rules (as given), komi 2 (as recorded)",
            1,
        ),
        ("(;SZ[5]KM[2];B[cc])", "--rules aga --komi -3.5", "aga rules (as given), komi -3.5 (as given)", 1),
        (
            "(;SZ[5]HA[2]AB[bb][dd];W[cc])",
            "",
            "japanese rules (inferred from the handicap), komi 0.5 (inferred from the handicap)",
            1,
        ),
        (suicide, "", "japanese rules (inferred from the komi), komi 2 (as recorded)", 2),
        (suicide, "--rules nz", "tromp-taylor rules (as given), komi 2 (as recorded)", 3),
    ];
    for (record, args, said, moves) in cases {
        let desk = Desk::with(record);
        let data = desk.review(args);
        let (rules, komi) = (data["rules"].as_str().unwrap(), data["komi"].as_str().unwrap());
        assert!(said.starts_with(rules) && said.contains(&format!("komi {komi} ")), "{rules} {komi}: {said}");
        assert!(data["method"].as_str().unwrap().contains(said), "{}", data["method"]);
        assert_eq!(having(&data, "verdict").len(), moves, "{record}");
        assert_eq!(data["warnings"].to_string().contains("suicide"), moves == 2, "{record}");
        let output = desk.command(&format!("-o a.sgf {TINY} {args}")).output().unwrap();
        assert!(stderr(&output).contains(&format!("game.sgf: {said}\n")), "{}", stderr(&output));
    }
}

/// Records at the edges of what a game is.
const ODD_GAMES: [&str; 6] = [
    "(;)",
    "(;SZ[2];B[aa];W[bb];B[];W[];B[];W[])",
    "(;SZ[13]HA[3];B[dd];B[jj];B[dj];W[gg];W[gh])",
    "(;SZ[4]RU[Tromp-Taylor]AW[ab][bb][ca];B[aa];W[];B[ba])",
    "(;SZ[5];B[be];B[cd];B[de];W[ad];W[bd];B[ae];W[ce];B[be])",
    "(;SZ[3]AB[ba:bc][ab][cb];B[aa];W[])",
];

#[test]
fn odd_games_are_reviewed_to_their_end() {
    for record in ODD_GAMES {
        let desk = Desk::with(record);
        let moves = sodan_records::read_bytes(record.as_bytes()).remove(0).unwrap().game().moves().len();
        assert_eq!(having(&desk.review("-o out.sgf"), "verdict"), Vec::from_iter(1..=moves), "{record}");
        assert_eq!(desk.read("out.sgf").matches("SBKV[").count(), moves + 1, "{record}");
    }
}

#[test]
fn what_cannot_succeed_is_refused_before_the_council_is_seated() {
    let desk = Desk::race();
    fs::create_dir(desk.0.path().join("folder.html")).unwrap();
    let record = desk.read("game.sgf");
    let mut cases = vec![
        ("-o a.html -o page.pdf", 2, "must end in .html"),
        ("-o /dev/null", 2, "must end in .html"),
        ("-o folder.html/../game.sgf", 1, "is also an input"),
        ("-o missing/page.html", 1, "cannot write missing/page.html"),
        ("-o folder.html", 1, "not a regular file"),
        ("-o a.html --moves 5-", 2, "ends at move 4"),
        ("-o a.html --moves 3-2", 2, "not a range"),
        ("-o a.html --player Ann", 2, "summary of several games"),
        ("-o a.html --level 3", 2, "no use for this option"),
        ("-o a.html --ponder", 2, "no use for this option"),
        ("-o a.html --minutes m", 2, "no use for this option"),
        ("-o a.html --moves 0", 2, "not a range"),
    ];
    #[cfg(unix)]
    std::os::unix::fs::symlink("game.sgf", desk.0.path().join("link.sgf")).unwrap();
    cases.extend(cfg!(unix).then_some(("-o link.sgf", 1, "is also an input")));
    let files = desk.files();
    for (args, code, message) in cases {
        let output = desk.command(args).output().unwrap();
        let said = stderr(&output);
        assert_eq!(output.status.code(), Some(code), "{args}: {said}");
        assert!(said.contains(message) && !said.contains("seed"), "{args}: {said}");
        assert_eq!((&desk.files(), &desk.read("game.sgf")), (&files, &record));
    }
    let endless = format!("(;SZ[5]{})", ";B[];W[]".repeat(1001));
    for (record, message) in [("not a record", "game.sgf"), (&endless, "the limit of a review is 2000")] {
        let output = Desk::with(record).command("-o a.html").output().unwrap();
        assert!(output.status.code() == Some(1) && stderr(&output).contains(message), "{}", stderr(&output));
    }
}

#[test]
fn an_interrupted_review_leaves_the_old_file_and_no_other_after_the_next() {
    let desk = Desk::race();
    desk.review("");
    let old = desk.read("page.html");
    let mut command = desk.command("-o page.html -o new.sgf --move-time 1000 --threads 1 --memory 64");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut greeting = String::new();
    let mut log = BufReader::new(child.stderr.take().unwrap());
    while !greeting.contains("seed") && log.read_line(&mut greeting).unwrap() > 0 {}
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(greeting.contains("seed"), "{greeting}");
    assert_eq!(desk.read("page.html"), old);
    desk.review("");
    assert_eq!(desk.files(), ["game.sgf", "page.html"]);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_by_key_and_click_and_shows_markup_as_text() {
    let desk = Desk::race();
    desk.review("");
    let seen = desk.browse(
"",
        r##"
        const where = () => text("#move").match(/Start|Move \d+: \w+ (pass|\w\d)/)[0];
        const keys = ["ArrowLeft", "ArrowRight", "ArrowRight", "End", "ArrowRight", "ArrowLeft", "Home", "m"];
        see("keys", keys.map((key) => (press(key), [where(), count(".black"), count(".white")])));
        see("ballots", count("#ballots .ballot"));
        press("1");
        see("variation", [text(".number"), count(".black[data-point=D7]")]);
        press("Escape");
        const overlays = () => [count(".number") > 0, count(".owner-B") > 0, count(".candidate") > 0];
        const hover = (type) => find(".target").dispatchEvent(new PointerEvent(type, { pointerType: "mouse" }));
        const acts = [() => hover("pointermove"), () => hover("pointerleave"), () => press("o"), () => press("b")];
        see("overlays", acts.map((act) => (act(), overlays())));
        find("#graph").dispatchEvent(new MouseEvent("click", { clientX: find("#graph").getBoundingClientRect().right }));
        see("graph", [where(), text("#comment")]);
        find("#biggest [data-move]").click();
        see("list", where());
        see("texts", [text("#title bdi"), text("#title small"), count("img"), count("script")]);
        see("title", document.title);
        "##,
    );
    let (start, first) = (json!(["Start", 13, 21]), json!(["Move 1: Black A4", 14, 21]));
    let end = json!(["Move 4: White G4", 8, 23]);
    let expected = json!({
        "keys": [start, first, ["Move 2: White D7", 8, 22], end, end, ["Move 3: Black pass", 8, 22], start, first],
        "ballots": 3,
        "variation": ["1", 1],
        "overlays": [[true, false, false], [false, false, true], [false, true, true], [false, true, false]],
        "graph": ["Move 4: White G4", MARKUP],
        "list": "Move 1: Black A4",
        "texts": [MARKUP, MARKUP, 0, 4],
        "title": format!("{MARKUP} vs {MARKUP}: game review"),
    });
    assert_eq!(seen, expected);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_of_an_odd_game_ends_on_its_last_position() {
    for record in ODD_GAMES {
        let desk = Desk::with(record);
        desk.review("--komi 0.5");
        let seen = desk.browse(
            "",
            r##"
            for (let step = 0; step < 10; step++) ["v", "o", "ArrowRight"].forEach(press);
            see("stones", [count(".black"), count(".white")]);
            see("warnings", count("#warnings p"));
            see("broken", /NaN|undefined|null/.test(find("main").innerHTML));
            "##,
        );
        let record = sodan_records::read_bytes(record.as_bytes()).remove(0).unwrap();
        let stones = sodan_go::Color::ALL.map(|color| record.game().board().stone_count(color));
        assert_eq!(seen, json!({"stones": stones, "warnings": record.warnings().len(), "broken": false}));
    }
}

#[test]
fn a_verdict_names_the_choice_of_the_vote_that_is_shown_with_it() {
    let moves = "cc dd dc cd ec ed bd be bc fc fb fd eb ad ac ae gb gc";
    let nodes =
        moves.split(' ').zip(["B", "W"].iter().cycle()).map(|(point, color)| format!(";{color}[{point}]"));
    let desk = Desk::with(&format!("(;SZ[7]KM[9]{})", nodes.collect::<String>()));
    let data = desk.review("");
    for node in &data["nodes"].as_array().unwrap()[1..] {
        // A game that seems over shows none.
        let Some(adopted) = node["vote"]["candidates"].get(0) else { continue };
        let is_chosen = adopted["line"][0] == node["ply"];
        assert_eq!(node["verdict"]["text"] == "The council's choice.", is_chosen, "{node}");
    }
}
