find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
include(GoogleTest)

qmpc_layer(fuzzing FOLDERS properties/fuzzing QUICK LINKS qmpc_runs)

set(folders impl adversaries runs properties library cli)
list(TRANSFORM folders APPEND /*_test.cpp)
file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folders})
add_executable(qmpc_tests ${test_files})
qmpc_strict(qmpc_tests)
qmpc_link_optimised_first(qmpc_tests)
qmpc_compile_by_folder(qmpc_tests ${test_files})
target_compile_options(qmpc_tests PRIVATE -O0)
target_compile_definitions(qmpc_tests PRIVATE QMPC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                              QMPC_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(qmpc_tests PRIVATE qmpc_cli qmpc_fuzzing qmpc_harness qmpc::qmpc qmpc_allocator
                                         GTest::gtest_main)
gtest_discover_tests(qmpc_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)

# The controls of check_includes.cmake: it refuses each of these includes, and says why.
function(qmpc_refuses name file included why)
  file(WRITE ${PROJECT_BINARY_DIR}/refused/${name}/${file} "#include \"${included}\"\n")
  add_test(NAME Includes.${name} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/refused/${name}
           COMMAND ${CMAKE_COMMAND} -DFILES=${file} -P ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake)
  set_tests_properties(Includes.${name} PROPERTIES PASS_REGULAR_EXPRESSION "CMake Error.*${why}")
endfunction()
qmpc_refuses(Block impl/blocks/sync/a.cpp impl/extensions/design.hpp "extension:")
qmpc_refuses(Paper impl/paper/a.hpp impl/extensions/linear/crew.hpp "extension:")
qmpc_refuses(Evidence properties/paper/mpc/a.cpp impl/extensions/setup.hpp "extension:")
qmpc_refuses(Cycle impl/blocks/a.hpp impl/paper/plan.hpp "above")
qmpc_refuses(Simulator impl/paper/a.hpp impl/runtime/simulator/meter.hpp "simulator:")

# What only the real program can show.
add_test(NAME Process.Limits COMMAND ${PROJECT_SOURCE_DIR}/cli/tests/limits.sh $<TARGET_FILE:qmpc>)
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  set_tests_properties(Process.Limits PROPERTIES DISABLED ON)  # Its shadow memory is over any cap.
endif()
if(QMPC_MPI AND MPI_FOUND)
  add_test(NAME Process.Mpi COMMAND ${PROJECT_SOURCE_DIR}/cli/tests/mpi.sh $<TARGET_FILE:qmpc>)
  set_tests_properties(Process.Mpi PROPERTIES RUN_SERIAL ON)
endif()

# It builds a faulty program by the commands of build/.
find_package(Python3 3.11)
if(Python3_FOUND AND QMPC_UNITY AND CMAKE_GENERATOR STREQUAL "Ninja"
   AND PROJECT_BINARY_DIR STREQUAL "${PROJECT_SOURCE_DIR}/build")
  add_test(NAME Audit.ExtensionFault
           COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/coverage/extension_fault.py)
  set_tests_properties(Audit.ExtensionFault PROPERTIES COST 100)
endif()

file(GLOB bench_files CONFIGURE_DEPENDS cli/bench/*.cpp)
add_executable(qmpc_bench EXCLUDE_FROM_ALL ${bench_files})
qmpc_strict(qmpc_bench)
qmpc_link_optimised_first(qmpc_bench)
target_link_libraries(qmpc_bench PRIVATE qmpc_properties qmpc_allocator benchmark::benchmark_main)

add_executable(qmpc_fuzz EXCLUDE_FROM_ALL properties/fuzzing/decoders_main.cpp)
qmpc_strict(qmpc_fuzz)
target_link_libraries(qmpc_fuzz PRIVATE qmpc_fuzzing -fsanitize=fuzzer)

add_executable(qmpc_attacks EXCLUDE_FROM_ALL properties/fuzzing/attacks_main.cpp)
add_executable(qmpc_hunt EXCLUDE_FROM_ALL properties/fuzzing/hunt_main.cpp)
foreach(target qmpc_attacks qmpc_hunt)
  qmpc_strict(${target})
  qmpc_link_optimised_first(${target})
  target_link_libraries(${target} PRIVATE qmpc_engine qmpc_allocator)
endforeach()
target_link_options(qmpc_hunt PRIVATE -fsanitize=fuzzer)
# Only the protocols' coverage guides the hunt.
target_compile_options(qmpc_impl PRIVATE $<$<CONFIG:Hunt>:-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp>)

# For the warnings and the lint. `./check package` builds them as a user would.
add_library(qmpc_examples OBJECT examples/own_adversary.cpp examples/own_protocol.cpp)
qmpc_strict(qmpc_examples)
target_compile_options(qmpc_examples PRIVATE -O0)
target_link_libraries(qmpc_examples PRIVATE qmpc::qmpc)

# These use qmpc::test through the headers that are installed.
foreach(example bracha vss_sum binary_agreement)
  add_executable(${example} examples/${example}.cpp)
  qmpc_strict(${example})
  target_compile_options(${example} PRIVATE -O0)
  target_link_libraries(${example} PRIVATE qmpc::test)
  gtest_discover_tests(${example} DISCOVERY_MODE PRE_TEST TEST_PREFIX Example.)
endforeach()

add_test(NAME Example.Options COMMAND ${PROJECT_SOURCE_DIR}/library/tests/options.sh ${PROJECT_BINARY_DIR})
add_test(NAME Example.Mistakes COMMAND ${PROJECT_SOURCE_DIR}/library/tests/mistakes.sh ${CMAKE_CXX_COMPILER} ${staged})

# The examples as releases 0.1.0 and 0.2.0 had them, which was alike.
foreach(example own_adversary own_protocol)
  add_executable(released_${example} library/tests/release-0.1.0/${example}.cpp)
  target_compile_options(released_${example} PRIVATE -O0)
  target_link_libraries(released_${example} PRIVATE qmpc::qmpc)
  add_test(NAME Release.${example} COMMAND released_${example})
endforeach()
