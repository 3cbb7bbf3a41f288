//! Reads the arguments of one call from arbitrary bytes: a style for all its numbers, and changes to single slots.

use std::cell::RefCell;
use std::f64::consts::FRAC_PI_2;

use fastrand::Rng;

use super::{ABSURD_COUNTS, BAD_INTEGERS, BAD_NUMBERS, Kind, Slot, Source, TEXTS};

const MAX_CHANGES: u8 = 8;

pub struct Choices<'a> {
    style: u8,
    random: Rng,
    /// The index of a slot, then a way to change it and two bytes for that.
    changes: Vec<(usize, [u8; 3])>,
    asked: usize,
    /// The numbers so far. Repeating one makes points and knots coincide.
    numbers: Vec<f64>,
    /// The names of the handles that earlier calls made.
    made: &'a [(String, Kind)],
}

fn take<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    std::array::from_fn(|_| bytes.split_off_first().copied().unwrap_or(0))
}

fn among<T: Copy>(items: &[T], index: u8) -> T {
    items[usize::from(index) % items.len()]
}

impl<'a> Choices<'a> {
    pub fn read(bytes: &mut &[u8], slots: usize, made: &'a [(String, Kind)]) -> Self {
        let [count, style, seed] = take(bytes);
        let changes = (0..count % MAX_CHANGES).map(|_| {
            let [index, change @ ..] = take::<4>(bytes);
            // The highest values reach the items of longer arrays than the usual ones.
            (if index < 224 { usize::from(index) % slots.max(1) } else { slots + usize::from(index - 224) }, change)
        });
        let random = Rng::with_seed(u64::from(u16::from_le_bytes([style, seed])));
        Self { style, random, changes: changes.collect(), asked: 0, numbers: Vec::new(), made }
    }

    fn changed_number(&self, usual: f64, [way, a, b]: [u8; 3]) -> f64 {
        let (signed, share) = (f64::from(a as i8), f64::from(b) / 256.0);
        let earlier = self.numbers.iter().rev().nth(usize::from(b % 16)).copied().unwrap_or(usual);
        let nudge = signed.signum() * 0.5f64.powi(i32::from(a % 64));
        match way % 10 {
            0 => among(&BAD_NUMBERS, a),
            1 => signed,
            2 => usual * (signed + share) / 32.0,
            3 => usual * 10f64.powf(signed / 8.0),
            4 => among(&[1.0, -1.0], b) * 10f64.powf(0.4 * signed),
            5 => among(&[1.0, -1.0], b) * 10f64.powf(2.5 * signed),
            6 => earlier,
            7 => earlier * (1.0 + nudge),
            8 => usual * (1.0 + nudge),
            _ => among(&[-3.0, -1.0, 0.3, 1.0, FRAC_PI_2, 2.0 * FRAC_PI_2, 4.0 * FRAC_PI_2], b) * (1.0 + nudge),
        }
    }

    fn styled_number(&mut self, name: &str, usual: f64) -> Option<f64> {
        let is_coordinate = name.ends_with(".x") || name.ends_with(".y");
        match self.style % 8 {
            1 => Some(usual * (0.5 + self.random.f64())),
            2 if is_coordinate => Some(10.0 * f64::from(self.random.i8(-2..=2))),
            3 if is_coordinate => Some(60.0 * self.random.f64() - 30.0),
            4 if is_coordinate => Some(usual + 10f64.powi(i32::from(self.style / 8))),
            5 if self.random.u8(..4) == 0 => Some(usual * 10f64.powf(16.0 * self.random.f64() - 8.0)),
            _ => None,
        }
    }

    fn handle(&self, kind: Kind, change: Option<[u8; 3]>) -> Option<String> {
        let made = Vec::from_iter(self.made.iter().filter(|made| made.1 == kind).map(|made| &made.0[..]));
        let name = match change {
            None => *made.last()?,
            Some([255, ..]) => "NULL",
            Some([0..64, a, _]) if !made.is_empty() => among(&made, a),
            Some([_, a, _]) => among(&Vec::from_iter(kind.subjects()), a).0,
        };
        Some(name.to_owned())
    }

    fn pick(&mut self, name: &str, slot: Slot) -> Option<String> {
        let change = self.changes.iter().find(|(index, _)| *index == self.asked).map(|(_, change)| *change);
        self.asked += 1;
        match (slot, change) {
            (Slot::Number(usual), _) => {
                let changed = change.map(|change| self.changed_number(usual, change));
                let number = self.styled_number(name, usual);
                self.numbers.push(changed.or(number).unwrap_or(usual));
                changed.or(number).map(|number| format!("{number:?}"))
            }
            (Slot::Handle(kind), change) => self.handle(kind, change),
            (Slot::Setting, _) | (_, None) => None,
            (Slot::Unit, Some([_, a, _])) => Some(format!("1e{}", a as i8 / 2)),
            (Slot::Integer, Some([_, a, _])) => Some(among(&BAD_INTEGERS, a).to_string()),
            (Slot::Text, Some([_, a, _])) => Some((usize::from(a) % TEXTS.len()).to_string()),
            (Slot::Count, Some([0..16, a, _])) => Some(among(&ABSURD_COUNTS, a).to_string()),
            (Slot::Count, Some([_, a, _])) => Some((a % 40).to_string()),
            (Slot::Pointer, _) => Some("NULL".to_owned()),
        }
    }
}

impl Source for RefCell<Choices<'_>> {
    fn pick(&self, name: &str, slot: Slot) -> Option<String> {
        self.borrow_mut().pick(name, slot)
    }
}
