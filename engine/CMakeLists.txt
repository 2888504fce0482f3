include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(cbm_defrag_engine STATIC ${sources})
add_library(cbm-defrag::engine ALIAS cbm_defrag_engine)
set_target_properties(cbm_defrag_engine PROPERTIES EXPORT_NAME engine OUTPUT_NAME cbm-defrag)
if(NOT EMSCRIPTEN)
  set_target_properties(cbm_defrag_engine PROPERTIES POSITION_INDEPENDENT_CODE ON)
endif()
target_compile_features(cbm_defrag_engine PUBLIC cxx_std_20)
target_include_directories(cbm_defrag_engine PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/cbm-defrag>)
# Fused multiplications round differently, and every build must make the same choices.
target_compile_options(cbm_defrag_engine PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=off>)
if(EMSCRIPTEN AND PROJECT_IS_TOP_LEVEL)
  # The download is built with -Oz, and with -O2 where the time goes. With -Oz, em++ turns off all
  # inlining, which is six times slower and no smaller; the preset turns it on again.
  set(hot ${sources})
  set(names "fastest/(packing|sectors|tracks)" "timing/(simulator|platter)" "survey/start_tables"
    "machine/chips/(cpu|via)")
  list(JOIN names "|" pattern)
  list(FILTER hot INCLUDE REGEX "/(${pattern})\\.cpp$")
  set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS -O2)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cbm-defrag)
write_basic_package_version_file(cbm-defrag-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS cbm_defrag_engine EXPORT cbm-defrag)
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cbm-defrag FILES_MATCHING PATTERN *.h)
install(EXPORT cbm-defrag NAMESPACE cbm-defrag:: FILE cbm-defrag-config.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cbm-defrag-config-version.cmake DESTINATION ${package_folder})
