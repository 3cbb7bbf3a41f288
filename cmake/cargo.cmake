# Runs cargo, copies its libraries into this build folder, and defines the targets over them.
if(NOT SPIRAL_CARGO)
  message(FATAL_ERROR "spiral is built by cargo, which was not found. Install Rust from https://rustup.rs, "
                      "or set SPIRAL_CARGO to cargo's path.")
endif()
if((CMAKE_CROSSCOMPILING OR MINGW) AND NOT SPIRAL_RUST_TARGET)
  message(FATAL_ERROR "Set SPIRAL_RUST_TARGET to Rust's name of the platform that you build for, such as "
                      "aarch64-unknown-linux-gnu or x86_64-pc-windows-gnu, and run `rustup target add` with it.")
endif()

set(cargo_dir "${PROJECT_BINARY_DIR}/cargo")
if(NOT "$ENV{CARGO_TARGET_DIR}" STREQUAL "")
  get_filename_component(cargo_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${PROJECT_BINARY_DIR}")
endif()
set(arguments --release --lib --locked --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --target-dir "${cargo_dir}")
# Make names its job server in MAKEFLAGS but keeps it from this command, which cargo would warn of.
set(environment --unset=MAKEFLAGS --unset=MFLAGS --unset=CARGO_BUILD_TARGET)
# With two installations of Rust, the rustc on PATH may not be this cargo's.
cmake_path(GET SPIRAL_CARGO PARENT_PATH cargo_folder)
find_program(spiral_rustc rustc PATHS "${cargo_folder}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE)
if(spiral_rustc AND NOT DEFINED ENV{RUSTC})
  list(APPEND environment "RUSTC=${spiral_rustc}")
endif()
if(SPIRAL_RUST_TARGET)
  list(APPEND arguments --target "${SPIRAL_RUST_TARGET}")
  string(APPEND cargo_dir "/${SPIRAL_RUST_TARGET}")
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${SPIRAL_RUST_TARGET}_LINKER" linker_variable)
  string(TOUPPER "${linker_variable}" linker_variable)
  # A parent project may have enabled only C++.
  set(compilers ${CMAKE_C_COMPILER} ${CMAKE_CXX_COMPILER})
  if(compilers AND NOT MSVC AND NOT DEFINED ENV{${linker_variable}})
    list(GET compilers 0 linker)
    list(APPEND environment "${linker_variable}=${linker}")
  endif()
endif()

set(include_dir "${PROJECT_SOURCE_DIR}/include")
set(library_dir "${PROJECT_BINARY_DIR}/lib")
set(runtime_dir "${library_dir}")
set(link_files ${static_file} ${import_file})
list(TRANSFORM link_files PREPEND "${cargo_dir}/release/" OUTPUT_VARIABLE built_link_files)
list(TRANSFORM link_files PREPEND "${library_dir}/")

# It always runs: only cargo knows what is out of date.
add_custom_target(spiral_cargo
  COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${SPIRAL_CARGO}" build ${arguments}
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${library_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_dir}/release/${shared_file}" "${runtime_dir}/${runtime_file}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${built_link_files} "${library_dir}"
  BYPRODUCTS "${runtime_dir}/${runtime_file}" ${link_files}
  COMMENT "Building spiral with cargo"
  USES_TERMINAL VERBATIM)
set_target_properties(spiral_cargo PROPERTIES EXCLUDE_FROM_ALL "$<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>")

configure_file("${CMAKE_CURRENT_LIST_DIR}/targets.cmake.in" targets.cmake @ONLY)
include("${PROJECT_BINARY_DIR}/targets.cmake")
set_target_properties(spiral::spiral spiral::static PROPERTIES IMPORTED_GLOBAL TRUE)
add_dependencies(spiral::spiral spiral_cargo)
add_dependencies(spiral::static spiral_cargo)
