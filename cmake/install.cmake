# The installed files and their archive. Each finds the others by a relative path, so the prefix can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Packagers may give these folders as absolute paths.
foreach(folder bin lib include)
  string(TOUPPER "CMAKE_INSTALL_${folder}DIR" variable)
  cmake_path(ABSOLUTE_PATH ${variable} BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" NORMALIZE OUTPUT_VARIABLE ${folder})
  cmake_path(RELATIVE_PATH ${folder} BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
endforeach()
install(TARGETS spiral-convert RUNTIME DESTINATION "${bin}")
if(NOT WIN32)
  set(bin "${lib}")
endif()

install(FILES "${include_dir}/spiral.h" "${include_dir}/spiral.hpp" DESTINATION "${include}")
install(PROGRAMS "${runtime_dir}/${runtime_file}" DESTINATION "${bin}")
install(FILES ${link_files} DESTINATION "${lib}")
if(NOT shared_file STREQUAL runtime_file)
  file(CREATE_LINK "${runtime_file}" "${PROJECT_BINARY_DIR}/${shared_file}" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/${shared_file}" DESTINATION "${lib}")
endif()
spiral_install_notices("${CMAKE_INSTALL_DOCDIR}")

cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}/${lib}/pkgconfig"
           OUTPUT_VARIABLE pc_to_prefix)
list(TRANSFORM system_libs PREPEND -l OUTPUT_VARIABLE system_flags)
list(JOIN system_flags " " system_flags)
configure_file("${CMAKE_CURRENT_LIST_DIR}/spiral.pc.in" spiral.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/spiral.pc" DESTINATION "${lib}/pkgconfig")

# The same targets as in the build folder, over the installed files.
set(include_dir "\${PACKAGE_PREFIX_DIR}/${include}")
set(library_dir "\${PACKAGE_PREFIX_DIR}/${lib}")
set(runtime_dir "\${PACKAGE_PREFIX_DIR}/${bin}")
set(package "${PROJECT_BINARY_DIR}/package")
configure_file("${CMAKE_CURRENT_LIST_DIR}/targets.cmake.in" "${package}/spiral-targets.cmake" @ONLY)
configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/spiral-config.cmake.in" "${package}/spiral-config.cmake"
                              INSTALL_DESTINATION "${lib}/cmake/spiral" NO_SET_AND_CHECK_MACRO)
# Nothing is ever removed from the interface, so any later release will do.
write_basic_package_version_file("${package}/spiral-config-version.cmake" COMPATIBILITY AnyNewerVersion)
install(DIRECTORY "${package}/" DESTINATION "${lib}/cmake/spiral")

set(CPACK_GENERATOR TGZ)
if(WIN32)
  set(CPACK_GENERATOR ZIP)
endif()
# The archive is named for what it holds, which may not be this machine's processor.
set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(rust_targets)
  list(TRANSFORM rust_targets REPLACE "-.*" "" OUTPUT_VARIABLE processor)
  list(JOIN processor "+" processor)
endif()
set(CPACK_SYSTEM_NAME "${CMAKE_SYSTEM_NAME}-${processor}")
include(CPack)
