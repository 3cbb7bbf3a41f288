//! Points at prescribed arc lengths.
