//! The names that people give to rules in `RU`.

use sodan_go::Rules;

/// For each rule set or its nearest kin: whole words, and then what may be part of a word.
const NAMES: [(Rules, &[&str], &[&str]); 5] = [
    (
        Rules::Japanese,
        &["j", "jp", "jpn", "jap", "kr", "kor"],
        &[
            "japan",
            "japon",
            "nihon",
            "korea",
            "territory",
            "日本",
            "日式",
            "日韩",
            "日韓",
            "韩国",
            "韓国",
            "韓國",
            "数目",
            "일본",
            "한국",
            "япон",
        ],
    ),
    (
        Rules::Chinese,
        &["cn", "chn"],
        &["chine", "china", "chino", "中国", "中國", "数子", "數子", "중국", "китай"],
    ),
    (Rules::Ing, &["ing", "goe", "sst"], &["应氏", "應氏", "応氏", "응씨"]),
    (Rules::Aga, &["aga", "bga", "ffg"], &["american", "british", "french"]),
    (Rules::TrompTaylor, &["nz", "tt"], &["tromp", "zealand"]),
];

/// The rules that a text names, unless it names none or several.
pub fn read(text: &str) -> Option<Rules> {
    if let Ok(rules) = text.parse() {
        return Some(rules);
    }
    let text = text.to_lowercase();
    let has_word = |word: &&str| text.split(|c: char| !c.is_alphabetic()).any(|it| it == *word);
    let mut named = NAMES
        .iter()
        .filter(|(_, words, parts)| words.iter().any(has_word) || parts.iter().any(|it| text.contains(it)));
    match (named.next(), named.next()) {
        (Some(&(rules, ..)), None) => Some(rules),
        // KataGo spells rules out, as in `koPOSITIONALscoreAREAtaxNONEsui1`.
        (None, _) if text.contains("area") && text.contains("sui1whbn") => Some(Rules::Ing),
        (None, _) if text.contains("area") && text.contains("sui1") => Some(Rules::TrompTaylor),
        (None, _) if text.contains("area") => Some(Rules::Chinese),
        _ => None,
    }
}
