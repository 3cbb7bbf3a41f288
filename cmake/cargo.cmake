# Runs cargo, copies its libraries into this build folder, and defines the targets over them.
if(NOT SPIRAL_CARGO)
  message(FATAL_ERROR "spiral is built by cargo, which was not found. Install Rust from https://rustup.rs, "
                      "or set SPIRAL_CARGO to cargo's path.")
endif()
include("${CMAKE_CURRENT_LIST_DIR}/target.cmake")

set(cargo_dir "${PROJECT_BINARY_DIR}/cargo")
if(NOT "$ENV{CARGO_TARGET_DIR}" STREQUAL "")
  get_filename_component(cargo_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${PROJECT_BINARY_DIR}")
endif()
set(selection --locked --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml")
# Make names its job server in MAKEFLAGS but keeps it from this command, which cargo would warn of.
set(environment --unset=MAKEFLAGS --unset=MFLAGS --unset=CARGO_BUILD_TARGET)
# With two installations of Rust, the rustc on PATH may not be this cargo's.
cmake_path(GET SPIRAL_CARGO PARENT_PATH cargo_folder)
find_program(spiral_rustc rustc PATHS "${cargo_folder}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE)
if(spiral_rustc AND NOT DEFINED ENV{RUSTC})
  list(APPEND environment "RUSTC=${spiral_rustc}")
endif()
set(built_dirs "")
foreach(target IN LISTS rust_targets)
  list(APPEND selection --target "${target}")
  list(APPEND built_dirs "${cargo_dir}/${target}/release")
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${target}_LINKER" linker_variable)
  string(TOUPPER "${linker_variable}" linker_variable)
  if(CMAKE_${language}_COMPILER AND NOT MSVC AND NOT DEFINED ENV{${linker_variable}})
    list(APPEND environment "${linker_variable}=${CMAKE_${language}_COMPILER}")
  endif()
endforeach()
if(NOT built_dirs)
  set(built_dirs "${cargo_dir}/release")
endif()
if(APPLE)
  # CMAKE_OSX_SYSROOT may be only the SDK's name, and CMake keeps its folder here.
  foreach(sdk "${_CMAKE_OSX_SYSROOT_PATH}" "${CMAKE_OSX_SYSROOT}")
    if(IS_ABSOLUTE "${sdk}")
      list(APPEND environment "SDKROOT=${sdk}")
    endif()
  endforeach()
  if(CMAKE_OSX_DEPLOYMENT_TARGET)
    list(APPEND environment "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
  endif()
endif()
set(arguments --release --lib ${selection} --target-dir "${cargo_dir}")

# The libraries of several architectures are joined first.
set(built_dir "${built_dirs}")
set(join "")
list(LENGTH built_dirs count)
if(count GREATER 1)
  find_program(SPIRAL_LIPO NAMES lipo llvm-lipo NO_CMAKE_FIND_ROOT_PATH DOC "The lipo that makes universal libraries")
  if(NOT SPIRAL_LIPO)
    message(FATAL_ERROR "spiral: a universal library needs lipo, which was not found. Set SPIRAL_LIPO to its path.")
  endif()
  set(built_dir "${PROJECT_BINARY_DIR}/universal")
  set(join COMMAND "${CMAKE_COMMAND}" -E make_directory "${built_dir}")
  foreach(file ${shared_file} ${static_file})
    list(TRANSFORM built_dirs APPEND "/${file}" OUTPUT_VARIABLE parts)
    list(APPEND join COMMAND "${SPIRAL_LIPO}" -create ${parts} -output "${built_dir}/${file}")
  endforeach()
endif()

set(include_dir "${PROJECT_SOURCE_DIR}/include")
set(library_dir "${PROJECT_BINARY_DIR}/lib")
set(runtime_dir "${library_dir}")
set(link_files ${static_file} ${import_file})
list(TRANSFORM link_files PREPEND "${built_dir}/" OUTPUT_VARIABLE built_link_files)
list(TRANSFORM link_files PREPEND "${library_dir}/")

# It always runs: only cargo knows what is out of date.
add_custom_target(spiral_cargo
  COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${SPIRAL_CARGO}" build ${arguments}
  ${join}
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${library_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built_dir}/${shared_file}" "${runtime_dir}/${runtime_file}"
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
