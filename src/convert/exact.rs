//! Conversions that change no point.
