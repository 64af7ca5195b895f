//! A CH341A's UIO stream.

use std::time::Duration;

use segctl::bridge::Usb;

use super::Rig;

const TURNAROUND_NS: u64 = 1_000_000;
const BYTE_NS: u64 = 1_000;
const STEP_NS: u64 = 580;

pub struct Ch341(pub Rig);

impl Usb for Ch341 {
    fn control(&mut self, _: u8, _: u16, _: u16, _: Duration) -> rusb::Result<()> {
        Err(rusb::Error::Pipe)
    }

    fn write(&mut self, endpoint: u8, data: &[u8], _: Duration) -> rusb::Result<usize> {
        let mut board = self.0.board();
        board.begin_call(TURNAROUND_NS, |counts| &mut counts.writes)?;
        assert_eq!(endpoint, 0x02);
        if board.trouble.mute {
            return Ok(data.len());
        }
        for packet in data.chunks(32) {
            if !board.waiting_reply.is_empty() {
                return Err(rusb::Error::Timeout);
            }
            assert_eq!((packet[0], packet.contains(&0x20)), (0xAB, true), "each packet is one whole stream");
            board.circuit.wait(BYTE_NS * packet.len() as u64);
            for step in packet[1..].iter().take_while(|step| **step != 0x20) {
                board.circuit.wait(STEP_NS);
                let ((levels, outputs), port) = (board.latched, board.read_port());
                match step >> 6 {
                    0 => board.waiting_reply.push(port),
                    1 => board.set_port(levels, step & 0x3F),
                    2 => board.set_port(step & 0x3F, outputs),
                    _ => panic!("nobody has measured the delay operation"),
                }
            }
        }
        let stale = board.stale_bytes();
        board.waiting_reply.splice(..0, stale);
        Ok(data.len())
    }

    fn read(&mut self, endpoint: u8, buffer: &mut [u8], timeout: Duration) -> rusb::Result<usize> {
        let mut board = self.0.board();
        board.begin_call(TURNAROUND_NS, |counts| &mut counts.reads)?;
        assert!(endpoint == 0x82 && buffer.len() >= 32 && timeout.as_millis() > 0);
        let mut reply = std::mem::take(&mut board.waiting_reply);
        if reply.is_empty() {
            return Err(rusb::Error::Timeout);
        }
        board.shorten(&mut reply);
        buffer[..reply.len()].copy_from_slice(&reply);
        Ok(reply.len())
    }
}
