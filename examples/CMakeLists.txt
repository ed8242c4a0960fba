# A project of its own, as a user's would be. It takes an installed qmpc, or with
# -DQMPC_GIT_URL=... fetches and builds one.
cmake_minimum_required(VERSION 3.25)
project(qmpc_examples LANGUAGES CXX)

if(QMPC_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(qmpc GIT_REPOSITORY ${QMPC_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(qmpc)
else()
  find_package(qmpc REQUIRED COMPONENTS test)
endif()

foreach(example own_adversary own_protocol)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE qmpc::qmpc)
endforeach()

enable_testing()
include(GoogleTest)
foreach(example bracha vss_sum binary_agreement)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE qmpc::test)
  gtest_discover_tests(${example})
endforeach()
