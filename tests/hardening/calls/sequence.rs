//! A sequence of calls read from arbitrary bytes. Each takes the latest handle of its kind, unless the bytes say otherwise.

use std::cell::RefCell;
use std::sync::LazyLock;

use super::choices::Choices;
use super::{Entry, Session, Stop, table};

/// Low, so that large results end early and running out of memory is tried too.
const MEMORY_CAP: isize = 1 << 20;
const MAX_CALLS: usize = 6;

/// Each entry, and how many slots it usually has.
static TABLE: LazyLock<Vec<(&Entry, usize)>> = LazyLock::new(|| {
    let mut session = Session::new(isize::MAX, &|_| ());
    let table = table().map(|entry| (entry, session.perform_line(entry.name).slots.len())).collect();
    assert_eq!(session.leaked(), 0);
    table
});

pub struct Finding {
    pub script: String,
    /// Starts with the function.
    pub fault: String,
}

pub fn run_sequence(mut bytes: &[u8], announce: &dyn Fn(&str)) -> Result<(), Finding> {
    let (mut session, mut lines, mut made) = (Session::new(MEMORY_CAP, announce), Vec::new(), Vec::new());
    let mut fault = None;
    while let (Some(function), true) = (bytes.split_off_first(), lines.len() < MAX_CALLS && fault.is_none()) {
        let (entry, slots) = TABLE[usize::from(*function) % TABLE.len()];
        let record = session.perform(entry, &RefCell::new(Choices::read(&mut bytes, slots, &made)));
        lines.push(record.line);
        let labels = (1..=lines.len()).map(|call| format!("#{call}"));
        made = labels.filter_map(|label| session.handle(&label).map(|handle| (label, handle.kind))).collect();
        if let Some(Stop::Fault(text)) = record.stop {
            fault = Some(format!("{}: {text}", entry.name));
        }
    }
    let leak = Some(session.leaked()).filter(|bytes| *bytes != 0).map(|bytes| format!("it leaks {bytes} bytes"));
    fault.or(leak).map_or(Ok(()), |fault| Err(Finding { script: lines.join("; "), fault }))
}
