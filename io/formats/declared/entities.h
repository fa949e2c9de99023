#pragma once

#include <string>
#include <string_view>

namespace moses {

// A quoted string of GML or Pajek as it was meant: &amp;, &eacute;, &#233; and \" are replaced.
// Anything else that starts with & stays.
std::string unescaped(std::string_view text);

}  // namespace moses
