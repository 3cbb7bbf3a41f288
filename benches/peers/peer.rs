//! Shared libraries loaded for measuring: the C++ peers, built in cargo's build folder, and our own.

use std::ffi::{CString, OsStr};
use std::path::Path;

use crate::common::c_build::{compiler, project_path, scratch_dir};

/// The address of its handle.
pub struct Library(usize);

impl Library {
    pub fn open(path: &Path) -> Self {
        Self::try_open(path).unwrap_or_else(|| panic!("cannot load {}", path.display()))
    }

    pub fn try_open(path: &Path) -> Option<Self> {
        let name = CString::new(path.to_str().unwrap()).unwrap();
        // SAFETY: the name is a C string, and the library is one that this run has built, or a peer from the system.
        let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW) };
        (!handle.is_null()).then(|| Self(handle.expose_provenance()))
    }

    /// Compiles `benches/peers/<name>.cpp` with further compiler arguments, and loads it.
    pub fn build(name: &str, arguments: &[impl AsRef<OsStr>]) -> Result<Self, String> {
        let library = scratch_dir("peers").join(format!("{name}.so"));
        let mut command = compiler("c++17");
        command.args(["-O3", "-DNDEBUG", "-shared"]).arg(project_path(&format!("benches/peers/{name}.cpp")));
        let output = command.args(arguments).arg("-o").arg(&library).output().map_err(|error| error.to_string())?;
        if output.status.success() {
            Ok(Self::open(&library))
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into())
        }
    }

    /// # Safety
    /// `F` is the function's type.
    pub unsafe fn function<F: Copy>(&self, name: &str) -> F {
        let symbol = CString::new(name).unwrap();
        // SAFETY: the library is never closed, and the caller vouches for the type.
        unsafe {
            let address = libc::dlsym(std::ptr::with_exposed_provenance_mut(self.0), symbol.as_ptr());
            assert!(!address.is_null(), "no function {name}");
            std::mem::transmute_copy(&address)
        }
    }
}
