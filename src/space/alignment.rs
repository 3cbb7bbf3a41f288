//! A plan with its heights, cant, labels and notes, and its frames in space.

use std::ffi::CString;

use super::USUAL_GAP;
use super::cant::{Cant, Section};
use super::labels::Labels;
use super::notes::{Notes, note};
use super::profile::Profile;
use crate::curve::{Curve, check_within};
use crate::error::{Result, fail};
use crate::math::frame::Frame;
use crate::math::vec2::Vec2;
use crate::math::vec3::{Frame3, Vec3};
use crate::memory::{self, Grow};

/// Frames of the plan that are evaluated at once, in a buffer on the stack.
const RUN: usize = 64;

/// What an alignment is made of. The profile, the cant and the labels are for the plan's length.
pub(crate) struct Parts {
    /// UTF-8, with a 0 at its end and nowhere else.
    pub name: Vec<u8>,
    pub plan: Curve,
    pub profile: Profile,
    pub cant: Cant,
    pub labels: Labels,
    pub is_from_file: bool,
}

pub(crate) struct Alignment {
    pub parts: Parts,
    pub notes: CString,
    /// The station and the width of each gap in the plan.
    pub(super) gaps: Vec<(f64, f64)>,
    /// The last station at which the plan is read. If the heights end at a joint, the piece after it has none.
    last_station: f64,
}

/// How the cross-section stands at one station.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct Attitude {
    pub height: f64,
    pub grade: f64,
    pub roll: f64,
    pub lift: f64,
}

impl Alignment {
    pub fn new(parts: Parts, mut notes: Notes) -> Result<Self> {
        let (mut gaps, mut end, mut banked) = (Vec::new(), None, [0; 2]);
        let (last_height, mut last_station) = (parts.profile.range.1, f64::MAX);
        for placed in parts.plan.placed_pieces()? {
            if placed.from == last_height {
                last_station = last_height.next_down();
            }
            let [first, last] = placed.piece.end_points()?;
            let gap = (first - end.replace(last).unwrap_or(first)).length();
            if gap > 0.0 {
                gaps.try_push((placed.from, gap))?;
            }
            if gap > USUAL_GAP {
                note!(notes, "the plan has a gap of {gap:.4} m at station {:.3}", placed.from);
            }
            let sine = parts.cant.sine(0.5 * (placed.from + placed.to), 1);
            let bank =
                if sine == 0.0 { 0.0 } else { sine * placed.piece.frame(0.5 * (placed.to - placed.from))?.curvature };
            (banked[0], banked[1]) = (banked[0] + usize::from(bank < 0.0), banked[1] + usize::from(bank > 0.0));
        }
        if banked[0] == 0 && banked[1] > 0 {
            note!(notes, "the inner side is the higher one in every canted bend; the cant is taken as given");
        }
        Ok(Self { parts, notes: notes.text(), gaps, last_station })
    }

    pub fn largest_gap(&self) -> f64 {
        self.gaps.iter().fold(0.0, |largest, gap| gap.1.max(largest))
    }

    /// The stations that have heights, if any has.
    pub fn range(&self) -> Result<(f64, f64)> {
        let (from, to) = self.parts.profile.range;
        if from == to {
            fail!(NoSolution, "the alignment has no heights: its profile lies wholly outside its plan");
        }
        Ok((from, to))
    }

    fn at(&self, station: f64) -> ([f64; 2], Section<f64>) {
        let Parts { profile: Profile { heights, range, .. }, cant: Cant { rolls, .. }, .. } = &self.parts;
        let station = station.clamp(range.0, range.1);
        // At the end, as on a curve, the values are the limits from before it.
        let inside = station.min(range.1.next_down());
        (heights.0[heights.locate(inside)].1.at(station), rolls.0[rolls.locate(inside)].1.at(station))
    }

    pub fn attitudes(&self, stations: &[f64], out: &mut [Attitude]) -> Result<()> {
        check_within("stations", stations, self.range()?)?;
        for (&station, out) in stations.iter().zip(out) {
            let ([height, grade], Section { sin, cos, lift }) = self.at(station);
            *out = Attitude { height, grade, roll: libm::atan2(sin, cos), lift };
        }
        Ok(())
    }

    pub fn frames(&self, stations: &[f64], out: &mut [Frame3]) -> Result<()> {
        check_within("stations", stations, self.range()?)?;
        let (mut frames, mut on_plan) = ([Frame::default(); RUN], [0.0; RUN]);
        for (stations, out) in stations.chunks(RUN).zip(out.chunks_mut(RUN)) {
            on_plan.iter_mut().zip(stations).for_each(|(own, station)| *own = station.min(self.last_station));
            self.parts.plan.frames(&on_plan[..stations.len()], &mut frames[..stations.len()])?;
            for ((&station, frame), out) in stations.iter().zip(&frames).zip(out) {
                let (([height, grade], Section { sin, cos, .. }), tangent) =
                    (self.at(station), Vec2::from_angle(frame.heading));
                let (forward, level) = (Vec3::new(tangent, grade), Vec3::new(tangent.left(), 0.0));
                let forward = forward * (1.0 / forward.length());
                let left = level * cos + forward.cross(level) * sin;
                *out = Frame3 { origin: Vec3::new(frame.point, height), forward, left, up: forward.cross(left) };
            }
        }
        Ok(())
    }
}

/// The bytes of a name for C. A 0 inside it becomes a space.
pub(crate) fn c_name(name: &str) -> Result<Vec<u8>> {
    let mut bytes = memory::with_capacity(name.len() + 1)?;
    bytes.extend(name.bytes().map(|byte| if byte == 0 { b' ' } else { byte }).chain([0]));
    Ok(bytes)
}
