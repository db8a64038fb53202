//! A council of mock engines, driven as a shogi program would.

use std::io::{self, BufRead, BufReader, Lines, PipeReader, PipeWriter, Write};
use std::thread::{self, JoinHandle};

use sodan_consult::OutsideSeat;
use sodan_process::Launch;
use sodan_usi::{Options, ServeError};
use tempfile::TempDir;

pub struct Table {
    input: PipeWriter,
    output: Lines<BufReader<PipeReader>>,
    server: JoinHandle<Result<(), ServeError>>,
    folder: TempDir,
}

impl Table {
    /// Each seat is the mock with these arguments, and is called `a`, `b` and so on.
    pub fn new(seats: &[&str], adjust: impl FnOnce(&mut Options)) -> Self {
        let (folder, mut options) = (TempDir::new().unwrap(), Options::default());
        std::fs::write(folder.path().join("mock"), include_str!("../fixtures/mock-usi.sh")).unwrap();
        for (arguments, name) in seats.iter().zip('a'..) {
            let launch: Launch = format!("sh mock log={name}.log {arguments}").parse().unwrap();
            let mut seat = OutsideSeat::new(launch.folder(folder.path()));
            seat.name = name.into();
            options.seats.push(seat);
        }
        options.engine.council.budget.work = 100.try_into().ok();
        options.engine.council.minutes = Some(folder.path().join("minutes"));
        adjust(&mut options);
        let ((commands, input), (output, replies)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let server = thread::spawn(move || sodan_usi::serve(commands, replies, |_| Ok(options.clone())));
        Self { input, output: BufReader::new(output).lines(), server, folder }
    }

    /// Sends the commands, and returns all lines up to the one that begins with `last`.
    pub fn ask(&mut self, commands: &str, last: &str) -> String {
        writeln!(self.input, "{commands}").unwrap();
        let mut heard = String::new();
        loop {
            let line = self.output.next().unwrap_or_else(|| panic!("no {last} in {heard}")).unwrap();
            heard += &format!("{line}\n");
            if line.starts_with(last) {
                return heard;
            }
        }
    }

    /// What follows `bestmove`.
    pub fn best(&mut self, commands: &str) -> String {
        self.ask(commands, "bestmove").rsplit("bestmove ").next().unwrap().trim().into()
    }

    pub fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(file)).unwrap()
    }

    /// Closes the input, and waits for the council's end.
    pub fn close(self) -> Result<(), ServeError> {
        drop(self.input);
        self.server.join().unwrap()
    }
}
