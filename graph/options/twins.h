#pragma once

namespace moses {

// Whether two nodes may have one label. A front end that knows its nodes by other means allows it.
enum class Twins { kRefused, kAllowed };

}  // namespace moses
