include(GoogleTest)
option(CBM_DEFRAG_FUZZER "Build the libFuzzer target; needs clang" OFF)

option(CBM_DEFRAG_SINGLE_TESTS "Give each test file a target of its own, for quick turns" OFF)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources} bench/measurements.cpp)
target_link_libraries(test_support PUBLIC cbm-defrag::engine)
target_compile_definitions(test_support PRIVATE CBM_DEFRAG_TIMING_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data/timing")

file(GLOB test_sources CONFIGURE_DEPENDS engine/*.cpp)
add_executable(engine_tests ${test_sources})
target_link_libraries(engine_tests PRIVATE test_support GTest::gmock GTest::gtest_main rapidcheck)
gtest_discover_tests(engine_tests DISCOVERY_MODE PRE_TEST)

if(CBM_DEFRAG_SINGLE_TESTS)
  add_library(test_helpers OBJECT EXCLUDE_FROM_ALL engine/helpers.cpp)
  target_link_libraries(test_helpers PUBLIC test_support GTest::gmock GTest::gtest_main rapidcheck)
  list(FILTER test_sources INCLUDE REGEX "_test.cpp$")
  foreach(source IN LISTS test_sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(${name} PRIVATE test_helpers)
  endforeach()
endif()

file(GLOB programs CONFIGURE_DEPENDS tools/*.cpp bench/*.cpp)
list(FILTER programs EXCLUDE REGEX "/(fuzzer|measurements).cpp$")
foreach(program IN LISTS programs)
  get_filename_component(name ${program} NAME_WE)
  add_executable(${name} ${program})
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

  # For the tests' short run, which is too short for coverage to guide it and pay for that engine.
  add_executable(quick_fuzzer EXCLUDE_FROM_ALL tools/fuzzer.cpp)
  target_compile_options(quick_fuzzer PRIVATE -fsanitize=fuzzer)
  target_link_libraries(quick_fuzzer PRIVATE cbm-defrag::engine -fsanitize=fuzzer)
endif()
