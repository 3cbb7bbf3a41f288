//! The units of length that files name.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Metre,
    Millimetre,
    Inch,
    Foot,
    SurveyFoot,
}

impl Unit {
    pub fn metres(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Millimetre => 1e-3,
            Self::Inch => 0.0254,
            Self::Foot => 0.3048,
            Self::SurveyFoot => 1200.0 / 3937.0,
        }
    }
}
