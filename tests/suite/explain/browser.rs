//! Headless Chromium, driven through the DevTools protocol on a pair of pipes. Clicks and keys
//! go in as real input, so an element that is hidden or covered does not get them.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::{Scratch, installed};

/// Only a hang should reach this.
const TIME_LIMIT: Duration = Duration::from_secs(120);

const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic \
    --no-first-run --disable-background-networking --disable-component-update --disable-sync";

pub struct Browser {
    process: Child,
    requests: ChildStdin,
    replies: Receiver<Value>,
    last_id: u64,
    session: Option<Value>,
    _profile: Scratch,
}

impl Browser {
    /// `None`, with a message, where there is no Chromium.
    pub fn start() -> Option<Browser> {
        let chosen = env::var("CHROMIUM").unwrap_or_else(|_| "chromium".to_owned());
        let program = installed(&[&chosen, "chromium-browser", "google-chrome"])?;
        let profile = Scratch::new();
        let is_root = fs::metadata(profile.path(".")).unwrap().uid() == 0;
        // Chromium speaks on descriptors 3 and 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh", program])
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}", profile.path("profile").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, replies) = channel();
        let messages = BufReader::new(process.stdout.take().unwrap()).split(0);
        let mut messages = messages.map_while(|bytes| serde_json::from_slice(&bytes.ok()?).ok());
        thread::spawn(move || messages.try_for_each(|message| sender.send(message)));
        let requests = process.stdin.take().unwrap();
        let mut browser =
            Browser { process, requests, replies, last_id: 0, session: None, _profile: profile };
        browser.open_tab();
        Some(browser)
    }

    fn open_tab(&mut self) {
        let tab = self.call("Target.createTarget", json!({ "url": "about:blank" }));
        let target = json!({ "targetId": tab["targetId"], "flatten": true });
        self.session = Some(self.call("Target.attachToTarget", target)["sessionId"].take());
        for domain in ["Runtime", "Log", "Network"] {
            self.call(&format!("{domain}.enable"), json!({}));
        }
        self.resize(1360, 800);
    }

    /// Fails the test if the page throws, logs an error, or asks for anything but itself.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let mut request = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.requests.write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut reply = self.replies.recv_timeout(TIME_LIMIT).expect("Chromium answers");
            let is_fault = match reply["method"].as_str() {
                Some("Runtime.exceptionThrown") => true,
                Some("Log.entryAdded") => reply["params"]["entry"]["level"] == "error",
                Some("Network.requestWillBeSent") => reply["params"]["type"] != "Document",
                _ => !reply["error"].is_null() || !reply["result"]["exceptionDetails"].is_null(),
            };
            assert!(!is_fault, "{request}: {reply:#}");
            if reply["id"] == self.last_id {
                return reply["result"].take();
            }
        }
    }

    pub fn open(&mut self, page: &Path) {
        let url = format!("file://{}", page.display());
        self.call("Page.navigate", json!({ "url": url }));
        self.wait_until("document.readyState == 'complete' && !!document.querySelector('#view *')");
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    pub fn evaluate<T: DeserializeOwned>(&mut self, expression: &str) -> T {
        let request =
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let value = self.call("Runtime.evaluate", request)["result"]["value"].take();
        serde_json::from_value(value).unwrap_or_else(|error| panic!("{expression}: {error}"))
    }

    pub fn wait_until(&mut self, condition: &str) {
        let start = Instant::now();
        while !self.evaluate::<bool>(condition) {
            assert!(start.elapsed() < TIME_LIMIT, "never true: {condition}");
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// What an expression in `it` gives for each element that the selector matches.
    pub fn each<T: DeserializeOwned>(&mut self, selector: &str, expression: &str) -> Vec<T> {
        let selector = json!(selector);
        self.evaluate(&format!(
            "[...document.querySelectorAll({selector})].map(it => {expression})"
        ))
    }

    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        self.each(selector, "it.textContent")
    }

    /// The text of the only element that the selector matches.
    #[track_caller]
    pub fn text(&mut self, selector: &str) -> String {
        let mut texts = self.texts(selector);
        assert_eq!(texts.len(), 1, "{selector}: {texts:?}");
        texts.remove(0)
    }

    pub fn count(&mut self, selector: &str) -> usize {
        self.each::<u8>(selector, "0").len()
    }

    /// Moves the mouse onto the first match that contains the text, and returns the place.
    pub fn hover(&mut self, selector: &str, text: &str) -> [f64; 2] {
        let (selector, text) = (json!(selector), json!(text));
        let [x, y] = self.evaluate(&format!(
            "(async () => {{
                const all = [...document.querySelectorAll({selector})];
                const element = all.find(it => it.textContent.includes({text}));
                element.scrollIntoView({{ block: 'nearest' }});
                await new Promise(requestAnimationFrame);
                const box = element.getBoundingClientRect();
                return [box.x + Math.min(box.width / 2, 100), box.y + box.height / 2];
            }})()"
        ));
        self.call("Input.dispatchMouseEvent", json!({ "type": "mouseMoved", "x": x, "y": y }));
        [x, y]
    }

    pub fn click(&mut self, selector: &str, text: &str) {
        let [x, y] = self.hover(selector, text);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Presses each of the keys, whose names spaces separate. `Shift+` may come before a name.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let (modifiers, key) = key.strip_prefix("Shift+").map_or((0, key), |key| (8, key));
            let (key, code, text) = match key {
                "Tab" => (key, 9, ""),
                "Enter" => (key, 13, "\r"),
                "Escape" => (key, 27, ""),
                "Space" => (" ", 32, " "),
                _ => (key, 0, ""),
            };
            for kind in ["keyDown", "keyUp"] {
                let event = json!({
                    "type": kind,
                    "key": key,
                    "modifiers": modifiers,
                    "windowsVirtualKeyCode": code,
                    "text": text,
                });
                self.call("Input.dispatchKeyEvent", event);
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked to close, Chromium stops its other processes before the profile is removed.
        self.requests.write_all(b"{\"id\": 0, \"method\": \"Browser.close\"}\0").ok();
        while self.replies.recv_timeout(Duration::from_secs(10)).is_ok() {}
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}
