// What short files, each named "f", must read as.
#pragma once

#include <gmock/gmock.h>

#include <initializer_list>

#include "tests/io/graph_files.h"

namespace moses {

struct Case {
  const char* bytes;
  const char* expected;
};

inline void expect_all(std::initializer_list<const char*> files, const char* graph) {
  for (const char* bytes : files) EXPECT_EQ(read_as(bytes), graph) << bytes;
}

inline void expect_each(std::initializer_list<Case> cases) {
  for (const auto& [bytes, graph] : cases) EXPECT_EQ(read_as(bytes), graph) << bytes;
}

inline void expect_errors(std::initializer_list<Case> cases) {
  for (const auto& [bytes, cause] : cases) {
    EXPECT_THAT(read_as(bytes),
                testing::AllOf(testing::StartsWith("error: f"), testing::HasSubstr(cause)))
        << bytes;
  }
}

}  // namespace moses
