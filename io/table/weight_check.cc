#include "io/table/weight_check.h"

#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/builder.h"
#include "io/message.h"
#include "io/text/numbers.h"

namespace moses {

double WeightCheck::take(std::string_view word, const char* where) {
  if (has_fault()) return 1;
  if (const std::optional<double> value = parse_real(word)) return take(*value, where);
  refuse(word.empty() ? "this edge has no weight, but others have" : bad_weight(word), where);
  return 1;
}

double WeightCheck::take(double value, const char* where) {
  if (is_weight(value)) return value;
  if (has_fault()) return 1;
  refuse(value < 0
             ? absl::StrCat("the weight ", value, " is negative; --min-weight 0 drops such edges")
             : "the weight is infinite",
         where);
  return 1;
}

void WeightCheck::refuse(std::string cause, const char* where) {
  if (has_fault()) return;
  cause_ = std::move(cause);
  where_ = where;
}

void WeightCheck::operator+=(const WeightCheck& later) { refuse(later.cause_, later.where_); }

std::string bad_weight(std::string_view weight) {
  return absl::StrCat("the weight ", excerpt(weight), " is not a number");
}

}  // namespace moses
