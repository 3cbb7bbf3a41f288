# Builds the library with cargo, as spiral::spiral (shared) and spiral::static, and the program spiral-convert.
# See docs/integration.md.
cmake_minimum_required(VERSION 3.21...3.25)

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
  project(spiral VERSION ${version} DESCRIPTION "Fair planar curves, and NURBS with proved errors" LANGUAGES C)
else()
  # A version or a language would leak into the parent project.
  project(spiral LANGUAGES NONE)
endif()

find_program(SPIRAL_CARGO cargo PATHS ENV CARGO_HOME "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo" PATH_SUFFIXES bin
             NO_CMAKE_FIND_ROOT_PATH DOC "The cargo that builds spiral")
set(SPIRAL_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's name of the platform; empty to derive it")

include("${CMAKE_CURRENT_LIST_DIR}/cmake/platform.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/cmake/cargo.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/cmake/notices.cmake")
if(PROJECT_IS_TOP_LEVEL AND SKBUILD)
  include("${CMAKE_CURRENT_LIST_DIR}/cmake/wheel.cmake")
elseif(PROJECT_IS_TOP_LEVEL)
  include("${CMAKE_CURRENT_LIST_DIR}/cmake/cli.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/cmake/install.cmake")
endif()
