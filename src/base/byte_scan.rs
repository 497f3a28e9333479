//! Tests eight bytes at once, as parts of one number. Most cells are too short for `memchr` to pay.
//!
//! A test gives a number in which each byte that passes has its top bit set, and no other bit is set.

const TOP_BITS: u64 = in_each_byte(0x80);

const fn in_each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The first is the lowest in the number.
#[derive(Clone, Copy)]
pub struct EightBytes(u64);

impl EightBytes {
    /// Each eight bytes, and then the rest filled up with the letter `a`.
    #[inline]
    pub fn of(bytes: &[u8]) -> impl Iterator<Item = Self> {
        let (words, rest) = bytes.as_chunks::<8>();
        let last = || rest.iter().rev().fold(in_each_byte(b'a'), |word, byte| word << 8 | u64::from(*byte));
        words.iter().map(|word| u64::from_le_bytes(*word)).chain(std::iter::once_with(last)).map(Self)
    }

    /// `least` may be at most 128.
    #[inline]
    pub fn at_least(self, least: u8) -> u64 {
        // With its top bit cleared, no byte carries into the next.
        (((self.0 & !TOP_BITS) + in_each_byte(0x80 - least)) | self.0) & TOP_BITS
    }

    #[inline]
    pub fn below(self, limit: u8) -> u64 {
        self.at_least(limit) ^ TOP_BITS
    }

    #[inline]
    pub fn equal(self, byte: u8) -> u64 {
        Self(self.0 ^ in_each_byte(byte)).below(1)
    }
}

/// The index of the first byte that passes a test, which the letter `a` must not pass.
#[inline]
pub fn position(bytes: &[u8], test: impl Fn(EightBytes) -> u64) -> Option<usize> {
    let (nth, passed) = EightBytes::of(bytes).map(test).enumerate().find(|(_, passed)| *passed != 0)?;
    Some(nth * 8 + passed.trailing_zeros() as usize / 8)
}
