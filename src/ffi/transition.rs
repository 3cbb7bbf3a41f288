//! Railway transitions.
