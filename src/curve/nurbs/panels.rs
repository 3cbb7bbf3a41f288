//! A NURBS as polynomials in its station, with proved errors.

use super::Nurbs;
use crate::curve::Shape;
use crate::error::{Result, fail};
use crate::math::panels::{Panel, Panels, check_panel_count};
use crate::math::sum::Sum;
use crate::math::trace::{Part, trace};
use crate::memory::Grow;

pub(super) fn by_station(nurbs: &Nurbs) -> Result<Panels> {
    let (mut stretches, length) = (nurbs.stretches()?, nurbs.length()?);
    let (mut list, mut station, mut slivers) = (Vec::new(), Sum::default(), 0.0);
    // The stretch of the latest panel that has a width.
    let mut latest = None;
    let sliver = stretches.sliver();
    trace(&mut stretches, 0.0, sliver, &mut |part| {
        let mut panel = match part.found {
            Some((found, lane)) => found.panel(lane, part.series),
            None => {
                slivers += part.series.most_length();
                chord(&part)?
            }
        };
        let (from, behind) = (station.value(), -panel.from);
        station.add(panel.to + behind);
        (panel.from, panel.centre, panel.to) = (from, from + behind, station.value());
        if panel.to > panel.from {
            check_panel_count(list.len() + 1)?;
            panel.terms[0] = [part.series.point.x, part.series.point.y];
            panel.after_joint = latest.replace(part.interval.stretch) != Some(part.interval.stretch);
            list.try_push(panel)?;
        }
        Ok(())
    })?;

    // The panels end at the curve's own length, which may differ from their total by its accuracy.
    list.truncate(list.partition_point(|panel| panel.from < length));
    match list.last_mut() {
        Some(last) => last.to = length,
        None => list.try_push(Panel::from_tangent((0.0, length), 0.0, 0.0, &[], 0.0))?,
    }
    let station_error = stretches.station_error(length, station.value(), slivers);
    Ok(Panels { origin: stretches.start, list, position_error: station_error + stretches.moved, station_error })
}

/// The singular panel that stands in for a sliver, about station 0.
fn chord(part: &Part) -> Result<Panel> {
    if !part.series.most_length().is_finite() {
        fail!(Tolerance, "the curve changes too abruptly for doubles to follow it by station");
    }
    let (velocity, half) = (part.series.velocity[0], part.series.velocity[0].length());
    Ok(Panel::from_tangent((-half, half), 0.0, half, &[velocity / half], f64::INFINITY))
}
