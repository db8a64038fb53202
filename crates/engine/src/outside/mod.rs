//! Outside Go engines as members of the council.

mod player;
mod report;

pub(crate) use self::player::GtpPlayer;
