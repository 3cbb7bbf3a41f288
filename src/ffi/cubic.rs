//! Cubic Bézier spirals and the guided spline.
