add_executable(glue bridge.cpp json.cpp serialise.cpp)
target_link_libraries(glue PRIVATE cbm-defrag::engine)
target_link_options(glue PRIVATE
  --bind
  --no-entry
  -sMODULARIZE
  -sENVIRONMENT=web,worker
  -sINCOMING_MODULE_JS_API=instantiateWasm
  -sDYNAMIC_EXECUTION=0
  -sFILESYSTEM=0
  -sALLOW_MEMORY_GROWTH
  -sINITIAL_MEMORY=4MB
  -sTOTAL_STACK=256KB)
