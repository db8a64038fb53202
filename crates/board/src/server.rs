//! The page and its WebSocket, for whoever is on this machine and knows the secret.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::Sender;

use axum::Router;
use axum::extract::ws::{self, WebSocket, WebSocketUpgrade};
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum::routing::get;
use constant_time_eq::constant_time_eq;
use serde_json::{Value, json};
use tokio::sync::{Semaphore, oneshot, watch};

use crate::error::Outcome;
use crate::records::MAX_BYTES;
use crate::table::{Event, Message, Views};

const MAX_TABS: usize = 32;
const REFUSAL: (StatusCode, &str) =
    (StatusCode::FORBIDDEN, "Open the address that `sodan play` printed, on the machine where it runs.\n");

pub(crate) struct Keys {
    pub secret: String,
    pub invitation: String,
    is_invitation_used: AtomicBool,
}

impl Keys {
    pub fn new() -> Self {
        let [secret, invitation] = [(); 2].map(|()| format!("{:032x}", rand::random::<u128>()));
        Self { secret, invitation, is_invitation_used: false.into() }
    }

    fn admits(&self, key: &str) -> bool {
        constant_time_eq(key.as_bytes(), self.secret.as_bytes())
    }

    fn invites(&self, key: &str) -> bool {
        constant_time_eq(key.as_bytes(), self.invitation.as_bytes())
            && !self.is_invitation_used.swap(true, Relaxed)
    }
}

struct Server {
    keys: Keys,
    page: String,
    events: Sender<Event>,
    views: watch::Receiver<Views>,
    tabs: Semaphore,
}

pub(crate) fn watch_views() -> watch::Sender<Views> {
    watch::Sender::new(Views::default())
}

pub(crate) fn serve(
    listener: TcpListener,
    keys: Keys,
    events: Sender<Event>,
    views: watch::Receiver<Views>,
) -> io::Result<()> {
    let server = Server { keys, page: crate::page::render(), events, views, tabs: Semaphore::new(MAX_TABS) };
    let routes = Router::new()
        .route("/{key}/", get(page))
        .route("/{key}/socket", get(socket))
        .fallback(async || REFUSAL);
    let routes = routes.layer(middleware::from_fn(guard)).with_state(Arc::new(server));
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        // Small messages must not wait for each other.
        let listener = axum::serve::ListenerExt::tap_io(tokio::net::TcpListener::from_std(listener)?, |it| {
            drop(it.set_nodelay(true))
        });
        axum::serve(listener, routes).await
    })
}

/// Another name for this machine is a site that points its own here, and another origin is that site's
/// page. The port may be any, since a tunnel can have its own.
async fn guard(request: Request, next: Next) -> Response {
    let [host, origin] = [header::HOST, header::ORIGIN]
        .map(|name| request.headers().get(name).map(|it| it.to_str().unwrap_or("")));
    let is_local =
        host.and_then(|it| it.split(':').next()).is_some_and(|it| ["127.0.0.1", "localhost"].contains(&it));
    let is_own = origin
        .map_or(!request.headers().contains_key(header::UPGRADE), |it| it.strip_prefix("http://") == host);
    let response = if is_local && is_own { next.run(request).await } else { REFUSAL.into_response() };
    let headers = [
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "DENY"),
    ];
    (headers, response).into_response()
}

async fn page(State(server): State<Arc<Server>>, Path(key): Path<String>) -> Response {
    match () {
        _ if server.keys.admits(&key) => Html(server.page.clone()).into_response(),
        _ if server.keys.invites(&key) => Redirect::to(&format!("/{}/", server.keys.secret)).into_response(),
        _ => REFUSAL.into_response(),
    }
}

async fn socket(
    State(server): State<Arc<Server>>,
    Path(key): Path<String>,
    upgrade: WebSocketUpgrade,
) -> Response {
    if !server.keys.admits(&key) {
        return REFUSAL.into_response();
    }
    upgrade.max_message_size(MAX_BYTES).on_upgrade(async move |mut socket| {
        let Ok(_place) = server.tabs.try_acquire() else {
            let refusal = json!({"refusal": format!("{MAX_TABS} tabs show the board already. Close one.")});
            return drop(socket.send(refusal.to_string().into()).await);
        };
        let _ = server.events.send(Event::TabOpened);
        attend(&server, socket).await;
        let _ = server.events.send(Event::TabClosed);
    })
}

/// Answers a tab's messages in their order, and keeps it up to date, until it goes. A slow tab skips views.
async fn attend(server: &Server, mut socket: WebSocket) -> Option<()> {
    let (mut views, mut sent, mut answer) = (server.views.clone(), Views::default(), None);
    loop {
        let latest = views.borrow_and_update().clone();
        let changed = ["record", "status", "council"]
            .iter()
            .zip(&latest)
            .zip(&sent)
            .filter(|((_, new), old)| new != old);
        let mut parts: Vec<_> = changed.map(|((name, new), _)| format!("{name:?}:{new}")).collect();
        parts.extend(answer.take().map(|it| match it {
            Ok(value) => format!("\"answer\":{}", json!({"value": value})),
            Err(why) => format!("\"answer\":{}", json!({"error": why})),
        }));
        if !parts.is_empty() {
            socket.send(format!("{{{}}}", parts.join(",")).into()).await.ok()?;
        }
        sent = latest;
        tokio::select! {
            changed = views.changed() => changed.ok()?,
            message = socket.recv() => answer = match message?.ok()? {
                ws::Message::Binary(bytes) => Some(ask(server, Message::Record(bytes.into())).await?),
                ws::Message::Text(text) => Some(match serde_json::from_str(&text) {
                    Ok(request) => ask(server, Message::Request(request)).await?,
                    Err(why) => Err(format!("That cannot be used: {why}.")),
                }),
                _ => None,
            },
        }
    }
}

async fn ask(server: &Server, message: Message) -> Option<Outcome<Value>> {
    let (asker, answer) = oneshot::channel();
    server.events.send(Event::Asked(Box::new(message), asker)).ok()?;
    answer.await.ok()
}
