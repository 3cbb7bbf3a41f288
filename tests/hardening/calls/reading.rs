//! The calls that take arbitrary bytes from a file to STEP, each with the checks of its entry.

use spiral::*;

use super::{Finding, Session, Stop};

/// Real files need a fraction of this, and it ends the conversion of an absurd one early.
const MEMORY_CAP: isize = 8 << 20;

/// What came of reading a file.
#[derive(Debug, Default)]
pub struct Reading {
    /// The status and the message of each call that was refused.
    pub refusals: Vec<(SpiralStatus, String)>,
    /// The curves that got as far as STEP.
    pub written: usize,
}

struct Reader<'a> {
    session: Session<'a>,
    lines: Vec<String>,
    reading: Reading,
}

/// Reads the bytes with these flags, and makes all that can be made of each alignment with each of its profiles.
pub fn run_reading(bytes: &[u8], flags: u32, announce: &dyn Fn(&str)) -> Result<Reading, Finding> {
    let mut reader =
        Reader { session: Session::new(MEMORY_CAP, announce), lines: Vec::new(), reading: Reading::default() };
    reader.session.file = bytes;
    let outcome = reader.document(flags);
    let (script, leaked) = (reader.lines.join("; "), reader.session.leaked());
    match outcome {
        Err(fault) => Err(Finding { script, fault }),
        Ok(()) if leaked != 0 => Err(Finding { script, fault: format!("it leaks {leaked} bytes") }),
        Ok(()) => Ok(reader.reading),
    }
}

impl Reader<'_> {
    /// Gives the name of the call's result, unless it was refused.
    fn call(&mut self, line: String) -> Result<Option<String>, String> {
        let stop = self.session.perform_line(&line).stop;
        self.lines.push(line);
        match stop {
            Some(Stop::Fault(fault)) => return Err(fault),
            Some(Stop::Refused(status, message)) => self.reading.refusals.push((status, message)),
            _ => return Ok(Some(format!("#{}", self.lines.len()))),
        }
        Ok(None)
    }

    fn document(&mut self, flags: u32) -> Result<(), String> {
        let Some(name) = self.call(format!("spiral_document_read file=given options.flags={flags}"))? else {
            return match &self.reading.refusals[0] {
                (SPIRAL_ERROR_FORMAT | SPIRAL_ERROR_OUT_OF_MEMORY, _) => Ok(()),
                (status, message) => Err(format!("a fault of the file has the status {status}: {message}")),
            };
        };
        self.call(format!("spiral_document_crs document={name}"))?;
        let (document, mut count) = (self.session.handle(&name).unwrap().pointer(), 0);
        invoke!(self.session, spiral_document_count(document, &raw mut count)).map_err(|stop| format!("{stop:?}"))?;
        for index in 0..count {
            let mut profiles = 0;
            invoke!(self.session, spiral_document_profile_count(document, index, &raw mut profiles))
                .map_err(|stop| format!("{stop:?}"))?;
            for profile in 0..profiles.max(1) {
                let arguments = format!("document={name} index={index} profile={profile}");
                self.call(format!("spiral_document_profile_name {arguments}"))?;
                if let Some(alignment) = self.call(format!("spiral_document_alignment {arguments}"))? {
                    self.alignment(&alignment)?;
                }
            }
        }
        Ok(())
    }

    fn alignment(&mut self, name: &str) -> Result<(), String> {
        for question in ["frames", "sections", "stations_to_labels", "label_to_stations"] {
            self.call(format!("spiral_alignment_{question} alignment={name}"))?;
        }
        for conversion in ["to_nurbs", "offset_to_nurbs"] {
            let line = format!("spiral_alignment_{conversion} alignment={name} options.position_tolerance=1e-3");
            if let Some(curve) = self.call(line)? {
                let written = self.call(format!("spiral_curves3_to_step curves[0]={curve}"))?;
                self.reading.written += usize::from(written.is_some());
                self.call(format!("spiral_curve3_free curve={curve}"))?;
            }
        }
        self.call(format!("spiral_alignment_free alignment={name}")).map(drop)
    }
}
