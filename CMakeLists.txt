cmake_minimum_required(VERSION 3.25)
project(qmpc VERSION 0.1.0 LANGUAGES CXX)

option(QMPC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(QMPC_UNITY "Compile each folder as one unit" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_FLAGS_COVERAGE "-Og --coverage")
set(CMAKE_CXX_FLAGS_SANITIZE "-Og -fsanitize=address,undefined -fno-sanitize-recover=all")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/layer.cmake)

find_package(Boost 1.81 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(rapidcheck REQUIRED)
find_library(SODIUM_LIBRARY sodium REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)

qmpc_layer(spec)
qmpc_layer(impl qmpc_spec Boost::headers fmt::fmt ${SODIUM_LIBRARY})
qmpc_layer(adversaries qmpc_impl)
qmpc_layer(properties qmpc_adversaries nlohmann_json::nlohmann_json rapidcheck
           ${FLINT_LIBRARY} ${Z3_LIBRARY})
qmpc_layer(cli qmpc_properties CLI11::CLI11)

# The time of a run is spent in impl/ and adversaries/; the rest is built for a quick build.
target_compile_options(qmpc_properties PRIVATE $<$<CONFIG:Release>:-Og>)
target_compile_options(qmpc_cli PRIVATE -O0)
# GCC's budget for inlining is per unit, and a whole folder uses it up.
target_compile_options(qmpc_impl PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=150>)

add_executable(qmpc cli/main.cpp)
qmpc_strict(qmpc)
target_link_libraries(qmpc PRIVATE qmpc_cli mimalloc)

if(QMPC_TESTS)
  enable_testing()
  include(cmake/tests.cmake)
endif()
