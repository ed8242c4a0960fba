# qmpc::test, with which users check protocols of their own.
qmpc_layer(harness FOLDERS library/harness QUICK
           LINKS qmpc_common qmpc_views CLI11::CLI11 rapidcheck GTest::gtest)

# Its two headers are made of the real ones, which go under qmpc/detail/. Nothing is installed that
# is not listed here.
set(public library/harness/protocol.hpp library/harness/test.hpp)
set(detail spec/circuit spec/error spec/vocabulary impl/runtime/thresholds impl/runtime/circuits/gates
    impl/runtime/simulator/cost impl/blocks/messages impl/blocks/rows impl/hybrid/idealised runs/view_method)
foreach(name batch berlekamp_welch field matrix polynomial shamir tape)
  list(APPEND detail impl/runtime/algebra/${name})
endforeach()
foreach(name blame channel codec committee envelope future message payload process seat task)
  list(APPEND detail impl/runtime/net/${name})
endforeach()
foreach(name sync/blocks sync/broadcast sync/cmpc sync/vss_reconst async/blocks async/avss_reconst)
  list(APPEND detail impl/blocks/${name})
endforeach()
list(TRANSFORM detail APPEND .hpp)

set(staged ${PROJECT_BINARY_DIR}/include)
foreach(header IN LISTS public detail)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(REGEX REPLACE "#include \"library/harness/([^\"]*)\"" "#include <qmpc/\\1>" text "${text}")
  string(REGEX REPLACE "#include \"([^\"]*)\"" "#include <qmpc/detail/\\1>" text "${text}")
  string(REGEX REPLACE "^detail/library/harness/" "" place detail/${header})
  file(WRITE ${staged}.new "${text}")
  cmake_path(GET place PARENT_PATH folder)
  file(MAKE_DIRECTORY ${staged}/qmpc/${folder})
  file(COPY_FILE ${staged}.new ${staged}/qmpc/${place} ONLY_IF_DIFFERENT)
endforeach()

# One archive: a user's messages and ours must meet in one registry, and RapidCheck and GoogleTest
# have one state each. The optimised layers come first, as in qmpc_link_optimised_first.
set(objects)
foreach(layer impl adversaries views runs spec harness common)
  list(APPEND objects $<TARGET_OBJECTS:qmpc_${layer}>)
endforeach()
add_library(qmpc_test STATIC ${objects})
add_library(qmpc::test ALIAS qmpc_test)
set_target_properties(qmpc_test PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(qmpc_test PUBLIC cxx_std_20)
target_include_directories(qmpc_test SYSTEM INTERFACE $<BUILD_INTERFACE:${staged}>)
target_link_libraries(qmpc_test INTERFACE Boost::headers rapidcheck GTest::gtest fmt::fmt Threads::Threads
                                          $<BUILD_INTERFACE:${SODIUM_LIBRARY}> $<BUILD_INTERFACE:${FLINT_LIBRARY}>)
# Within another project it is built only if that links to it.
if(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(qmpc_test qmpc_harness qmpc_common PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
