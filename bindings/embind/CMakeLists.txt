add_executable(glue bridge.cpp json.cpp serialise.cpp)
target_link_libraries(glue PRIVATE cbm-defrag::engine)
# Embind without type names links printf, which weighs more than they do.
target_compile_options(glue PRIVATE -frtti)
target_link_options(glue PRIVATE
  --bind
  --no-entry
  -frtti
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
