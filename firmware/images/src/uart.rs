//! The first serial port, by polling.

pub struct Uart(());

impl Uart {
    pub fn open() -> Self {
        port::enable();
        Self(())
    }

    pub fn receive(&mut self) -> u8 {
        port::receive()
    }

    pub fn send(&mut self, text: &str) {
        self.send_bytes(text.as_bytes());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        bytes.iter().copied().for_each(port::send);
    }

    /// A line of a word and numbers.
    pub fn report(&mut self, word: &str, numbers: &[i32]) {
        self.send(word);
        numbers.iter().for_each(|&number| self.send_number(number));
        self.send("\n");
    }

    /// A space, then the number in decimal.
    pub fn send_number(&mut self, number: i32) {
        self.send(if number < 0 { " -" } else { " " });
        let number = number.unsigned_abs();
        for power in (0..=number.checked_ilog10().unwrap_or(0)).rev() {
            port::send(b'0' + (number.checked_div(10_u32.pow(power)).unwrap_or(0) % 10) as u8);
        }
    }
}

impl embedded_io::ErrorType for Uart {
    type Error = core::convert::Infallible;
}

/// A read ends with a line or after a few bytes, as it would with a small queue in the port.
impl embedded_io::Read for Uart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        let mut count = 0;
        for place in buffer.iter_mut().take(5) {
            (*place, count) = (self.receive(), count + 1);
            if *place == b'\n' {
                break;
            }
        }
        Ok(count)
    }
}

/// The address of a register of this board's port.
#[derive(Clone, Copy)]
struct Register(usize);

impl Register {
    fn read(self) -> port::Word {
        // SAFETY: the board has this register.
        unsafe { (self.0 as *const port::Word).read_volatile() }
    }

    fn write(self, value: port::Word) {
        // SAFETY: as above.
        unsafe { (self.0 as *mut port::Word).write_volatile(value) }
    }
}

#[cfg(board = "microbit")]
mod port {
    use super::Register;

    pub type Word = u32;

    const START_RECEIVER: Register = Register(0x4000_2000);
    const START_SENDER: Register = Register(0x4000_2008);
    const HAS_RECEIVED: Register = Register(0x4000_2108);
    const HAS_SENT: Register = Register(0x4000_211C);
    const ENABLE: Register = Register(0x4000_2500);
    const RECEIVED: Register = Register(0x4000_2518);
    const TO_SEND: Register = Register(0x4000_251C);

    pub fn enable() {
        ENABLE.write(4);
        START_RECEIVER.write(1);
        START_SENDER.write(1);
    }

    pub fn receive() -> u8 {
        while HAS_RECEIVED.read() == 0 {}
        HAS_RECEIVED.write(0);
        RECEIVED.read() as u8
    }

    pub fn send(byte: u8) {
        TO_SEND.write(byte.into());
        while HAS_SENT.read() == 0 {}
        HAS_SENT.write(0);
    }
}

#[cfg(board = "lm3s6965")]
mod port {
    use super::Register;

    pub type Word = u32;

    const DATA: Register = Register(0x4000_C000);
    const FLAGS: Register = Register(0x4000_C018);
    const CONTROL: Register = Register(0x4000_C030);
    const NOTHING_RECEIVED: Word = 1 << 4;
    const SENDER_FULL: Word = 1 << 5;

    pub fn enable() {
        CONTROL.write(0x301);
    }

    pub fn receive() -> u8 {
        while FLAGS.read() & NOTHING_RECEIVED != 0 {}
        DATA.read() as u8
    }

    pub fn send(byte: u8) {
        while FLAGS.read() & SENDER_FULL != 0 {}
        DATA.write(byte.into());
    }
}

#[cfg(board = "virt")]
mod port {
    use super::Register;

    pub type Word = u8;

    const DATA: Register = Register(0x1000_0000);
    const LINE_CONTROL: Register = Register(0x1000_0003);
    const STATUS: Register = Register(0x1000_0005);
    const EIGHT_BITS: Word = 3;
    const HAS_RECEIVED: Word = 1;
    const CAN_SEND: Word = 1 << 5;

    pub fn enable() {
        LINE_CONTROL.write(EIGHT_BITS);
    }

    pub fn receive() -> u8 {
        while STATUS.read() & HAS_RECEIVED == 0 {}
        DATA.read()
    }

    pub fn send(byte: u8) {
        while STATUS.read() & CAN_SEND == 0 {}
        DATA.write(byte);
    }
}
