# Writes the source of `LinkKinds` from links.json. The link "name" is made by `NameLink()`, which
# takes a double if the link has a parameter.
function(write_link_kinds output)
  set(list_file ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/links.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list_file})
  file(READ ${list_file} json)
  # CMake's JSON parser sorts keys, so their order is taken from the text.
  string(REGEX MATCHALL "\n  \"[^\"]+" names "${json}")
  list(TRANSFORM names REPLACE "\n  \"" "")
  foreach(name IN LISTS names)
    string(SUBSTRING ${name} 0 1 initial)
    string(SUBSTRING ${name} 1 -1 rest)
    string(TOUPPER ${initial} initial)
    set(make ${initial}${rest}Link)
    string(JSON parameter ERROR_VARIABLE has_none GET "${json}" ${name} parameter name)
    if(has_none)
      string(APPEND makers "LinkPointer ${make}();\n")
      string(APPEND kinds "    {\"${name}\", [](double) { return ${make}(); }},\n")
    else()
      string(JSON least GET "${json}" ${name} parameter least)
      string(JSON most GET "${json}" ${name} parameter most)
      string(APPEND makers "LinkPointer ${make}(double);\n")
      string(APPEND kinds "    {\"${name}\", ${make}, \"${parameter}\", ${least}, ${most}},\n")
    endif()
  endforeach()
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "links/link.h"

namespace ogive {

@makers@
std::span<const LinkKind> LinkKinds() {
  static constexpr LinkKind kKinds[] = {
@kinds@  };
  return kKinds;
}

}  // namespace ogive
]])
endfunction()
