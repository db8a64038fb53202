//! A teacher that speaks KataGo's dialect of GTP, and is asked by `kata-raw-nn`.

use std::time::Duration;

use sodan_go::{Color, Game, Komi, Move, Setup, Size};
use sodan_gtp::{Client, ClientError};
use sodan_output::one_line;
use sodan_process::Launch;

use crate::labels::{Error, Label, Teacher};

/// A graphics card's first start, with its tuning, takes minutes.
const PATIENCE: Duration = Duration::from_secs(1800);

/// KataGo, or an engine with its commands, as a child process.
#[derive(Debug)]
pub struct KataGo {
    client: Client,
    identity: String,
    /// The game on its board, with all the points that it gives White as the komi.
    board: Option<(Setup, Vec<(Color, Move)>)>,
    missed: usize,
}

impl KataGo {
    /// Starts the engine.
    ///
    /// # Errors
    /// If it does not start, or lacks `kata-raw-nn`.
    pub fn start(launch: &Launch) -> Result<Self, Error> {
        let mut client =
            Client::start(launch).map_err(|it| Error::Teacher(format!("did not start: {it}")))?;
        let mut ask = |command| client.ask(command, PATIENCE).map_err(failed);
        if ask("known_command kata-raw-nn")? != "true" {
            return Err(Error::Teacher("lacks the command kata-raw-nn, which KataGo has".into()));
        }
        let identity = one_line(format_args!("{} {}", ask("name")?, ask("version")?));
        Ok(Self { client, identity, board: None, missed: 0 })
    }

    /// How many positions it could not be brought to, and so did not label.
    pub fn missed(&self) -> usize {
        self.missed
    }

    /// Sends only the new moves if the game goes on from the one on its board. Tells whether it took the position;
    /// a board or rules that it refuses are an error, since that would leave out games of a whole kind.
    fn go_to(&mut self, game: &Game) -> Result<bool, Error> {
        // No command makes White the mover after stones of both colours are set up.
        if game.moves().is_empty() && game.to_move() == Color::White && !is_handicap(game.setup()) {
            return Ok(false);
        }
        let Ok(komi) = Komi::new(game.komi_and_compensation()) else { return Ok(false) };
        let (setup, moves) = (Setup { komi, ..game.setup().clone() }, game.moves());
        let (mut commands, known) = match self.board.take() {
            Some((old, played)) if Setup { komi, ..old.clone() } == setup && moves.starts_with(&played) => {
                (Vec::from_iter((old.komi != komi).then(|| format!("komi {komi}"))), played.len())
            }
            _ => {
                for command in conditions(&setup) {
                    let refused = |error| Error::Teacher(format!("failed at {command}: {error}"));
                    self.client.ask(&command, PATIENCE).map_err(refused)?;
                }
                (vec![format!("komi {komi}"), stones(&setup)], 0)
            }
        };
        commands.extend(moves[known..].iter().map(|(color, played)| format!("play {color} {played}")));
        match commands.iter().try_for_each(|command| self.client.ask(command, PATIENCE).map(drop)) {
            Err(ClientError::Refused(_)) => return Ok(false),
            done => done.map_err(failed)?,
        }
        self.board = Some((setup, moves.to_vec()));
        Ok(true)
    }
}

impl Teacher for KataGo {
    fn identity(&self) -> &str {
        &self.identity
    }

    fn label(&mut self, game: &Game, symmetry: u8) -> Result<Option<Label>, Error> {
        if !self.go_to(game)? {
            self.missed += 1;
            return Ok(None);
        }
        let reply = self.client.ask(&format!("kata-raw-nn {symmetry}"), PATIENCE).map_err(failed)?;
        let label = parse(&reply, game.size(), game.to_move());
        label.map(Some).map_err(|key| Error::Teacher(format!("gave no sound {key} for kata-raw-nn")))
    }
}

fn failed(error: ClientError) -> Error {
    Error::Teacher(format!("failed: {error}"))
}

fn is_handicap(setup: &Setup) -> bool {
    setup.to_move == Color::White
        && setup.stones[Color::White].is_empty()
        && setup.stones[Color::Black].len() > 1
}

/// It has its own idea of what is a handicap, so it is told to give nothing for one.
fn conditions(setup: &Setup) -> [String; 4] {
    [
        format!("boardsize {}", setup.size),
        "clear_board".to_owned(),
        format!("kata-set-rules {}", setup.rules.kata_name()),
        "kata-set-rule whiteHandicapBonus 0".to_owned(),
    ]
}

fn stones(setup: &Setup) -> String {
    let stones =
        Color::ALL.into_iter().flat_map(|color| setup.stones[color].iter().map(move |it| (color, it)));
    if is_handicap(setup) {
        stones.fold("set_free_handicap".to_owned(), |text, (_, vertex)| format!("{text} {vertex}"))
    } else {
        stones.fold("set_position".to_owned(), |text, (color, vertex)| format!("{text} {color} {vertex}"))
    }
}

/// The reply has keys, each followed by its numbers, for White and with the top row first. An error
/// names the key that is missing or damaged.
fn parse(reply: &str, size: Size, mover: Color) -> Result<Label, &'static str> {
    let numbers = |key: &'static str, count: usize| {
        let words = reply.split_ascii_whitespace().skip_while(|word| *word != key).skip(1);
        let numbers: Vec<f32> = words.map_while(|word| word.parse().ok()).collect();
        // An illegal move's policy is NAN.
        let is_sound = |it: &f32| it.is_finite() || (it.is_nan() && key.starts_with("policy"));
        (numbers.len() == count && numbers.iter().all(is_sound)).then_some(numbers).ok_or(key)
    };
    let number = |key| numbers(key, 1).map(|it| it[0]);
    let plane =
        |key| numbers(key, size.area()).map(|it| it.rchunks(size.lines()).collect::<Vec<_>>().concat());
    let sign = if mover == Color::White { 1.0 } else { -1.0 };
    let policy = plane("policy")?.into_iter().chain([number("policyPass")?]);
    Ok(Label {
        win: 0.5 + sign * (number("whiteWin")? - number("whiteLoss")?) / 2.0,
        lead: sign * number("whiteLead")?,
        policy: policy.map(|it| it.max(0.0)).collect(),
        ownership: plane("whiteOwnership")?.into_iter().map(|it| sign * it).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const REPLY: &str = "symmetry 0\nwhiteWin 0.75\nwhiteLoss 0.25\nnoResult 0\nwhiteLead 2.5\npolicy\n\
                         NAN 0.5\n0.25 0.125\npolicyPass 0.125\nwhiteOwnership\n-1 0.5\n0.25 1";

    #[test]
    fn a_reply_is_turned_to_the_movers_side_and_to_rows_from_the_bottom() {
        let label = parse(REPLY, Size::new(2).unwrap(), Color::Black).unwrap();
        assert_eq!((label.win, label.lead), (0.25, -2.5));
        assert_eq!(label.policy, [0.25, 0.125, 0.0, 0.5, 0.125]);
        assert_eq!(label.ownership, [-0.25, -1.0, 1.0, -0.5]);
    }

    #[test]
    fn a_damaged_reply_names_its_key() {
        let read = |reply: &str, lines| parse(reply, Size::new(lines).unwrap(), Color::White);
        assert_eq!(read(REPLY, 3), Err("policy"));
        assert_eq!(read(&REPLY.replace("2.5", "nan"), 2), Err("whiteLead"));
    }
}
