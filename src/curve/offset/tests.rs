//! The errors that panels claim, against frames that come from the curves' own formulas.

use super::parallel;
use crate::curve::Curve;
use crate::curve::nurbs::Nurbs;
use crate::curve::spiral::transition::Easing;
use crate::math::frame::Pose;
use crate::math::vec2::Vec2;

fn assert_claims_hold(curve: &Curve, point_at: impl Fn(f64) -> Vec2) {
    let (panels, length) = (curve.as_piece().unwrap().panels().unwrap(), curve.length().unwrap());
    assert!(panels.position_error < 1e-11 * length && panels.length() == length, "{:e}", panels.position_error);
    assert!(panels.list[0].from == 0.0 && panels.list.windows(2).all(|pair| pair[0].to == pair[1].from));
    for panel in panels.list.iter().step_by(panels.list.len().div_ceil(40)) {
        for share in [0.001, 0.3, 0.999] {
            let station = panel.from + share * (panel.to - panel.from);
            let ([point, _, half_bend], frame) = (panel.taylor(station), curve.frame(station).unwrap());
            let miss = (panels.origin + point - point_at(station)).length();
            assert!(miss <= panels.position_error, "{:?} misses by {miss:e}", curve.kind());
            // The frame's station is as uncertain as the point.
            let change = frame.rate.abs() + frame.curvature * frame.curvature;
            let rounding = 1e-14 * (panel.per_half + frame.curvature.abs()) + change * 1e-14 * length;
            let error = (half_bend * 2.0 - frame.derivatives()[2]).length();
            assert!(
                error <= panel.bend_error + rounding || change * 1e-14 * length > panel.per_half,
                "{error:e} {panel:?}"
            );
        }
    }
}

#[test]
fn panels_of_nurbs_transitions_and_offsets_keep_their_errors() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..54 {
        let count = [3, 4, 4, 6, 10, 26][case / 3 % 6];
        let mut points: Vec<_> = (0..count).map(|_| Vec2::new(random.f64(), random.f64())).collect();
        if case % 7 == 0 && count > 3 {
            points[1] = points[0];
        }
        let weights: Vec<_> = (0..count).map(|_| libm::exp(4.0 * random.f64())).collect();
        let base: Curve = match case % 3 {
            0 => Nurbs::bezier(&points, None).unwrap().into(),
            1 => Nurbs::bezier(&points, Some(&weights)).unwrap().into(),
            _ => {
                let easing =
                    [Easing::Clothoid, Easing::Bloss, Easing::Cosine, Easing::Sine, Easing::Viennese][case % 5];
                let shift = if easing == Easing::Viennese { 0.1 } else { 0.0 };
                easing.curve(Pose::default(), -random.f64(), 5.0 * random.f64(), 1.0, shift).unwrap()
            }
        };
        assert_claims_hold(&base, |station| base.frame(station).unwrap().point);
        let distances = [1.0, 0.1, 0.01, 1e-4].into_iter().flat_map(|size| [size, -size]);
        let offsets = distances.filter_map(|distance| Some((distance, parallel(&base, distance).ok()?)));
        for (distance, curve) in offsets.take(2) {
            assert_claims_hold(&curve, |station| {
                // Outside a tight bend the base's station is too coarse, so the point slides the rest of the way.
                let crate::curve::Definition::Offset(offset) = curve.definition() else { panic!("no offset") };
                let near = offset.locate(station).1;
                let [start, frame] = [0.0, near].map(|station| base.frame(station).unwrap());
                let slide = station - (near - distance * (frame.heading - start.heading));
                frame.point + Vec2::new(slide, distance).turned(Vec2::from_angle(frame.heading))
            });
        }
    }
}
