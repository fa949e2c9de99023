# GoogleTest's macros take far longer to optimise than to run.
moses_add_precompiled(test_headers HEADERS gmock/gmock.h gtest/gtest.h LIBRARIES GTest::gmock OPTIONS -O0)

# One program for each folder, from all of its .cc files. The library comes first, so that the linker
# keeps its copies of the templates: those are optimised, and are the ones that users get.
function(moses_add_tests folder)
  add_library(${folder}_cases OBJECT)
  moses_add_units(${folder}_cases ${folder})
  target_link_libraries(${folder}_cases PRIVATE ${ARGN} GTest::gmock)
  moses_use_precompiled(${folder}_cases test_headers)
  add_executable(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} ${folder}_cases GTest::gmock_main)
  # In halves, so that the last long one does not leave a core idle.
  foreach(half 0 1)
    add_test(NAME ${folder}_${half} COMMAND ${folder}_tests)
    set_tests_properties(${folder}_${half} PROPERTIES
      ENVIRONMENT "GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${half}")
  endforeach()
endfunction()

moses_add_tests(graph moses_graph TBB::tbb)
moses_add_tests(engine moses_graph moses_engine)
moses_add_tests(io moses_graph moses_io)
moses_add_tests(tools moses_internal)
target_compile_definitions(io_cases PRIVATE MOSES_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")

# A sanitizer needs its own allocator.
if(MOSES_BUILD_C AND NOT MOSES_SANITIZE)
  moses_add_tests(c moses_c)
endif()

# A fuzz target gets libFuzzer in the fuzz preset, and elsewhere replays the sample files as a test.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*_fuzzer.cc)
file(GLOB samples CONFIGURE_DEPENDS */samples)
add_library(replay OBJECT EXCLUDE_FROM_ALL sanitizers/replay.cc)
target_link_libraries(replay PRIVATE moses_internal)
if(MOSES_SANITIZE STREQUAL "thread")
  set(fuzzers "")  # They run on one thread.
endif()
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM fuzzer)
  add_executable(${fuzzer} ${source})
  target_link_libraries(${fuzzer} PRIVATE moses_graph moses_io)
  if(fuzzer STREQUAL "tracker_fuzzer")
    target_link_libraries(${fuzzer} PRIVATE moses_engine)
  endif()
  moses_use_precompiled(${fuzzer} test_headers)
  if(MOSES_SANITIZE MATCHES "fuzzer")
    target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(${fuzzer} PRIVATE replay)
    add_test(NAME ${fuzzer} COMMAND ${fuzzer} ${samples} ${PROJECT_SOURCE_DIR}/docs/example.txt)
  endif()
endforeach()

# Each benchmark runs one iteration, to show that it still works.
if(MOSES_BUILD_BENCHMARKS)
  add_test(NAME smoke_kernels COMMAND kernels --benchmark_min_time=0)
  set_tests_properties(smoke_kernels PROPERTIES FAIL_REGULAR_EXPRESSION "ERROR OCCURRED")
  add_test(NAME smoke_updates COMMAND updates ${PROJECT_SOURCE_DIR}/docs/example.txt)
  set_tests_properties(smoke_updates PROPERTIES PASS_REGULAR_EXPRESSION "\\| 10% \\| [0-9]")
endif()

if(MOSES_SANITIZE STREQUAL "thread")
  add_executable(planted_race sanitizers/planted_race.cc)
  target_link_libraries(planted_race PRIVATE moses_graph)
  add_test(NAME planted_race COMMAND planted_race)
  set_tests_properties(planted_race PROPERTIES
    PASS_REGULAR_EXPRESSION "SUMMARY: ThreadSanitizer: data race [^\n]*planted_race.cc")
endif()

if(MOSES_SANITIZE MATCHES "address")
  add_executable(planted_faults sanitizers/planted_faults.cc)
  target_link_libraries(planted_faults PRIVATE moses_internal)
  function(moses_expect_fault fault report)
    add_test(NAME planted_${fault} COMMAND planted_faults ${fault})
    set_tests_properties(planted_${fault} PROPERTIES PASS_REGULAR_EXPRESSION ${report})
  endfunction()
  moses_expect_fault(assert "Assertion .* failed")
  moses_expect_fault(overflow "runtime error: signed integer overflow")
  moses_expect_fault(overrun "AddressSanitizer: heap-buffer-overflow")
endif()
