# The programs that run on each cross-compiled platform, built against the installed package.
cmake_minimum_required(VERSION 3.21)
project(platform_tests C)
find_package(spiral REQUIRED)

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -pedantic -Werror)
include_directories($<TARGET_PROPERTY:spiral::spiral,INTERFACE_INCLUDE_DIRECTORIES>)
set(examples "${PROJECT_SOURCE_DIR}/../../examples_c")

file(GLOB harness_sources "${examples}/harness/*.c")
add_library(harness_objects OBJECT ${harness_sources})
add_executable(harness $<TARGET_OBJECTS:harness_objects>)
target_link_libraries(harness spiral::spiral m)
add_executable(harness_static $<TARGET_OBJECTS:harness_objects>)
target_link_libraries(harness_static spiral::static)

foreach(program agreement float_state)
  add_executable(${program} ${program}.c)
  target_link_libraries(${program} spiral::spiral m)
endforeach()

add_executable(reload "${examples}/hosts/reload.c")
target_link_libraries(reload ${CMAKE_DL_LIBS})

if(WIN32)
  add_library(bcryptprimitives SHARED bcryptprimitives.c)
  set_target_properties(bcryptprimitives PROPERTIES PREFIX "")
endif()
