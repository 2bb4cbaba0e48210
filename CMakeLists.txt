# Under Emscripten this builds the WebAssembly engine; natively, the Catch2 tests, with sanitizers.
cmake_minimum_required(VERSION 3.20)
project(ogive LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Both libraries are headers only, so the host's copies serve the WebAssembly build too. They are
# linked into a folder of their own: the rest of the host's headers would shadow Emscripten's.
set(library_prefixes /usr/include /usr/local/include /opt/homebrew/include)
find_path(EIGEN_ROOT Eigen/Core PATHS ${library_prefixes} PATH_SUFFIXES eigen3
          NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_path(BOOST_MATH_ROOT boost/math/special_functions/gamma.hpp PATHS ${library_prefixes}
          NO_CMAKE_FIND_ROOT_PATH REQUIRED)
set(library_headers ${CMAKE_BINARY_DIR}/libraries)
file(MAKE_DIRECTORY ${library_headers})
file(CREATE_LINK ${EIGEN_ROOT}/Eigen ${library_headers}/Eigen SYMBOLIC)
file(CREATE_LINK ${BOOST_MATH_ROOT}/boost ${library_headers}/boost SYMBOLIC)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
include_directories(cpp)
include_directories(SYSTEM ${library_headers})
if(EMSCRIPTEN)
  add_compile_options(-fwasm-exceptions -msimd128)
  # Nothing asks an object's type, and the types' names would only add to the download.
  add_compile_options(-fno-rtti)
  add_link_options(-fno-rtti)
  add_compile_definitions(NDEBUG EMSCRIPTEN_HAS_UNBOUND_TYPE_NAMES=0)
  set(for_speed -O2)
  # Emscripten turns off inlining for size, which leaves even trivial accessors as calls.
  set(for_balance -Os -finline-functions)
  set(for_size -Oz -finline-functions)
else()
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  set(for_speed -O1)
  set(for_balance -O0)
  set(for_size -O0)
  # The checks left out guard every use of a pointer, which is slow to compile, and the address
  # sanitizer stops at a null or stray one anyway.
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                 -fno-sanitize=null,alignment,vptr,pointer-overflow)
  add_compile_options(${sanitizers} -g1)
  add_link_options(${sanitizers})
  # GCC takes a source that is part of a unit for a header, which should have no private types.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # Checks compile sooner as calls than inline.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
endif()

# Most of a file's cost is in the standard library, so that is precompiled, and sources are compiled
# in the units that scripts/lib/units.mjs chooses. ccache does better by itself, since either would
# stop checkouts from sharing its results.
if(CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
else()
  set(CMAKE_UNITY_BUILD ON)
  include(${CMAKE_BINARY_DIR}/units.cmake OPTIONAL)
endif()

include(cpp/links/links.cmake)
write_link_kinds(${CMAKE_BINARY_DIR}/link_kinds.cpp)

# Every visitor downloads the engine, so a source is made as small as it can be unless it says
# otherwise: "// Optimise for speed." for inner loops, or "// Optimise for balance." for other code
# that visits every row.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
foreach(source IN LISTS sources)
  file(STRINGS ${source} marker REGEX "^// Optimi[sz]e for " LIMIT_COUNT 1)
  if(NOT marker)
    list(APPEND size_sources ${source})
  elseif(marker MATCHES "^// Optimise for (speed|balance)\\.$")
    list(APPEND ${CMAKE_MATCH_1}_sources ${source})
  else()
    message(FATAL_ERROR "${source}: write \"// Optimise for speed.\" or \"// Optimise for balance.\"")
  endif()
endforeach()
add_library(ogive_hot OBJECT ${speed_sources})
add_library(ogive_warm OBJECT ${balance_sources})
add_library(ogive_rest OBJECT ${size_sources} ${CMAKE_BINARY_DIR}/link_kinds.cpp)
target_compile_options(ogive_hot PRIVATE ${for_speed})
target_compile_options(ogive_warm PRIVATE ${for_balance})
target_compile_options(ogive_rest PRIVATE ${for_size})
set(engine ogive_hot ogive_warm ogive_rest)

set(standard_headers <algorithm> <array> <cmath> <functional> <list> <map> <memory> <numeric>
                     <optional> <span> <stdexcept> <string> <vector>)
foreach(part IN LISTS engine)
  target_precompile_headers(${part} PRIVATE ${standard_headers})
  set_target_properties(${part} PROPERTIES UNITY_BUILD_MODE GROUP)
endforeach()

if(EMSCRIPTEN)
  file(GLOB binding_sources CONFIGURE_DEPENDS bindings/embind/*.cpp)
  add_executable(ogive ${binding_sources})
  set_target_properties(ogive PROPERTIES UNITY_BUILD OFF)
  target_compile_options(ogive PRIVATE ${for_size})
  target_link_libraries(ogive PRIVATE ${engine})
  set(OGIVE_LINK_OPTIMISATION -O3 CACHE STRING "-O1 links much faster, into a larger file")
  target_link_options(ogive PRIVATE
    ${OGIVE_LINK_OPTIMISATION} -fwasm-exceptions -msimd128 --bind
    -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker -sFILESYSTEM=0
    -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=5MB -sINITIAL_MEMORY=16MB
    # Without this, embind calls `new Function`, which a strict content security policy forbids.
    -sDYNAMIC_EXECUTION=0)
else()
  find_package(Catch2 2 REQUIRED)
  file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/cpp/*.cpp)
  add_executable(ogive_tests ${test_sources})
  set_target_properties(ogive_tests PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(ogive_tests PRIVATE tests/cpp)
  target_precompile_headers(ogive_tests PRIVATE ${standard_headers} <catch2/catch.hpp>)
  set_source_files_properties(tests/cpp/support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  target_link_libraries(ogive_tests PRIVATE ${engine} Catch2::Catch2)
endif()
