// The nodes' attributes and the communities' labels, as columns.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "moses/column.h"

namespace moses {

Column label_column(std::vector<std::string> labels);

// An attribute keeps its name, unless a file of moses has a meaning of its own for that, or one of
// the `others` does. Then it gets `attribute_` in front.
std::vector<Column> attribute_columns(std::span<const Attribute> attributes,
                                      std::span<const Column> others);

}  // namespace moses
