//! The plan of an alignment from the segments that a file states. Each is placed at its own start: chaining them
//! would drift. Where a file leaves a choice open, the one that closes the joints is taken, with a note.

use std::f64::consts::SQRT_2;

use super::source::{malformed, on_line};
use crate::curve::Curve;
use crate::curve::graph::{self, Graph};
use crate::curve::nurbs::Nurbs;
use crate::curve::path::Path;
use crate::curve::size::check_total;
use crate::curve::spiral::transition::Easing;
use crate::error::Result;
use crate::math::frame::{Frame, Pose};
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use crate::space::USUAL_GAP;
use crate::space::cant::Cant;
use crate::space::notes::{Notes, note};

/// A curve reaches a point that it misses by no more than this, which is above the rounding of real files.
pub(super) const REACHES: f64 = 2.0 * USUAL_GAP;
/// A stated length or label that is further than this from the geometry's is no rounding, but a contradiction.
pub(super) const AGREES: f64 = 10.0 * REACHES;
/// The points of a longer segment give its heading well enough for the rails.
const SLIVER: f64 = 1.0;
/// A sliver takes the heading of a segment that is this many times as long, and at most this many segments away.
const FIRMER: (f64, usize) = (10.0, 4);
/// A corner of fewer radians opens no more than a usual gap in a rail.
const SLIGHT_CORNER: f64 = 1e-3;
/// A next start that is further away than this says nothing about a segment's form.
const UNRELATED: f64 = 10.0;
/// A plan may turn by this many radians, and this many more for each segment. Time and memory grow with the turning.
const MAX_TURNING: [f64; 2] = [1000.0, 10.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Law {
    Eased(Easing),
    Graph(Graph),
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// From one curvature to another, by whichever of these laws ends nearest to where it should.
    Laws(&'static [Law], [f64; 2]),
    /// A Viennese bend, with the height of the centre of gravity.
    Viennese(f64, [f64; 2]),
    /// The graph of a cubic in the segment's frame, for its length of arc.
    Graph([f64; 4]),
    /// The control points of a cubic in that frame.
    Bezier([Vec2; 4]),
}

impl Form {
    pub fn arc(curvature: f64) -> Self {
        Self::Laws(&[Law::Eased(Easing::Clothoid)], [curvature; 2])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub line: usize,
    pub start: Vec2,
    /// In the plan's unit of angle. Without one, the segment is turned so that its chord points at `end`.
    pub heading: Option<f64>,
    pub length: f64,
    pub form: Form,
    /// Where the file says that it ends.
    pub end: Option<Vec2>,
    /// The name of its type, if the form is only a guess at what that means. It must then reach `end`.
    pub guess: Option<&'static str>,
    /// The last digit of the coordinates that gave its heading, in metres. It is 0 if that is known however short it is.
    pub rounding: f64,
}

impl Segment {
    pub fn new(line: usize, start: Vec2, heading: f64, length: f64, form: Form) -> Self {
        Self { line, start, heading: Some(heading), length, form, end: None, guess: None, rounding: 0.0 }
    }
}

pub(super) struct Plan {
    pub line: usize,
    /// Those of length 0 give no piece, but tell where the one before should end.
    pub segments: Vec<Segment>,
    /// The radians in the unit of the headings, if the file declares one, which may be false.
    pub angle_unit: Option<f64>,
}

/// One reading of a plan.
struct Reading {
    pieces: Vec<Curve>,
    /// The sum of the distances from each piece's end to where it should be.
    misses: f64,
    notes: Notes,
}

/// How well each law fits the segments of one type that may mean several.
struct Tally {
    kind: (Option<&'static str>, &'static [Law]),
    count: usize,
    /// The largest miss of each law.
    misses: Vec<f64>,
}

impl Tally {
    fn common_law(&self) -> Option<Law> {
        let fitting = self.kind.1.iter().zip(&self.misses).filter(|(_, miss)| **miss <= REACHES);
        fitting.min_by(|a, b| a.1.total_cmp(b.1)).map(|(law, _)| *law)
    }
}

impl Plan {
    /// The sum of the lengths that the segments state.
    pub fn length(&self) -> f64 {
        self.segments.iter().map(|segment| segment.length).sum()
    }

    /// A path with a piece for each segment that has a length.
    pub fn build(&self, cant: &Cant, notes: &mut Notes) -> Result<Curve> {
        self.check()?;
        let mut best = self.read(self.angle_unit.unwrap_or(1.0), cant)?;
        if let Some(declared) = self.angle_unit.filter(|_| best.misses > 10.0 * REACHES) {
            let (degree, mut chosen) = (1f64.to_radians(), None);
            for (unit, name) in [(1.0, "radians"), (degree, "degrees"), (0.9 * degree, "grads")] {
                match self.read(unit, cant) {
                    Ok(other) if other.misses < 0.1 * best.misses => (best, chosen) = (other, Some(name)),
                    Err(error) if error.is_out_of_memory() => return Err(error),
                    _ => {}
                }
            }
            if let Some(name) = chosen {
                note!(
                    notes,
                    "the declared angle unit, of {declared:.6} radians, leaves the joints open, so directions were read in {name}"
                );
            }
        } else if self.angle_unit.is_some_and(|unit| unit != 1.0) && self.segments.len() == 1 {
            note!(notes, "the declared angle unit was taken on trust, since the plan has no joint to check it by");
        }
        notes.append(&best.notes);
        if best.pieces.is_empty() {
            malformed!(self.line, "the plan has no segment with any length");
        }
        let plan = Curve::from(Path::from_pieces(best.pieces)?);
        check_total("the plan", &[&plan]).map(|()| plan)
    }

    fn check(&self) -> Result<()> {
        let mut spare = MAX_TURNING[0];
        for Segment { line, length, form, .. } in &self.segments {
            if let Form::Laws(_, [k0, k1]) | Form::Viennese(_, [k0, k1]) = form {
                spare += MAX_TURNING[1] - length * k0.abs().max(k1.abs());
            }
            if *length < 0.0 {
                malformed!(line, "the segment's length is {length:?}, but must not be negative");
            } else if !(spare >= 0.0) {
                malformed!(
                    line,
                    "the plan turns by over {} radians and {} for each segment; check its radii",
                    MAX_TURNING[0],
                    MAX_TURNING[1]
                );
            }
        }
        Ok(())
    }

    /// The segments that have a length, with their headings in radians, and where each should end.
    fn with_goals(&self, angle_unit: f64) -> impl Iterator<Item = (usize, Segment, Option<Vec2>)> {
        self.segments.iter().enumerate().filter(|(_, segment)| segment.length > 0.0).map(move |(i, segment)| {
            // Some writers put a closing segment of length 0 at the origin.
            let next = self.segments.get(i + 1).filter(|next| next.length > 0.0 || next.start != Vec2::ZERO);
            let heading = segment.heading.map(|heading| heading * angle_unit);
            (i, Segment { heading, ..*segment }, segment.end.or(next.map(|next| next.start)))
        })
    }

    /// A writer means one law by one name, though on a gentle segment another may end as near.
    fn tallies(&self, angle_unit: f64) -> Result<Vec<Tally>> {
        let mut tallies = Vec::<Tally>::new();
        for (_, segment, goal) in self.with_goals(angle_unit) {
            let (Form::Laws(laws @ [_, _, ..], curvatures), Some(_)) = (segment.form, goal) else { continue };
            let misses = memory::try_collect(laws.iter().map(|&law| match segment.by_law(law, curvatures, goal) {
                Err(error) if error.is_out_of_memory() => Err(error),
                found => Ok(found.map_or(f64::INFINITY, |(_, miss)| miss)),
            }))?;
            if let Some(tally) = tallies.iter_mut().find(|tally| tally.kind == (segment.guess, laws)) {
                if misses.iter().any(|&miss| miss < UNRELATED) {
                    tally.count += 1;
                    tally.misses.iter_mut().zip(misses).for_each(|(largest, miss)| *largest = largest.max(miss));
                }
            } else if misses.iter().any(|&miss| miss < UNRELATED) {
                tallies.try_push(Tally { kind: (segment.guess, laws), count: 1, misses })?;
            }
        }
        Ok(tallies)
    }

    /// The heading of a neighbour, if segment `index` is a sliver whose own differs from that only by the rounding of
    /// its points. `pieces` are those before it.
    fn borrowed_heading(&self, index: usize, pieces: &[Curve]) -> Result<Option<f64>> {
        let Segment { start, heading, length, end, rounding, .. } = self.segments[index];
        if rounding == 0.0 || length > SLIVER {
            return Ok(None);
        }
        let own = Vec2::from_angle(heading.unwrap_or_else(|| (end.unwrap_or(start) - start).angle()));
        let is_firm = |other: &Segment| other.rounding == 0.0 || other.length >= FIRMER.0 * length;
        let earlier = self.segments[..index].iter().rev().take(FIRMER.1).filter(|other| other.length > 0.0);
        let mut before = None;
        if let Some((_, piece)) = earlier.zip(pieces.iter().rev()).find(|(other, _)| is_firm(other)) {
            let mut last = [Frame::default()];
            piece.frames(&[piece.length()?], &mut last)?;
            before = Some(last[0].heading);
        }
        let after = self.segments[index + 1..].iter().take(FIRMER.1).find(|other| other.length > 0.0 && is_firm(other));
        let after = after.and_then(|other| match other.form {
            Form::Bezier([first, second, ..]) => Some(other.heading? + (second - first).angle()),
            _ => other.heading,
        });
        // Each coordinate of the chord is off by up to one last digit.
        let chord = end.map_or(own * length, |end| end - start);
        let reaches = |heading: &f64| (Vec2::from_angle(*heading) * length - chord).length() <= SQRT_2 * rounding;
        let found = before.into_iter().chain(after).find(reaches);
        Ok(found.filter(|&heading| (Vec2::from_angle(heading) - own).length() > SLIGHT_CORNER))
    }

    fn read(&self, angle_unit: f64, cant: &Cant) -> Result<Reading> {
        let mut reading =
            Reading { pieces: memory::with_capacity(self.segments.len())?, misses: 0.0, notes: Notes::default() };
        let (mut station, mut habit, tallies) = (0.0, None, self.tallies(angle_unit)?);
        for tally in tallies.iter().filter(|tally| tally.count > 1 && tally.common_law().is_none()) {
            note!(
                reading.notes,
                "no one law fits all {} transitions of a type, so each was read by itself",
                tally.count
            );
        }
        for (i, mut segment, goal) in self.with_goals(angle_unit) {
            let (line, notes) = (segment.line, &mut reading.notes);
            if let Some(heading) = self.borrowed_heading(i, &reading.pieces)? {
                note!(
                    notes,
                    "line {line}: the segment is too short for its points to give a heading, and took its neighbour's"
                );
                segment.heading = Some(heading);
            }
            let is_own =
                |tally: &&Tally| matches!(segment.form, Form::Laws(laws, _) if tally.kind == (segment.guess, laws));
            let common = tallies.iter().find(is_own).and_then(Tally::common_law);
            let roll = || cant.sine(station, 1) - cant.sine(station + segment.length, 0);
            let (piece, miss) =
                segment.best(goal, common, &mut habit, &roll, notes).map_err(|error| on_line(error, line))?;
            (station, reading.misses) = (station + segment.length, reading.misses + miss);
            reading.pieces.try_push(piece)?;
        }
        Ok(reading)
    }
}

impl Segment {
    /// What `make` gives from its start, and how far that ends from the `goal`.
    fn tried(&self, goal: Option<Vec2>, make: &dyn Fn(Pose) -> Result<Curve>) -> Result<(Curve, f64)> {
        let chord = || Ok(make(Pose::default())?.end_points()?[1].angle());
        let aimed = || chord().map(|chord: f64| (self.end.unwrap_or(self.start) - self.start).angle() - chord);
        let curve = make(Pose { point: self.start, heading: self.heading.map_or_else(aimed, Ok)? })?;
        let end = curve.end_points()?[1];
        Ok((curve, goal.map_or(0.0, |goal| (goal - end).length())))
    }

    fn by_law(&self, law: Law, [k0, k1]: [f64; 2], goal: Option<Vec2>) -> Result<(Curve, f64)> {
        self.tried(goal, &|start| match law {
            Law::Graph(graph) if k0 != k1 => graph.curve(start, k0, k1, self.length),
            Law::Graph(_) => Easing::Clothoid.curve(start, k0, k1, self.length, 0.0),
            Law::Eased(easing) => easing.curve(start, k0, k1, self.length, 0.0),
        })
    }

    /// The curve, and how far it ends from the `goal`. `common` is the law that fits all segments of its type, `habit`
    /// the one that was chosen last, and `roll` gives the change of the cant's angle into a left turn.
    fn best(
        &self,
        goal: Option<Vec2>,
        common: Option<Law>,
        habit: &mut Option<Law>,
        roll: &dyn Fn() -> f64,
        notes: &mut Notes,
    ) -> Result<(Curve, f64)> {
        let (line, length) = (self.line, self.length);
        let tried = |make: &dyn Fn(Pose) -> Result<Curve>| self.tried(goal, make);
        let ((curve, miss), name) = match self.form {
            Form::Laws(laws, [k0, k1]) => {
                let (mut best, mut failure) = (None::<((Curve, f64), Law)>, None);
                for &law in laws {
                    let found = self.by_law(law, [k0, k1], goal);
                    let is_better = |miss: f64, least: f64| match common {
                        Some(common) => law == common,
                        None if goal.is_some() && least < UNRELATED => miss < least,
                        None => *habit == Some(law),
                    };
                    match found {
                        Ok(found) if best.as_ref().is_none_or(|(best, _)| is_better(found.1, best.1)) => {
                            best = Some((found, law))
                        }
                        Err(error) if error.is_out_of_memory() => return Err(error),
                        found => failure = failure.or(found.err()),
                    }
                }
                let (found, law) = best.ok_or_else(|| failure.expect("a form has a law"))?;
                if laws.len() > 1 && self.guess.is_none() {
                    let why = if goal.is_some() { "fits the joints best" } else { "no joint could confirm" };
                    note!(notes, "line {line}: the transition was read as {}, which {why}", law.name());
                    *habit = Some(law);
                }
                (found, law.name())
            }
            Form::Viennese(height, [k0, k1]) => {
                let shift = height * roll();
                if shift == 0.0 && height != 0.0 && self.guess.is_none() {
                    note!(
                        notes,
                        "line {line}: the Viennese bend has a centre of gravity but no change of cant, so its end may be 0.1 m off"
                    );
                }
                // The shift turns it too, by a few times its share of the length.
                if shift.abs() > length {
                    malformed!(line, "the cant moves the Viennese bend's centre of gravity by more than its length");
                }
                (
                    tried(&|start| Easing::Viennese.curve(start, k0, k1, length, shift))?,
                    Law::Eased(Easing::Viennese).name(),
                )
            }
            Form::Graph(terms) => (tried(&|start| graph::cubic(start, terms, length))?, ""),
            Form::Bezier(points) => {
                let placed =
                    |start: Pose| points.map(|point| start.point + point.turned(Vec2::from_angle(start.heading)));
                (tried(&|start| Ok(Nurbs::bezier(&placed(start), None)?.into()))?, "the cubic parabola through its End")
            }
        };
        match self.guess {
            Some(kind) if self.end.is_none() || miss.max((curve.length()? - length).abs()) > REACHES => {
                malformed!(
                    line,
                    "the spiral type {kind} has no fixed definition, and no form that we know of reaches its End in its length"
                )
            }
            Some(kind) => note!(notes, "line {line}: the spiral type {kind} was read as {name}, which reaches its End"),
            None if self.end.is_some() && miss > REACHES => {
                note!(notes, "line {line}: the segment ends {miss:.4} m from the End that it states")
            }
            None => {}
        }
        Ok((curve, miss))
    }
}

impl Law {
    fn name(self) -> &'static str {
        match self {
            Self::Eased(Easing::Clothoid) => "a clothoid",
            Self::Eased(Easing::Bloss) => "a Bloss curve",
            Self::Eased(Easing::Cosine) => "the cosine law",
            Self::Eased(Easing::Sine) => "the sine law",
            Self::Eased(Easing::Helmert) => "Helmert's law",
            Self::Eased(Easing::Viennese) => "a Viennese bend",
            Self::Graph(Graph::Cubic) => "the standard cubic parabola",
            Self::Graph(Graph::CzechCubic) => "the Czech cubic parabola",
            Self::Graph(Graph::Biquadratic) => "the biquadratic parabola",
            Self::Graph(Graph::HalfSine) => "the half sine wave",
        }
    }
}
