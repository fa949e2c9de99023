// What searches and updates give back to Python.
#pragma once

#include <vector>

#include "tools/python/native/bridge.h"

namespace moses::python {

// Stays in C++, and gives Python only the parts that are asked for.
struct FittedCover {
  Cover cover;
  Fit fit;
  StableIds ids{};
};

nb::dict to_dict(const std::vector<Parameter>& parameters);

}  // namespace moses::python
