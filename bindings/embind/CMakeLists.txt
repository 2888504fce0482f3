add_library(json OBJECT json.cpp)
target_link_libraries(json PUBLIC cbm-defrag::engine)

add_executable(glue bridge.cpp no_printf.cpp serialise.cpp)
target_link_libraries(glue PRIVATE json)
target_compile_definitions(glue PRIVATE EMSCRIPTEN_HAS_UNBOUND_TYPE_NAMES=0)
target_link_options(glue PRIVATE
  --bind
  --no-entry
  "SHELL:--js-library \"${CMAKE_CURRENT_SOURCE_DIR}/no-wide-strings.jslib\""
  -Wl,--wrap=siprintf
  -sMODULARIZE
  -sENVIRONMENT=web,worker
  -sINCOMING_MODULE_JS_API=instantiateWasm
  -sDYNAMIC_EXECUTION=0
  -sFILESYSTEM=0
  -sTEXTDECODER=2
  -sMALLOC=emmalloc
  -sALLOW_MEMORY_GROWTH
  -sINITIAL_MEMORY=4MB
  -sTOTAL_STACK=256KB
  # Rebuilding each function's control flow from scratch finds a shorter form.
  -sBINARYEN_EXTRA_PASSES=--traps-never-happen,--flatten,--rereloop,-Oz,-Oz)

add_executable(choices choices.cpp)
target_link_libraries(choices PRIVATE json)
# Node runs it once, as CommonJS and from one file.
set_target_properties(choices PROPERTIES SUFFIX .cjs)
target_link_options(choices PRIVATE -O1 -sSINGLE_FILE -sENVIRONMENT=node -sWASM_ASYNC_COMPILATION=0)
