//! Where frames end in text that does not say.

use segctl_protocol::{Opcode, State};

use super::Remark;
use crate::capture::Run;

/// The end of the frame that starts at `start`, and a remark if another reading is as plausible.
pub fn frame_end(state: &State, bytes: &[Option<u8>], start: usize, run: &Run) -> (usize, Option<Remark>) {
    let chip = state.chip();
    // A mode byte looks like any small number, so it never cuts a frame short.
    let is_command = |at: usize| {
        bytes
            .get(at)
            .copied()
            .flatten()
            .is_some_and(|byte| chip.is_command(byte) && chip.opcode(byte) != Opcode::Mode)
    };
    let unread = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_none()).count();
    let Some(first) = bytes[start] else { return (unread(start), None) };
    let room = state.room_after(first);
    let takes_data = room > 0 || matches!(chip.opcode(first), Opcode::Address(_));
    let full = (start + 1 + room).min(bytes.len());
    if !takes_data || bytes.get(start + 1) == Some(&None) {
        return (unread(start + 1), None);
    }
    if chip.opcode(first) == Opcode::Unknown || (chip.i2c_address(first).is_some() && bytes.len() - full != 1)
    {
        return (full, None);
    }
    let wraps = &run.wraps[run.wraps.partition_point(|wrap| *wrap <= start)..];
    if run.marked && start == 0 && wraps.is_empty() && chip.i2c_address(first).is_none() {
        return (bytes.len(), None);
    }
    if let Some(&wrap) = wraps.iter().take_while(|wrap| **wrap < full).find(|wrap| is_command(**wrap)) {
        return (wrap, bytes[wrap].map(|byte| Remark::Doubt { byte, taken_as_data: false }));
    }
    // Bytes beyond the room stay in the frame, to be reported, until one could start the next.
    let end = (full..bytes.len()).find(|at| is_command(*at)).unwrap_or(bytes.len());
    let opcode = |at: usize| bytes.get(at).copied().flatten().map(|byte| chip.opcode(byte));
    let is_suspect = |at: &usize| match opcode(*at) {
        Some(Opcode::Control) => *at == end - 1 || matches!(opcode(at + 1), Some(Opcode::Select(..))),
        Some(Opcode::Select(..)) => matches!(opcode(at + 1), Some(Opcode::Address(_))) && is_command(at + 1),
        _ => false,
    };
    let is_write = chip.reply_len(first) == 0 && room > 1;
    let suspect = (start + 2..end).filter(|at| is_write && is_command(*at)).find(is_suspect);
    (end, suspect.and_then(|at| bytes[at]).map(|byte| Remark::Doubt { byte, taken_as_data: true }))
}
