//! A position of 9x9 shogi as the diagram with which a KIF record can begin.

const LETTERS: &str = "PLNSBRGK";
const PLAIN: [char; 8] = ['歩', '香', '桂', '銀', '角', '飛', '金', '玉'];
const PROMOTED: [char; 8] = ['と', '杏', '圭', '全', '馬', '龍', '金', '玉'];
const NUMERALS: [&str; 10] = ["", "一", "二", "三", "四", "五", "六", "七", "八", "九"];
const EDGE: &str = "+---------------------------+";

/// `sfen` has been checked.
pub(super) fn diagram(sfen: &str) -> String {
    let fields: Vec<_> = sfen.split(' ').collect();
    let mut text = format!(
        "後手の持駒：{}\n  ９ ８ ７ ６ ５ ４ ３ ２ １\n{EDGE}\n",
        hand(fields[2], char::is_ascii_lowercase)
    );
    for (rank, numeral) in fields[0].split('/').zip(&NUMERALS[1..]) {
        text.push('|');
        let mut names = PLAIN;
        for c in rank.chars() {
            match (c.to_digit(10), kind(c)) {
                (Some(empty), _) => text += &" ・".repeat(empty as usize),
                (_, Some(kind)) => text.extend([if c.is_ascii_lowercase() { 'v' } else { ' ' }, names[kind]]),
                _ => {}
            }
            names = if c == '+' { PROMOTED } else { PLAIN };
        }
        text.extend(["|", numeral, "\n"]);
    }
    let turn = if fields[1] == "w" { "後手番\n" } else { "" };
    format!("{text}{EDGE}\n先手の持駒：{}\n{turn}", hand(fields[2], char::is_ascii_uppercase))
}

fn kind(letter: char) -> Option<usize> {
    LETTERS.find(letter.to_ascii_uppercase())
}

fn hand(hands: &str, is_own: fn(&char) -> bool) -> String {
    let held = |entry: &str| {
        let kind = kind(entry.chars().last().filter(is_own)?)?;
        let count = entry[..entry.len() - 1].parse::<usize>().ok().filter(|&count| count > 1).unwrap_or(0);
        Some(format!("{}{}{}", PLAIN[kind], if count >= 10 { "十" } else { "" }, NUMERALS[count % 10]))
    };
    let pieces: Vec<_> = hands.split_inclusive(|c: char| c.is_ascii_alphabetic()).filter_map(held).collect();
    if pieces.is_empty() { "なし".into() } else { pieces.join("　") }
}
