#pragma once

#include <string_view>

namespace moses {

// Whether the text declares nodes, and then after a line "#" joins only those.
bool looks_like_tgf(std::string_view text);

}  // namespace moses
