//! Numbers as Liquid reads, reckons and writes them.

use super::error::Fallible;
use super::value::Value;

/// More decimal places than this are beyond a float, so rounding to them would mend nothing.
const MOST_PLACES: usize = 15;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    /// Text counts as its leading digits, unless it is wholly a decimal. Anything else is zero.
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Integer(number) => Self::Integer(*number),
            Value::Float(number) => Self::Float(*number),
            Value::Text(text) => decimal(text.trim()).map_or(Self::Integer(leading_integer(text)), Self::Float),
            _ => Self::Integer(0),
        }
    }

    pub fn float(self) -> f64 {
        match self {
            Self::Integer(number) => number as f64,
            Self::Float(number) => number,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        self.combine(other, i64::checked_add, self.float() + other.float(), self.places().max(other.places()))
    }

    pub fn minus(self, other: Self) -> Self {
        self.combine(other, i64::checked_sub, self.float() - other.float(), self.places().max(other.places()))
    }

    pub fn times(self, other: Self) -> Self {
        self.combine(other, i64::checked_mul, self.float() * other.float(), self.places() + other.places())
    }

    /// Integers round down, even below zero.
    pub fn divided_by(self, other: Self) -> Fallible<Self> {
        let floor = |one: i64, other: i64| one.checked_sub(floor_remainder(one, other)?)?.checked_div(other);
        Ok(self.combine(other.unless_zero()?, floor, self.float() / other.float(), usize::MAX))
    }

    /// It has the sign of the divisor.
    pub fn modulo(self, other: Self) -> Fallible<Self> {
        let quotient = rounded(self.float() / other.float(), 12).floor();
        let (remainder, places) = (self.float() - other.float() * quotient, self.places().max(other.places()));
        Ok(self.combine(other.unless_zero()?, floor_remainder, remainder, places))
    }

    /// Halves go away from zero. With no places left, the result is an integer.
    pub fn round(self, places: i64) -> Self {
        let scale = 10_f64.powi(places.clamp(-18, MOST_PLACES as i64) as i32);
        let result = rounded(self.float() * scale, 9).round() / scale;
        match self {
            Self::Integer(_) if places >= 0 => self,
            Self::Float(_) if places > 0 => Self::Float(result),
            _ => Self::Integer(result.round() as i64),
        }
    }

    pub fn made_whole(self, rounding: fn(f64) -> f64) -> Self {
        if let Self::Float(number) = self { Self::Integer(rounding(number) as i64) } else { self }
    }

    pub fn abs(self) -> Self {
        if self.float() < 0.0 { Self::Integer(0).minus(self) } else { self }
    }

    fn unless_zero(self) -> Fallible<Self> {
        if self.float() == 0.0 { Err("A number cannot be divided by 0.".into()) } else { Ok(self) }
    }

    /// Liquid reckons in decimals, where 0.1 and 0.2 make 0.3, so a float is rounded to the places that it can have.
    fn combine(self, other: Self, exact: impl Fn(i64, i64) -> Option<i64>, float: f64, places: usize) -> Self {
        match (self, other) {
            (Self::Integer(one), Self::Integer(other)) => exact(one, other).map_or(Self::Float(float), Self::Integer),
            _ => Self::Float(rounded(float, places)),
        }
    }

    fn places(self) -> usize {
        self.float().to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len())
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(number) => Self::Integer(number),
            Number::Float(number) => Self::Float(number),
        }
    }
}

fn floor_remainder(one: i64, other: i64) -> Option<i64> {
    let remainder = one.checked_rem(other)?;
    Some(if remainder != 0 && (remainder < 0) != (other < 0) { remainder + other } else { remainder })
}

fn rounded(number: f64, places: usize) -> f64 {
    if places > MOST_PLACES { number } else { format!("{number:.places$}").parse().unwrap_or(number) }
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Only digits on both sides of a point, and perhaps a minus.
pub fn decimal(text: &str) -> Option<f64> {
    let (whole, fraction) = text.strip_prefix('-').unwrap_or(text).split_once('.')?;
    (is_digits(whole) && is_digits(fraction)).then(|| text.parse().ok())?
}

pub fn leading_integer(text: &str) -> i64 {
    let text = text.trim_start();
    let sign = usize::from(text.starts_with(['-', '+']));
    let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    // Parsing a float saturates where an integer would be too large.
    let number = &text[..sign + digits];
    number.parse().unwrap_or_else(|_| number.parse::<f64>().unwrap_or(0.0) as i64)
}

/// For a length or an offset, where only a whole number will do.
pub fn whole(value: &Value) -> Fallible<i64> {
    let whole = match value {
        Value::Integer(number) => Some(*number),
        Value::Text(text) => text.trim().parse().ok(),
        _ => None,
    };
    whole.ok_or_else(|| format!("A whole number is needed, and this is {:.40}.", format!("{value:?}")))
}

/// Always with a point, and with an exponent where Ruby has one.
pub fn float_text(number: f64) -> String {
    if number.is_infinite() {
        return if number < 0.0 { "-Infinity" } else { "Infinity" }.into();
    }
    let text = format!("{number:?}");
    let Some((digits, exponent)) = text.split_once('e') else { return text };
    let point = if digits.contains('.') { "" } else { ".0" };
    format!("{digits}{point}e{:+03}", leading_integer(exponent))
}

#[cfg(test)]
mod tests {
    use super::Number::{Float, Integer};
    use super::*;

    #[test]
    fn decimals_are_exact() {
        assert_eq!(Float(0.1).plus(Float(0.2)).float(), 0.3);
        assert_eq!(Float(10.1).minus(Integer(10)).float(), 0.1);
        assert_eq!(Float(0.3).modulo(Float(0.1)).unwrap().float(), 0.0);
        assert_eq!(Float(2.675).round(2).float(), 2.68);
    }

    #[test]
    fn division_rounds_down_below_zero() {
        assert_eq!(Integer(-7).divided_by(Integer(2)).unwrap().float(), -4.0);
        assert_eq!(Integer(-7).modulo(Integer(2)).unwrap().float(), 1.0);
    }

    #[test]
    fn floats_are_written_as_ruby_writes_them() {
        assert_eq!([5.0, 1e16, 0.00001].map(float_text), ["5.0", "1.0e+16", "1.0e-05"]);
    }
}
