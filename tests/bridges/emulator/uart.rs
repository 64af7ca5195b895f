//! A USB-UART's modem lines. Its "port" is DTR, RTS and TXD in bits 0 to 2.

use std::io;

use segctl::bridge::{Input, Modem, Output};

use super::Rig;

const REQUEST_NS: u64 = 1_000_000;
const BIT_NS: u64 = 104_000;

pub struct Uart {
    rig: Rig,
    levels: u8,
    /// The input as the driver last heard of it, and how often it has been asked since the pin changed.
    cached: (bool, usize),
}

impl Uart {
    /// The operating system pulls DTR and RTS low on open.
    pub fn open(rig: Rig) -> Self {
        let uart = Self { rig, levels: 0b100, cached: (true, 0) };
        uart.rig.board().circuit.wait(REQUEST_NS);
        uart.apply();
        uart
    }

    /// DIO hangs on a resistor, so its high level is a pull-up.
    fn apply(&self) {
        let mut board = self.rig.board();
        let data = 1 << board.pins[1];
        board.set_port(self.levels, 0b111 & !(data & self.levels));
    }

    fn request(&self) -> io::Result<()> {
        let outcome = self.rig.board().begin_call(REQUEST_NS, |counts| &mut counts.controls);
        outcome.map_err(|_| io::Error::other("I/O error"))
    }
}

impl Modem for Uart {
    fn set(&mut self, output: Output, high: bool) -> io::Result<()> {
        self.request()?;
        if output == Output::Txd && self.rig.board().trouble.no_break {
            return Err(io::Error::other("Operation not supported"));
        }
        let mask = 1 << output as u8;
        self.levels = self.levels & !mask | if high { mask } else { 0 };
        self.apply();
        Ok(())
    }

    fn get(&mut self, input: Input) -> io::Result<bool> {
        self.request()?;
        let board = self.rig.board();
        let (pin, (cached, asked)) = (board.read_port() >> (3 + input as u8) & 1 == 1, self.cached);
        self.cached =
            if pin != cached && asked < board.trouble.stale_looks { (cached, asked + 1) } else { (pin, 0) };
        Ok(self.cached.0)
    }

    fn pulse(&mut self) -> io::Result<()> {
        self.request()?;
        for _ in 0..2 {
            self.levels ^= 0b100;
            self.apply();
            self.rig.board().circuit.wait(BIT_NS);
        }
        Ok(())
    }
}
