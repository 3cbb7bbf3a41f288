//! The guided spline (Habib and Sakai, 2003, section 2.2): a polygon with every corner rounded, inside a boundary.
//!
//! Each corner runs from the middle of one leg to the middle of the next, so its radius is its own affair. The legs are
//! proved to be inside the boundary, and then the region between each fillet and its legs to hold no part of it.

mod boundary;
mod edge;
mod obstacle;
mod polygon;

use super::contact;
use super::corner::{Corner, Fillet};
use super::spiral;
use crate::curve::Curve;
use crate::curve::path::Path;
use crate::curve::spiral::gcs::{Gcs, GcsLaw};
use crate::error::{Result, fail};
use crate::math::frame::Pose;
use crate::math::roots::find_root;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use boundary::Boundary;
use obstacle::{Obstacle, Outline};
use polygon::Vertex;

/// Fillets of smaller radii nest inside those of larger ones, so one search is enough. More are allowed, since that is
/// observed and not proved.
const MAX_SEARCHES: usize = 8;

pub(crate) struct Guide<'a> {
    pub points: &'a [Vec2],
    /// One for each point; 0 asks for the largest that fits.
    pub radii: Option<&'a [f64]>,
    pub closed: bool,
    pub boundaries: &'a [&'a Curve],
    /// The most pairs of a leg or corner and a nearby edge of the boundary that may be examined.
    pub max_pairs: usize,
}

/// The spline. `radii_used` gets the radius at each point, or 0 where there is no corner.
pub(crate) fn spline(guide: &Guide, mut radii_used: Option<&mut [f64]>) -> Result<Path> {
    let vertices = polygon::vertices(guide.points, guide.radii, guide.closed)?;
    let boundary = Boundary::new(guide.boundaries, guide.max_pairs)?;
    check_legs(guide, &vertices, &boundary)?;
    if let Some(radii) = &mut radii_used {
        radii.fill(0.0);
    }
    let count = vertices.len();
    let mut pieces = memory::with_capacity(2 * count)?;
    let mut search = Search { boundary: &boundary, obstacles: Vec::new(), blocking: Vec::new() };
    let open_end = |i: usize| !guide.closed && (i == 0 || i == count - 1);
    for i in (0..count).filter(|&i| !open_end(i)) {
        let Vertex { point, index, radius } = vertices[i];
        // Both corners of a leg compute the same middle, to the last bit.
        let contact = |j: usize| if open_end(j) { vertices[j].point } else { (vertices[j].point + point) * 0.5 };
        let (radius, points) = Corner::new(contact((i + count - 1) % count), point, contact((i + 1) % count))
            .and_then(|corner| {
                let fillet = search.fillet(&corner, radius)?;
                Ok((fillet.radius, corner.place_through_ends(&fillet)?))
            })
            .map_err(|error| error.within(format_args!("the corner at points[{index}]")))?;
        pieces.extend(spiral::pair(&points)?);
        if let Some(radii) = &mut radii_used {
            radii[index] = radius;
        }
    }
    if pieces.is_empty() {
        let (point, leg) = (vertices[0].point, vertices[1].point - vertices[0].point);
        pieces.push(Gcs::new(Pose { point, heading: leg.angle() }, GcsLaw::new(0.0, 0.0, leg.length(), 0.0)?)?.into());
    }
    Path::from_pieces(pieces)
}

/// The polygon is inside if its start is, and no leg touches the boundary.
fn check_legs(guide: &Guide, vertices: &[Vertex], boundary: &Boundary) -> Result<()> {
    let (points, count) = (guide.points, guide.points.len());
    if !boundary.contains(points[0]) {
        fail!(NoSolution, "leg 0, from points[0] to points[1], starts outside the boundary, but must be inside it");
    }
    for i in 0..vertices.len() - usize::from(!guide.closed) {
        let (from, to) = (vertices[i], vertices[(i + 1) % vertices.len()]);
        if !boundary.touches(from.point, to.point)? {
            continue;
        }
        // Legs in one line have been merged, and the caller knows them apart.
        let mut leg = from.index;
        while (leg + 1) % count != to.index && !boundary.touches(points[leg], points[(leg + 1) % count])? {
            leg = (leg + 1) % count;
        }
        let next = (leg + 1) % count;
        fail!(
            NoSolution,
            "leg {leg}, from points[{leg}] to points[{next}], touches or leaves the boundary, but must stay more than \
             {:.1e} inside it",
            boundary.leg_margin()
        );
    }
    Ok(())
}

