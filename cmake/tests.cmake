find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_files CONFIGURE_DEPENDS properties/tests/*.cpp cli/tests/*.cpp)
add_executable(qmpc_tests ${test_files})
qmpc_strict(qmpc_tests)
qmpc_compile_by_folder(qmpc_tests ${test_files})
target_compile_options(qmpc_tests PRIVATE -O0)
target_compile_definitions(qmpc_tests PRIVATE QMPC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                              QMPC_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(qmpc_tests PRIVATE qmpc_cli GTest::gtest_main)
gtest_discover_tests(qmpc_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
