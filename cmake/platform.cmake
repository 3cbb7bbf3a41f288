# What cargo calls the libraries on this platform, and what Rust's standard library needs from the system.
#   shared_file   the shared library as cargo writes it
#   runtime_file  the name under which programs load it
#   soname        the name that build.rs writes into it
#   import_file   what programs link instead of it, on Windows
#   static_file   the static library
#   system_libs   what `rustc --print native-static-libs` lists, less what every C compiler adds
set(soname "")
set(import_file "")
set(static_file libspiral.a)
set(static_options "")
if(WIN32)
  set(shared_file spiral.dll)
  set(runtime_file spiral.dll)
  set(system_libs kernel32 ntdll userenv ws2_32 dbghelp)
  if(MINGW)
    set(import_file libspiral.dll.a)
  else()
    set(import_file spiral.dll.lib)
    set(static_file spiral.lib)
  endif()
elseif(APPLE)
  set(shared_file libspiral.dylib)
  set(runtime_file libspiral.dylib)
  set(soname @rpath/libspiral.dylib)
  set(system_libs m)
else()
  set(shared_file libspiral.so)
  set(runtime_file libspiral.so.0)
  set(soname libspiral.so.0)
  set(system_libs util rt pthread m dl)
  # Or a plugin would export its copy, and could bind to another plugin's.
  set(static_options "LINKER:--exclude-libs=libspiral.a")
endif()
