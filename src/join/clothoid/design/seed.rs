//! More clothoids than the points need, found by halving those that miss them. The search then takes most away.

use super::element::{Element, Form};
use super::unrolled::{Fitter, Unrolled};
use crate::error::Result;
use crate::memory::{self, Grow};

/// An element that is shorter than this share of the spacing of the points is not halved.
const FINEST: f64 = 0.6;

/// One clothoid over all the points.
pub(super) fn whole(unrolled: &Unrolled) -> Result<Vec<Element>> {
    let [start, end] = unrolled.ends;
    memory::copied(&[Element {
        start,
        curvatures: [0.0; 2],
        length: end.point.x - start.point.x,
        form: Form::Clothoid,
    }])
}

/// Fits the elements, and halves each that has a point beyond `limit`. With `by_noise`, also each whose points scatter
/// more than their noise explains. Gives `None` past `most` elements.
pub(super) fn refine(
    fitter: &mut Fitter,
    mut elements: Vec<Element>,
    limit: f64,
    by_noise: bool,
    most: usize,
) -> Result<Option<Vec<Element>>> {
    let (unrolled, reach) = (fitter.unrolled, fitter.unrolled.reach(&elements, [true; 2]));
    let variance = unrolled.survey.noise.filter(|_| by_noise).map_or(f64::INFINITY, |noise| noise * noise);
    while elements.len() <= most {
        // The first fit may start far away, and the second takes out the rounding of that.
        fitter.fit(&mut elements, reach)?;
        if !fitter.fit(&mut elements, reach)?.is_finite() {
            return Ok(None);
        }
        let mut finer = memory::with_capacity(elements.len() + 16)?;
        for (element, points) in elements.iter().zip(unrolled.points_on(&elements, reach)) {
            let (count, spacing) = (points.len() as f64, unrolled.spacing(&points));
            let scatter = unrolled.scatter(element, points);
            // The mean of a sum of that many squares, plus twice its standard deviation.
            let misses = scatter.largest > limit || scatter.squares > variance * (count + 2.0 * (2.0 * count).sqrt());
            if misses && element.length > FINEST * spacing {
                let (free, middle) =
                    (Element { form: Form::Clothoid, ..*element }, element.from() + 0.5 * element.length);
                finer.try_append(&[free.between(free.from(), middle), free.between(middle, free.to())])?;
            } else {
                finer.try_push(*element)?;
            }
        }
        if finer.len() == elements.len() {
            return Ok(Some(elements));
        }
        elements = finer;
    }
    Ok(None)
}
