//! Points at prescribed arc lengths.

pub(crate) mod even;
pub(crate) mod methods;

use crate::curve::Curve;
use crate::error::Result;
use crate::math::vec2::Vec2;

/// Where a division goes. Each array has an item for every point, or is empty because it is not wanted.
pub(crate) struct Outputs<'a> {
    pub points: &'a mut [Vec2],
    pub parameters: &'a mut [f64],
}

/// The station at each parameter, which is clamped to the domain.
pub(crate) fn to_stations(curve: &Curve, parameters: &[f64], out: &mut [f64]) -> Result<()> {
    let Some((nurbs, _)) = curve.parametric()? else { return copy_clamped(curve, parameters, out) };
    nurbs.arc_length()?.stations(nurbs, parameters, out);
    Ok(())
}

/// The parameter at each station, which is clamped to the curve. The ends give the ends of the domain.
pub(crate) fn to_parameters(curve: &Curve, stations: &[f64], out: &mut [f64]) -> Result<()> {
    let Some((nurbs, _)) = curve.parametric()? else { return copy_clamped(curve, stations, out) };
    let (table, (first, last)) = (nurbs.arc_length()?, nurbs.parameter_range());
    table.sample(nurbs, stations, 0.0, &mut [], out);
    for (&station, out) in stations.iter().zip(out) {
        let inner = if station < table.length() { *out } else { last };
        *out = if station > 0.0 { inner } else { first };
    }
    Ok(())
}

fn copy_clamped(curve: &Curve, stations: &[f64], out: &mut [f64]) -> Result<()> {
    let length = curve.length()?;
    stations.iter().zip(out).for_each(|(station, out)| *out = station.clamp(0.0, length));
    Ok(())
}
