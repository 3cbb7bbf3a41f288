# Appended to each CMakeLists.txt of the manual: the other ways to use the same two targets.
add_executable(app_static main.c)
target_link_libraries(app_static PRIVATE spiral::static)

enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
add_executable(app_cpp main.cpp)
target_link_libraries(app_cpp PRIVATE spiral::spiral)

add_library(plugin MODULE plugin.cpp)
target_link_libraries(plugin PRIVATE spiral::static)
add_executable(plugin_host plugin_host.cpp)
target_include_directories(plugin_host PRIVATE $<TARGET_PROPERTY:spiral::spiral,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(plugin_host PRIVATE ${CMAKE_DL_LIBS})
