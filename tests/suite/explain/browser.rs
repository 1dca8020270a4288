//! A page in a headless browser. Clicks and keys go in as real input, so an element that is hidden
//! or covered does not get them.

use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Only a hang should reach this.
pub const TIME_LIMIT: Duration = Duration::from_secs(120);

/// What differs from one browser to the next. Each method fails the test if the page throws.
pub trait Engine {
    fn navigate(&mut self, url: &str);

    fn resize(&mut self, width: u32, height: u32);

    /// Waits for a promise.
    fn evaluate(&mut self, expression: &str) -> Value;

    fn point(&mut self, place: [f64; 2], clicks: bool);

    fn press(&mut self, key: &str, is_shifted: bool);
}

pub struct Browser<E: ?Sized = dyn Engine>(pub E);

impl<E: Engine + ?Sized> Browser<E> {
    /// Loads the page afresh, on a laptop's screen.
    pub fn open(&mut self, page: &Path) {
        self.0.navigate("about:blank");
        self.0.resize(1366, 768);
        self.0.navigate(&format!("file://{}", page.display()));
        self.wait_until("document.readyState == 'complete' && !!document.querySelector('#view *')");
    }

    pub fn evaluate<T: DeserializeOwned>(&mut self, expression: &str) -> T {
        let value = self.0.evaluate(expression);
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

    /// The place of the first match that contains the text.
    fn find(&mut self, selector: &str, text: &str) -> [f64; 2] {
        let (selector, text) = (json!(selector), json!(text));
        self.evaluate(&format!(
            "(async () => {{
                const all = [...document.querySelectorAll({selector})];
                const element = all.find(it => it.textContent.includes({text}));
                element.scrollIntoView({{ block: 'nearest' }});
                await new Promise(requestAnimationFrame);
                const box = element.getBoundingClientRect();
                return [box.x + Math.min(box.width / 2, 100), box.y + box.height / 2];
            }})()"
        ))
    }

    pub fn hover(&mut self, selector: &str, text: &str) {
        let place = self.find(selector, text);
        self.0.point(place, false);
    }

    pub fn click(&mut self, selector: &str, text: &str) {
        let place = self.find(selector, text);
        self.0.point(place, true);
    }

    /// Presses each of the keys, whose names spaces separate. `Shift+` may come before a name.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            self.0.press(key.trim_start_matches("Shift+"), key.starts_with("Shift+"));
        }
    }
}
