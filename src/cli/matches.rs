//! `sodan match`: two engines in, a folder of games out.

use std::io::{self, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sodan_arena::{
    Engine, Error, Event, GameSettings, GoSettings, Match, Runner, Shard, ShogiSettings, Sprt,
};
use sodan_go::{Komi, Rules, Size};
use sodan_usi::Variant;

/// Where an SPRT gives up, unless `--games` says.
const SPRT_GAMES: u32 = 20_000;

#[derive(clap::Args)]
pub struct Args {
    /// The engine whose score is reported. {seed}, {game} and {minutes} are filled in for each game,
    /// and the program `sodan` is this one
    #[arg(long, value_name = "COMMAND")]
    first: String,
    /// Its opponent
    #[arg(long, value_name = "COMMAND")]
    second: String,
    /// How many games; raise it to extend a match [default with --sprt: at most 20000]
    #[arg(long, value_name = "N", required_unless_present = "sprt")]
    games: Option<u32>,
    /// The match's folder; the same command resumes it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The kind of game
    #[arg(long, value_enum, default_value_t = Kind::Go)]
    game: Kind,
    /// Give the first engine Black in every game
    #[arg(long)]
    no_swap: bool,
    /// Each side's clock in seconds: 300 is sudden death, 300+10 adds 10 for every move; in Go
    /// 300+30/5 adds 30 for every 5 moves, and in shogi 300+2f is a Fischer clock
    #[arg(long, value_name = "T")]
    time: Option<String>,
    /// Decides the openings and each game's seeds
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Openings for the pairs to use in turn: one a line, as in "E5 C3" or "7g7f 3c3d" or an SFEN, or SGF, KIF or CSA records
    #[arg(long, value_name = "FILE")]
    openings: Option<PathBuf>,
    /// The length of the random openings [default: 4]
    #[arg(long, value_name = "N", conflicts_with = "openings")]
    opening_moves: Option<usize>,
    /// An engine that scores the games on which the two do not agree [default: they play on, or Sodan counts]
    #[arg(long, value_name = "COMMAND")]
    referee: Option<String>,
    /// Score a game as it stands after so many moves; in shogi it is drawn [default: 4 for each
    /// point; in shogi 320]
    #[arg(long, value_name = "N")]
    max_moves: Option<usize>,
    /// The folder in which the first engine runs
    #[arg(long, value_name = "DIR")]
    first_dir: Option<PathBuf>,
    /// The folder in which the second engine runs
    #[arg(long, value_name = "DIR")]
    second_dir: Option<PathBuf>,
    /// Stop once it is clear whether the first engine leads by ELO0 or by ELO1
    #[arg(long, num_args = 2, value_names = ["ELO0", "ELO1"], allow_negative_numbers = true, action = clap::ArgAction::Set)]
    sprt: Option<Vec<f64>>,
    #[command(flatten)]
    runner: RunnerArgs,
    #[command(flatten)]
    go: GoArgs,
    #[command(flatten)]
    shogi: ShogiArgs,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Go")]
struct GoArgs {
    /// The board's size [default: 9]
    #[arg(long, value_name = "N")]
    size: Option<Size>,
    /// The points given to White [default: 7.5]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    komi: Option<Komi>,
    /// chinese, japanese, aga or tromp-taylor [default: chinese]
    #[arg(long, value_name = "RULES")]
    rules: Option<Rules>,
    /// Black's stones on the fixed places [default: 0]
    #[arg(long, value_name = "N")]
    handicap: Option<usize>,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Shogi")]
struct ShogiArgs {
    /// The nodes that each `go` allows; this or --time is needed
    #[arg(long, value_name = "N")]
    nodes: Option<NonZeroU64>,
    /// A USI option of the first engine; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    first_option: Vec<String>,
    /// A USI option of the second engine; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    second_option: Vec<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Go, over GTP
    Go,
    /// Shogi, over USI
    Shogi,
    /// 5x5 shogi, over USI
    Minishogi,
}

/// The options that may change when a match or an experiment is resumed.
#[derive(clap::Args)]
pub struct RunnerArgs {
    /// Games played at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Play only part K of N, with K from 1; shards may share a folder
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// An engine that takes longer over a reply has hung, and its game is played again; --time rules over moves
    #[arg(long, value_name = "SECONDS", default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

impl RunnerArgs {
    pub fn runner(&self) -> io::Result<Runner> {
        Ok(Runner {
            jobs: NonZeroUsize::new(self.jobs.into()).unwrap_or(NonZeroUsize::MIN),
            shard: self.shard.unwrap_or_default(),
            timeout: Duration::from_secs(self.timeout.into()),
            own_program: Some(std::env::current_exe()?),
        })
    }
}

impl Args {
    fn go(&self) -> Result<GameSettings, Error> {
        if self.shogi != ShogiArgs::default() {
            return Err(Error::Settings("--nodes, --first-option and --second-option are for shogi".into()));
        }
        let GoArgs { size, komi, rules, handicap } = self.go;
        if self.referee.is_some() && rules.is_some_and(|rules| !rules.removes_dead_stones()) {
            return Err(Error::Settings("under tromp-taylor rules a referee has nothing to decide".into()));
        }
        let mut go = GoSettings::new(size.unwrap_or_else(|| Size::new(9).expect("9 is a size")));
        (go.komi, go.rules, go.handicap) =
            (komi.unwrap_or(go.komi), rules.unwrap_or(go.rules), handicap.unwrap_or(0));
        go.time = self.time.as_deref().map(str::parse).transpose()?;
        go.max_moves = self.max_moves.unwrap_or(go.max_moves);
        go.opening_moves = self.opening_moves.unwrap_or(go.opening_moves);
        self.openings.iter().try_for_each(|path| go.read_openings(path))?;
        Ok(GameSettings::Go(go))
    }

    fn shogi(&self, variant: Variant) -> Result<GameSettings, Error> {
        if self.go != GoArgs::default() {
            return Err(Error::Settings(
                "--size, --komi, --rules and --handicap are for Go; 5x5 is --game minishogi".into(),
            ));
        }
        let mut shogi = ShogiSettings::new(variant);
        (shogi.time, shogi.nodes) = (self.time.as_deref().map(str::parse).transpose()?, self.shogi.nodes);
        shogi.first_options.clone_from(&self.shogi.first_option);
        shogi.second_options.clone_from(&self.shogi.second_option);
        shogi.max_moves = self.max_moves.unwrap_or(shogi.max_moves);
        shogi.opening_moves = self.opening_moves.unwrap_or(shogi.opening_moves);
        self.openings.iter().try_for_each(|path| shogi.read_openings(path))?;
        Ok(GameSettings::Shogi(shogi))
    }

    fn settings(&self) -> Result<Match, Error> {
        let game = match self.game {
            Kind::Go => self.go()?,
            Kind::Shogi => self.shogi(Variant::Shogi)?,
            Kind::Minishogi => self.shogi(Variant::Minishogi)?,
        };
        let first = Engine::new(&self.first, self.first_dir.clone());
        let second = Engine::new(&self.second, self.second_dir.clone());
        let mut settings = Match::new(first, second, game);
        settings.referee = self.referee.as_ref().map(|command| Engine::new(command, None));
        settings.sprt = self.sprt.as_ref().map(|elo| Sprt::new(elo[0], elo[1])).transpose()?;
        (settings.seed, settings.swap) = (self.seed, !self.no_swap);
        Ok(settings)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (settings, runner) = (args.settings().map_err(failure)?, args.runner.runner()?);
    let games = args.games.unwrap_or(SPRT_GAMES);
    runner.play(&settings, games, &args.out, &progress()).map_err(failure)?;
    crate::cli::report::print(&[args.out])
}

/// Unsound settings are wrong usage.
pub fn failure(error: Error) -> anyhow::Error {
    if matches!(error, Error::Settings(_)) { crate::cli::wrong_usage(error) } else { error.into() }
}

/// Shows a bar on a terminal, and a line for each game elsewhere.
pub fn progress() -> impl Fn(Event<'_>) + Sync {
    let style = ProgressStyle::with_template("{prefix}{wide_bar} {pos}/{len}, {eta} left\n{msg}");
    let bar = ProgressBar::new(0).with_style(style.expect("the template is valid"));
    let bar = bar.with_finish(ProgressFinish::AndClear);
    move |event| {
        // A closed log is no reason to give up a match.
        let log = |line: &str| drop(bar.suspend(|| writeln!(io::stderr(), "{line}")));
        match event {
            Event::Progress { name, done, total, summary, .. } => {
                let prefix = name.map(|name| format!("{name}: ")).unwrap_or_default();
                if bar.is_hidden() {
                    return log(&format!("{prefix}{done}/{total} games, {summary}"));
                }
                let is_new = bar.length() == Some(0) || bar.prefix() != prefix;
                bar.set_length(total as u64);
                bar.set_position(done as u64);
                bar.set_prefix(prefix);
                bar.set_message(summary.to_owned());
                if is_new {
                    bar.reset_eta();
                }
            }
            Event::Note(note) => log(note),
        }
    }
}
