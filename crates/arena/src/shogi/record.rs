//! A finished game as KIF in UTF-8.

use std::fmt;
use std::time::Duration;

use sodan_output::one_line;
use sodan_usi::{Color, Game};

use super::diagram::diagram;
use crate::outcome::{Ending, GameNumber};

pub(super) struct Record<'a> {
    /// On 9x9.
    pub game: &'a Game,
    pub number: GameNumber,
    /// Black's, then White's.
    pub names: [String; 2],
    /// What each move took.
    pub times: &'a [Duration],
    pub opening_moves: usize,
    pub winner: Option<Color>,
    pub ending: Ending,
    pub note: Option<&'a str>,
}

impl Record<'_> {
    /// KIF's word for the ending, which speaks of the side to move.
    fn last_word(&self) -> &'static str {
        match self.ending {
            Ending::Resignation => "投了",
            Ending::Checkmate => "詰み",
            Ending::Repetition => "千日手",
            Ending::Declaration => "入玉勝ち",
            Ending::MoveLimit => "持将棋",
            Ending::Time => "切れ負け",
            _ if self.winner == Some(self.game.to_move()) => "反則勝ち",
            _ => "反則負け",
        }
    }
}

/// KIF has no escapes: text stays text by staying on its line.
impl fmt::Display for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = if self.game.has_usual_start() {
            "手合割：平手\n".into()
        } else {
            diagram(self.game.start())
        };
        let [black, white] = self.names.each_ref().map(one_line);
        write!(f, "#KIF version=2.0 encoding=UTF-8\n棋戦：game {}\n{start}", self.number.0)?;
        writeln!(f, "先手：{black}\n後手：{white}\n手数----指手---------消費時間--")?;
        let mut totals = [Duration::ZERO; 2];
        for (index, (mv, spent)) in self.game.kif_moves().iter().zip(self.times).enumerate() {
            totals[index % 2] += *spent;
            let (number, now, all) = (index + 1, spent.as_secs(), totals[index % 2].as_secs());
            write!(f, "{number:>4} {mv}   ({:>2}:{:02}/", now / 60, now % 60)?;
            writeln!(f, "{:02}:{:02}:{:02})", all / 3600, all / 60 % 60, all % 60)?;
            if number == self.opening_moves {
                writeln!(f, "*The given opening ends here.")?;
            }
        }
        let moves = self.times.len();
        writeln!(f, "{:>4} {}", moves + 1, self.last_word())?;
        writeln!(f, "*{}", self.note.map_or_else(|| format!("Decided by {}.", self.ending), one_line))?;
        let result = match self.winner {
            Some(Color::Black) => "先手の勝ち",
            Some(Color::White) => "後手の勝ち",
            None => self.last_word(),
        };
        writeln!(f, "まで{moves}手で{result}")
    }
}
