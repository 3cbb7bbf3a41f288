# Gathers the licences of what is linked into the library when it is built, and installs them in `folder`.
function(spiral_install_notices folder)
  set(notices "${PROJECT_BINARY_DIR}/THIRD-PARTY-NOTICES.txt")
  add_custom_target(spiral_notices ALL
    COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${CMAKE_COMMAND}" "-DCARGO=${SPIRAL_CARGO}" "-DBUILD=${arguments}"
            "-DTREE=${selection}" "-DOUTPUT=${notices}" -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_notices.cmake"
    BYPRODUCTS "${notices}" VERBATIM)
  add_dependencies(spiral_notices spiral_cargo)
  # Rust lists what its standard library holds in turn, where it is installed with its documents.
  execute_process(COMMAND "${spiral_rustc}" --print sysroot OUTPUT_VARIABLE sysroot OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  install(FILES "${sysroot}/share/doc/rust/COPYRIGHT-library.html" DESTINATION "${folder}"
          RENAME RUST-NOTICES.html OPTIONAL)
  file(GLOB licences "${PROJECT_SOURCE_DIR}/LICENSE*")
  install(FILES "${notices}" ${licences} DESTINATION "${folder}")
endfunction()