/// The search for radii, with its lists kept from one corner to the next.
struct Search<'a> {
    boundary: &'a Boundary,
    obstacles: Vec<Obstacle>,
    /// The obstacles that may still decide the radius, each with its last clearance.
    blocking: Vec<(Obstacle, f64)>,
}

impl Search<'_> {
    /// The fillet of `radius`, or of the largest radius if that is 0, proved to clear the boundary.
    fn fillet(&mut self, corner: &Corner, radius: f64) -> Result<Fillet> {
        obstacle::gather(self.boundary, corner, &mut self.obstacles)?;
        let largest = corner.largest_radius()?;
        if radius == 0.0 {
            return self.largest_clear(corner, largest);
        }
        match corner.fillet(radius) {
            Ok(fillet) if self.is_clear(corner, &fillet)? => Ok(fillet),
            _ => {
                let fits = self.largest_clear(corner, largest.min(radius))?.radius;
                let limit = if fits == largest { "its halves of the legs" } else { "the boundary" };
                fail!(NoSolution, "its radius is {radius:?}, but the largest that fits {limit} is {fits:?}");
            }
        }
    }

    /// The proof. It leaves the obstacles that fail it in `blocking`.
    fn is_clear(&mut self, corner: &Corner, fillet: &Fillet) -> Result<bool> {
        let (outline, margin) = (Outline::new(corner, fillet), self.boundary.margin());
        self.blocking.clear();
        let clearances = self.obstacles.iter().map(|obstacle| (*obstacle, outline.clearance(obstacle)));
        self.blocking.try_extend(clearances.filter(|(_, clearance)| !(*clearance >= margin)))?;
        Ok(self.blocking.is_empty())
    }

    fn largest_clear(&mut self, corner: &Corner, mut radius: f64) -> Result<Fillet> {
        for _ in 0..MAX_SEARCHES {
            let fillet = corner.fillet(radius)?;
            if self.is_clear(corner, &fillet)? {
                return Ok(fillet);
            }
            radius = self.shrink(corner, &fillet).map_or_else(contact::out_of_range, Ok)?;
        }
        contact::out_of_range()
    }

    /// The radius below that of `blocked` at which the blocking obstacles are cleared by about twice the margin.
    fn shrink(&mut self, corner: &Corner, blocked: &Fillet) -> Option<f64> {
        let margin = self.boundary.margin();
        let shortfall = |blocking: &[(Obstacle, f64)]| {
            2.0 * margin - blocking.iter().map(|(_, clearance)| *clearance).fold(f64::INFINITY, f64::min)
        };
        // The depth of a fillet goes nearly as its radius to the power 2/3, so that is the unknown.
        let radius = |share: f64| blocked.radius * share * share.sqrt();
        let (mut before, mut best) = ((1.0, shortfall(&self.blocking)), None);
        let guess = (1.0 - before.1 / blocked.polygons[0][3].length()).max(0.1);
        let excess = |share: f64| {
            let Ok(fillet) = corner.fillet(radius(share.max(f64::EPSILON))) else { return (f64::NAN, f64::NAN) };
            let outline = Outline::new(corner, &fillet);
            self.blocking.iter_mut().for_each(|(obstacle, clearance)| *clearance = outline.clearance(obstacle));
            let value = shortfall(&self.blocking);
            if value > margin {
                self.blocking.retain(|(_, clearance)| *clearance < 2.0 * margin);
            } else {
                best = Some(fillet.radius);
            }
            let slope = (value - before.1) / (share - before.0);
            before = (share, value);
            (if value.abs() <= margin { 0.0 } else { value }, slope)
        };
        find_root(excess, (0.0, 1.0), guess, 0.0)?;
        best
    }
}
