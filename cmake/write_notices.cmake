# Run as a script after the build: writes OUTPUT, with the licence files of every crate that is linked into the library.
# CARGO is the program, BUILD the arguments with which it built, and TREE those that name the manifest and the platform.
cmake_minimum_required(VERSION 3.21...3.25)

execute_process(COMMAND "${CARGO}" tree ${TREE} --edges normal,no-proc-macro --prefix none --format "{p} {l}" --color never
                OUTPUT_VARIABLE tree COMMAND_ERROR_IS_FATAL ANY)
# All is built, so this only lists where each crate's sources are.
execute_process(COMMAND "${CARGO}" build ${BUILD} --quiet --message-format json
                OUTPUT_VARIABLE built COMMAND_ERROR_IS_FATAL ANY)

set(text "The spiral library contains the following software, each under its own licence.\n")
string(REGEX MATCHALL "\n[^ \n]+ v[^ \n]+ [^\n*]*" crates "${tree}")
list(TRANSFORM crates REPLACE "^\n| \\($" "")
list(FILTER crates EXCLUDE REGEX "^spiral ")
list(REMOVE_DUPLICATES crates)
list(SORT crates)
foreach(crate IN LISTS crates)
  string(REGEX MATCH "^([^ ]+) v([^ ]+)" name "${crate}")
  string(REPLACE "+" "\\+" id "#${CMAKE_MATCH_1}@${CMAKE_MATCH_2}")
  string(REGEX MATCH "{[^\n]*\"compiler-artifact\"[^\n]*${id}\"[^\n]*" artifact "${built}")
  string(JSON manifest GET "${artifact}" manifest_path)
  file(TO_CMAKE_PATH "${manifest}" manifest)
  cmake_path(GET manifest PARENT_PATH folder)
  file(GLOB files LIST_DIRECTORIES false "${folder}/LICEN[CS]E*" "${folder}/COPYING*" "${folder}/COPYRIGHT*"
       "${folder}/NOTICE*" "${folder}/UNLICENSE*")
  if(NOT files)
    message(FATAL_ERROR "The crate ${crate} has no licence file in ${folder}.")
  endif()
  foreach(file IN LISTS files)
    cmake_path(GET file FILENAME name)
    file(READ "${file}" licence)
    string(APPEND text "\n======== ${crate}: ${name}\n\n${licence}")
  endforeach()
endforeach()

string(APPEND text "\n======== Rust's standard library: MIT OR Apache-2.0\n\n"
       "Copyright (c) The Rust Project Contributors. Both licences are given above.\n")
file(WRITE "${OUTPUT}" "${text}")
