# The settings that all of the project's own targets share.

include(GNUInstallDirs)

function(congest_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # Fused multiply-add would make generated graphs depend on the processor.
  target_compile_options(${target} PRIVATE -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    $<$<BOOL:${CONGEST_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 wrongly gives these warnings inside its own std::string and std::variant (bugs 105329 and 80635).
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CONGEST_UNITY)
    # In a unity build, GCC warns about every coroutine that has a variable of a file-local type.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
    # Units are large, and GCC saves time if it collects no garbage in the first gigabyte.
    target_compile_options(${target} PRIVATE --param=ggc-min-heapsize=600000)
  endif()
  if(CONGEST_SANITIZE)
    target_compile_options(${target} PUBLIC -fsanitize=${CONGEST_SANITIZE}
      -fno-sanitize-recover=all -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    # These checks of every pointer take a quarter of the compile time, and AddressSanitizer finds
    # null and out-of-bounds accesses without them.
    target_compile_options(${target} PUBLIC -fno-sanitize=null,alignment,pointer-overflow,object-size)
    target_link_options(${target} PUBLIC -fsanitize=${CONGEST_SANITIZE})
  endif()
endfunction()

# For code that takes little run time. Without these passes, GCC compiles it in a quarter less time.
# Keep them everywhere else: some hot loops are a third slower when passes are left out.
set(congest_cold_options -O1)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND congest_cold_options -fno-dse -fno-forward-propagate -fno-inline-functions-called-once
    -fno-ipa-modref -fno-thread-jumps -fno-tree-dominator-opts -fno-tree-dse -fno-tree-loop-optimize
    -fno-tree-pta)
endif()

# Adds every .cpp file below `folder`, except main.cpp, to the target. They compile as one unit,
# because most of a small unit's time goes into the standard library's templates.
# The subfolders listed after COLD form a second unit, which is compiled with congest_cold_options.
function(congest_sources target folder)
  cmake_parse_arguments(arg "" "" COLD ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(arg_COLD AND CONGEST_UNITY)
    list(TRANSFORM arg_COLD REPLACE ".+" "${folder}/\\0/*.cpp")
    file(GLOB_RECURSE cold ${arg_COLD})
    list(REMOVE_ITEM sources ${cold})
    list(JOIN cold "\"\n#include \"" includes)
    set(unit "${CMAKE_CURRENT_BINARY_DIR}/Unity/cold.cpp")
    file(CONFIGURE OUTPUT "${unit}" CONTENT "#include \"@includes@\"\n" @ONLY)
    set_source_files_properties("${unit}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
      COMPILE_OPTIONS "$<$<CONFIG:Release>:${congest_cold_options}>")
    list(PREPEND sources "${unit}")
  endif()
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CONGEST_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Builds the current folder as the library congest::<name>. It takes COLD as congest_sources does.
function(congest_library name)
  add_library(congest_${name} STATIC)
  add_library(congest::${name} ALIAS congest_${name})
  set_target_properties(congest_${name} PROPERTIES EXPORT_NAME ${name})
  congest_configure(congest_${name})
  # The Python module needs position-independent code. Without the flag, that would prevent inlining.
  set_target_properties(congest_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(congest_${name} PRIVATE -fno-semantic-interposition)
  congest_sources(congest_${name} "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
  target_include_directories(congest_${name} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  # Headers are included as <congest/FOLDER/...>, so that no file of a user's can replace one.
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/congest")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/include/congest/${name}" SYMBOLIC)
endfunction()
