# These two are the longest to compile, and share little code.
set(searches fitted/degree_corrected.cc fitted/moses.cc)
moses_add_layer(moses_engine APART ${searches} USES moses_graph)

# UBSan's checks make even operator[] too large to inline, and the tests spend most time in these.
if(MOSES_SANITIZE MATCHES "undefined" AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  set_source_files_properties(${searches} PROPERTIES COMPILE_OPTIONS "-mllvm;-inline-threshold=1000")
endif()
