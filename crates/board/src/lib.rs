//! A board in the browser, on which people play the council and study with it.
//!
//! The `table` holds all state, and knows no socket, thread or clock. The `server` brings it the tabs'
//! commands, and takes its views back to every tab. After each event the table says what it wants of
//! the engine, and the `thinker` drops whatever else it was doing.

mod contest;
mod error;
mod line;
mod note;
mod page;
mod protocol;
mod records;
mod server;
mod store;
mod study;
mod table;
mod thinker;
mod timer;
mod work;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::mpsc;

use sodan_engine::{Engine, Options};
use sodan_go::Rules;

pub use crate::error::Error;
pub use crate::records::Records;
use crate::server::Keys;
use crate::store::Store;
use crate::table::Table;

/// What is kept back of the engine's memory, for the record, the views and the connections.
const OWN_BYTES: usize = 16 << 20;

/// What a board is opened with, beside the engine's options.
#[derive(Debug)]
pub struct Settings {
    /// Where the games are stored.
    pub folder: PathBuf,
    /// On the loopback address; 0 for any free one.
    pub port: u16,
    /// Those of the first game, and of records that name none.
    pub rules: Option<Rules>,
    /// Games to store and open. With none it goes on with the latest.
    pub records: Option<Records>,
}

/// A board that is ready to be served.
pub struct Board {
    listener: TcpListener,
    port: u16,
    keys: Keys,
    table: Table,
    engine: Engine,
}

impl Board {
    /// Takes the port and the folder, and seats the council.
    ///
    /// # Errors
    /// If one of them cannot be had, or the records hold no game.
    pub fn open(
        mut options: Options,
        Settings { folder, port, rules, records }: Settings,
    ) -> Result<Self, Error> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|it| Error::Port(port, it))?;
        let port = listener.local_addr().map_err(Error::Serve)?.port();
        let (store, level) = (Store::open(folder)?, options.level);
        options.council.memory = options.council.memory.saturating_sub(OWN_BYTES);
        let engine = Engine::new(options)?;
        Ok(Self {
            listener,
            port,
            keys: Keys::new(),
            table: Table::new(store, level, rules, records.as_ref())?,
            engine,
        })
    }

    /// Whoever has this address can use the board.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.keys.secret)
    }

    /// An address that leads there once. It is for a browser's command line, which other users can read.
    pub fn invitation(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.keys.invitation)
    }

    /// Serves it until the process ends.
    ///
    /// # Errors
    /// If the system refuses a thread or the socket.
    pub fn serve(self) -> Result<(), Error> {
        let (events, inbox) = mpsc::channel();
        let thinker = thinker::start(self.engine, events.clone()).map_err(Error::Serve)?;
        let views = server::watch_views();
        let (sender, table) = (views.clone(), self.table);
        let seated = std::thread::Builder::new()
            .name("table".into())
            .spawn(move || table::run(table, &inbox, &thinker, &sender));
        seated
            .and_then(|_| server::serve(self.listener, self.keys, events, views.subscribe()))
            .map_err(Error::Serve)
    }
}
