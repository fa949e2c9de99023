#pragma once

#include "graph/options/option.h"
#include "moses/read.h"

namespace moses {

OptionTable table_of(ReadOptions& options);

}  // namespace moses
