//! `sodan solve`: life and death.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use serde_json::{Value, json};
use sodan_engine::{Engine, Outcome, Position, Solution, Tsumego};
use sodan_go::{Color, Move, Rules, Vertex};
use sodan_output::one_line;
use sodan_records::{Entry, Problem};

use crate::cli::{engine, json_line, reading};

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// Records, folders or archives, of which every problem is solved; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A stone of the group; repeatable [default: the marked stones, or else the group that is shut in]
    #[arg(long, value_name = "POINT")]
    group: Vec<Vertex>,
    /// Tell what comes of this first move; repeatable [default: the likeliest two, and playing elsewhere]
    #[arg(long = "try", value_name = "MOVE")]
    tries: Vec<Move>,
    /// Whose turn it is [default: the record's]
    #[arg(long, alias = "colour", value_name = "black|white")]
    color: Option<Color>,
    /// In a game, the position before this move [default: each that is set up, or else the last]
    #[arg(long = "move", value_name = "N")]
    before: Option<NonZeroUsize>,
    /// Print each answer as a line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "The council, which estimates what cannot be proved")]
    engine: engine::Args,
}

fn reword(arg: clap::Arg) -> clap::Arg {
    match arg.get_id().as_str() {
        "move_time" => arg.help("The most wall-clock time for each problem [default: 10]"),
        "playouts" => arg.help("The most playouts for each member in an estimate"),
        "rules" => {
            arg.help("Under japanese, bent four in the corner is dead [default: the record's, or inferred]")
        }
        "seat" => engine::unless_idle(arg, &["seat"]),
        _ => engine::unless_idle(arg, &engine::OF_PLAY),
    }
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let mut options = args.engine.options_without_seats()?;
    options.council.minutes = None;
    let (mut engine, mut counts, mut printed) = (Engine::new(options)?, [0, 0], Ok(()));
    sodan_records::scan(&args.paths, |entry| {
        let problems =
            args.problems(&entry).map_or_else(|why| vec![Err(why)], |it| it.into_iter().map(Ok).collect());
        for problem in problems {
            let number = 1 + counts[0] + counts[1];
            let solved =
                problem.and_then(|it| Ok(engine.solve(&args.tsumego(it, args.engine.rules), &|| false)?));
            counts[usize::from(solved.is_err())] += 1;
            let text = match &solved {
                Ok(solution) if args.json => json_line(json(entry.name(), number, solution)),
                Ok(solution) => format!("{}, problem {number}\n{solution}\n", one_line(entry.name())),
                Err(why) => {
                    reading::log(one_line(format!("skipped {}, problem {number}: {why:#}", entry.name())));
                    let skipped =
                        json!({"file": entry.name(), "problem": number, "skipped": format!("{why:#}")});
                    if args.json { json_line(skipped) } else { String::new() }
                }
            };
            printed = io::stdout().write_all(text.as_bytes());
            if printed.is_err() {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    })?;
    printed?;
    match counts {
        [0, 0] => bail!("no problems found"),
        [0, _] => bail!("no problem could be solved"),
        _ => Ok(()),
    }
}

impl Args {
    fn problems(&self, entry: &Entry) -> anyhow::Result<Vec<Problem>> {
        let record = entry.parse()?;
        record
            .warnings()
            .iter()
            .for_each(|it| reading::log(one_line(format!("warning: {}: {it}", entry.name()))));
        let mut game = record.into_game();
        // A handicap is no problem, and the moves after it are no solution.
        let is_game = self.before.is_some() || game.handicap() > 0 && !game.moves().is_empty();
        let problems = if is_game { Vec::new() } else { entry.problems()? };
        if !problems.is_empty() {
            return Ok(problems);
        }
        ensure!(!self.group.is_empty(), "it is a game, so name a stone of the group with --group");
        let moves = self.before.map_or(game.moves().len(), |it| it.get() - 1);
        game.moves().get(..moves).with_context(|| format!("the game ends at move {}", game.moves().len()))?;
        let mover = game.moves().get(moves).map(|it| it.0);
        game.truncate(moves);
        if let Some(to_move) = mover.filter(|&it| it != game.to_move()) {
            game.edit([], to_move)?;
        }
        Ok(vec![Problem { game, marked: Vec::new() }])
    }

    fn tsumego(&self, Problem { mut game, marked }: Problem, rules: Option<Rules>) -> Tsumego {
        game.set_rules(rules.unwrap_or(game.rules()));
        let group = if self.group.is_empty() { marked } else { self.group.clone() };
        Tsumego {
            position: Position::new(&game, self.color.unwrap_or(game.to_move())),
            group,
            tries: self.tries.clone(),
        }
    }
}

fn json(file: &str, number: usize, solution: &Solution) -> Value {
    let outcome = |it: &Outcome| {
        json!({
            "status": it.fate.to_string(), "move": it.variation.first(), "variation": it.variation,
            "proven": it.is_proven, "text": solution.sentence(it),
        })
    };
    let (mut json, fight) = (outcome(&solution.best), &solution.fight);
    (json["file"], json["problem"], json["move"]) = (file.into(), number.into(), json!(solution.key_move()));
    (json["to_move"], json["defender"], json["group"]) =
        (json!(solution.mover), json!(fight.defender()), json!(fight.targets()));
    (json["region"], json["others"]) = (json!(fight.region()), solution.others.iter().map(outcome).collect());
    json
}
