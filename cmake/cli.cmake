# The program spiral-convert. It is linked statically, so that it runs wherever it is copied.
file(GLOB cli_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/cli/*.c")
add_executable(spiral-convert ${cli_sources})
target_link_libraries(spiral-convert PRIVATE spiral::static)
set_target_properties(spiral-convert PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
if(WIN32)
  target_link_libraries(spiral-convert PRIVATE shell32)
endif()
if(MSVC)
  target_compile_definitions(spiral-convert PRIVATE _CRT_SECURE_NO_WARNINGS)
  target_compile_options(spiral-convert PRIVATE /W3 /WX)
  # Rust's library is built for this runtime in every configuration.
  set_target_properties(spiral-convert PROPERTIES MSVC_RUNTIME_LIBRARY MultiThreadedDLL)
else()
  # With no build type it is optimised, as the library is.
  target_compile_options(spiral-convert PRIVATE -Wall -Wextra -pedantic -Werror $<$<CONFIG:>:-O2>)
endif()
