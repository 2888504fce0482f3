include(GoogleTest)
option(CBM_DEFRAG_FUZZER "Build the libFuzzer target; needs clang" OFF)

add_library(test_support STATIC
  support/builder.cpp support/disks.cpp support/medium.cpp support/reference.cpp bench/measurements.cpp)
target_link_libraries(test_support PUBLIC cbm-defrag::engine)
target_compile_definitions(test_support PRIVATE CBM_DEFRAG_TIMING_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data/timing")

file(GLOB test_sources CONFIGURE_DEPENDS engine/*.cpp)
add_executable(engine_tests ${test_sources})
target_link_libraries(engine_tests PRIVATE test_support GTest::gmock GTest::gtest_main rapidcheck)
gtest_discover_tests(engine_tests DISCOVERY_MODE PRE_TEST)

foreach(program IN ITEMS tools/native_defrag tools/write_disks bench/fit bench/engine_bench bench/other_drives)
  get_filename_component(name ${program} NAME)
  add_executable(${name} ${program}.cpp)
  target_link_libraries(${name} PRIVATE test_support)
endforeach()
target_link_libraries(engine_bench PRIVATE benchmark::benchmark)

if(CBM_DEFRAG_FUZZER)
  # An engine of its own, since counting coverage would slow the tests down. Tracing comparisons
  # costs much and finds little here, where nearly all of them are of block numbers.
  get_target_property(engine_sources cbm_defrag_engine SOURCES)
  add_executable(fuzzer EXCLUDE_FROM_ALL tools/fuzzer.cpp ${engine_sources})
  target_compile_features(fuzzer PRIVATE cxx_std_20)
  target_include_directories(fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/engine)
  target_compile_options(fuzzer PRIVATE -fsanitize=fuzzer -fno-sanitize-coverage=trace-cmp)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
