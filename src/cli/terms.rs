//! The options that say what is played, in a match and in a tournament.

use std::num::NonZeroU64;
use std::path::PathBuf;

use sodan_arena::{Engine, Error, GameSettings, GoSettings, Match, ShogiSettings};
use sodan_go::{Komi, Rules, Size};
use sodan_usi::Variant;

#[derive(clap::Args)]
pub struct Terms {
    /// The kind of game
    #[arg(long, value_enum, default_value_t = Kind::Go)]
    game: Kind,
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
    /// chinese, japanese, aga, tromp-taylor or ing [default: chinese]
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

impl Terms {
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

    /// A match on these terms.
    pub fn between(&self, first: Engine, second: Engine) -> Result<Match, Error> {
        let game = match self.game {
            Kind::Go => self.go()?,
            Kind::Shogi => self.shogi(Variant::Shogi)?,
            Kind::Minishogi => self.shogi(Variant::Minishogi)?,
        };
        let referee = self.referee.as_ref().map(|command| Engine::new(command, None));
        Ok(Match { referee, seed: self.seed, ..Match::new(first, second, game) })
    }
}
