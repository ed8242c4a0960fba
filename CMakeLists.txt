cmake_minimum_required(VERSION 3.25)
project(qmpc VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "A checked implementation of Secure Multi-Party Computation in Large Networks")

option(QMPC_COMMAND "Build the qmpc command, and not only the library" ${PROJECT_IS_TOP_LEVEL})
option(QMPC_TESTS "Build the tests and benchmarks, which need the command" ${PROJECT_IS_TOP_LEVEL})
option(QMPC_MPI "Let the command use MPI, if it is found" ON)
option(QMPC_UNITY "Compile each folder as one unit" ON)

include(cmake/flags.cmake)
include(cmake/layer.cmake)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(cereal REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_library(SODIUM_LIBRARY sodium REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_path(FLINT_INCLUDE flint/nmod.h)
if(NOT FLINT_INCLUDE)
  message(FATAL_ERROR "qmpc needs FLINT 2.9 or later, and found no flint/nmod.h")
endif()

qmpc_layer(spec FOLDERS spec)
qmpc_layer(impl FOLDERS impl
           LINKS qmpc_spec Boost::headers cereal::cereal fmt::fmt ${SODIUM_LIBRARY})
qmpc_layer(adversaries FOLDERS adversaries LINKS qmpc_impl)
qmpc_layer(runs FOLDERS runs QUICK
           LINKS qmpc_adversaries nlohmann_json::nlohmann_json Threads::Threads ${FLINT_LIBRARY})
# The library needs the comparison of views, so that is free of RapidCheck and Z3.
qmpc_layer(views FOLDERS properties/views LINKS qmpc_runs)
target_compile_definitions(qmpc_runs PUBLIC QMPC_VERSION="${PROJECT_VERSION}")
qmpc_layer(library FOLDERS library QUICK SHARED LINKS qmpc_views)
add_library(qmpc::qmpc ALIAS qmpc_library)
# GCC's budget for inlining is per unit, and a whole folder uses it up.
target_compile_options(qmpc_impl PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=150>)

if(QMPC_COMMAND)
  include(cmake/command.cmake)
endif()
if(QMPC_COMMAND AND QMPC_TESTS)
  enable_testing()
  include(cmake/tests.cmake)
endif()
include(cmake/install.cmake)
