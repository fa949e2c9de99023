#include "io/table/edge_rows.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

// The weight in NetworkX's {'weight': 2, 'kind': 'friend'}, or nothing.
std::string_view attribute_weight(std::string_view row) {
  constexpr std::string_view kKey = "'weight':";
  const std::size_t key = row.find(kKey);
  if (key == std::string_view::npos) return {};
  row.remove_prefix(key + kKey.size());
  std::string_view value = trimmed(row.substr(0, row.find_first_of(",}")));
  if (value.starts_with("np.") && value.ends_with(')')) {  // as in np.float64(0.5)
    value.remove_suffix(1);
    value.remove_prefix(value.find('(') + 1);
  }
  return value;
}

// KONECT adds a weight and a time. More whole numbers than that are a list of neighbours.
bool has_harmless_tail(std::span<const std::string_view> fields) {
  const auto tail =
      std::span(fields.begin() + 2, std::find_if(fields.begin() + 2, fields.end(), starts_remark));
  if (tail.size() > 2 && std::ranges::all_of(tail, is_count)) return false;
  return (is_count(fields[0]) && is_count(fields[1])) || std::ranges::all_of(tail, is_number);
}

// 1,250 is a fraction in Germany, and over a thousand in Britain.
bool may_group_thousands(std::string_view number, const EdgeLayout& layout) {
  if (layout.dialect.delimiter == ';') return false;
  if (number.starts_with('-')) number.remove_prefix(1);
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number[0] != '0';
}

std::string doubtful_comma(std::string_view weight) {
  return absl::StrCat("the comma in the weight ", excerpt(weight),
                      " may mark decimals or thousands; write it with a point, or without");
}

}  // namespace

RowTally& RowTally::operator+=(const RowTally& other) {
  rows += other.rows;
  filtered += other.filtered;
  negative += other.negative;
  weighted += other.weighted;
  kept_zeros += other.kept_zeros;
  wide += other.wide;
  rowlike_comments += other.rowlike_comments;
  weights += other.weights;
  return *this;
}

std::span<const std::string_view> filled_fields(std::span<const std::string_view> fields) {
  while (!fields.empty() && fields.back().empty()) fields = fields.first(fields.size() - 1);
  return fields;
}

RowTally EdgeRows::tally() const {
  RowTally tally = tally_;
  tally.rowlike_comments = rows_.rowlike_comments();
  return tally;
}

bool EdgeRows::next() {
  while (rows_.next()) {
    Fields fields = filled_fields(rows_.fields());
    if (fields.size() == 1 && layout_.dialect.delimiter == '\t') fields = split_numbers(fields);
    if (fields.empty() || repeats_header(fields)) continue;
    ++tally_.rows;
    return take_endpoints(fields) && check_width(fields) && weigh(fields);
  }
  return false;
}

bool EdgeRows::fail(std::string fault) {
  fault_ = std::move(fault);
  return false;
}

// Someone who mends a file of numbers by hand may type a space for a tab.
EdgeRows::Fields EdgeRows::split_numbers(Fields lone) {
  std::string_view rest = lone[0];
  numbers_ = {take_word(rest), take_word(rest)};
  return rest.empty() && is_count(numbers_[0]) && is_count(numbers_[1]) ? Fields(numbers_) : lone;
}

// Files that were joined end to end have the header again.
bool EdgeRows::repeats_header(Fields fields) const {
  return std::ranges::equal(fields, layout_.header) && !is_count(fields.back());
}

bool EdgeRows::take_endpoints(Fields fields) {
  const std::size_t needed =
      layout_.matrix_size ? layout_.width : std::max(layout_.source, layout_.target) + 1;
  if (fields.size() < needed) {
    return fail(absl::StrCat("expected ", needed, " fields, but ", excerpt(rows_.row()), " has ",
                             fields.size()));
  }
  source_ = fields[layout_.source];
  target_ = fields[layout_.target];
  if (source_.empty() || target_.empty()) {
    return fail(absl::StrCat("an endpoint is empty in ", excerpt(rows_.row())));
  }
  if (!layout_.target_prefix.empty()) {
    target_ = prefixed_.assign(layout_.target_prefix).append(target_);
  }
  return !layout_.matrix_size || (take_index(source_) && take_index(target_));
}

bool EdgeRows::take_index(std::string_view& endpoint) {
  const std::uint64_t index = parse_count(endpoint).value_or(0);
  if (index == 0 || index > *layout_.matrix_size) {
    return fail(absl::StrCat("expected an index from 1 to ", *layout_.matrix_size, ", but found ",
                             excerpt(endpoint)));
  }
  endpoint.remove_prefix(endpoint.find_first_not_of('0'));
  return true;
}

bool EdgeRows::check_width(Fields fields) {
  if (fields.size() <= layout_.width || layout_.surplus == Surplus::kIgnored) return true;
  if (layout_.dialect.delimiter == ' ' && starts_remark(fields[layout_.width])) return true;
  if (layout_.surplus == Surplus::kIfHarmless && has_harmless_tail(fields)) return true;
  const std::string excess = absl::StrCat(excerpt(rows_.row()), " has ", fields.size(),
                                          " fields, and not ", layout_.width);
  if (layout_.matrix_size) return fail(excess);
  if (layout_.surplus == Surplus::kRefused) {
    return fail(absl::StrCat(excess, "; a label that holds the delimiter needs quotes"));
  }
  return fail(absl::StrCat(
      excess,
      "; a label that holds the delimiter needs quotes, and a list of "
      "neighbours needs --input-format adjlist. --columns 1,2 ignores the rest of each row"));
}

void EdgeRows::skip_bare_rows(std::string_view rest) {
  if (layout_.keeps_weights && rest.size() < rows_.rest().size())
    tally_.weights.take("", rows_.rest().data());
  rows_.resume(rest);
}

bool EdgeRows::weigh(Fields fields) {
  const std::string_view word = weight_in(fields);
  if (!sift(word)) return false;
  if (kept_ && word.starts_with('-') && source_ != target_)
    tally_.negative += parse_real(word).value_or(0) < 0;
  if (!layout_.keeps_weights) return true;
  const char* const where = rows_.row().data();
  weight_.reset();
  if (word.empty()) {
    tally_.weights.take(word, where);
  } else if (!kept_ || source_ == target_) {
    weight_ = 1;  // of no edge
  } else {
    if (may_group_thousands(word, layout_)) tally_.weights.refuse(doubtful_comma(word), where);
    weight_ = tally_.weights.take(word, where);
  }
  return true;
}

std::string_view EdgeRows::weight_in(Fields fields) {
  if (fields.size() == 2 && !layout_.min_weight) return {};
  std::string_view word;
  const bool has_column = layout_.weight && *layout_.weight < fields.size();
  if (has_column) word = fields[*layout_.weight];
  if (layout_.matrix_size && layout_.width == 4) word = modulus_of(word, fields[3]);
  if (starts_remark(word) && !is_error_value(word)) {
    word = word.starts_with('{') ? attribute_weight(rows_.row()) : std::string_view();
  } else {
    tally_.wide += fields.size() > (has_column ? 3 : 2);
  }
  tally_.weighted += !word.empty();
  return word;
}

// The weight of a complex entry, or else the part that is no number.
std::string_view EdgeRows::modulus_of(std::string_view real, std::string_view imaginary) {
  const std::optional<double> x = parse_real(real);
  const std::optional<double> y = parse_real(imaginary);
  if (!x || !y) return x ? imaginary : real;
  return modulus_ = absl::StrFormat("%.17g", std::hypot(*x, *y));
}

// Decides whether the row's edge is kept.
bool EdgeRows::sift(std::string_view weight) {
  kept_ = true;
  if (!layout_.min_weight && !layout_.matrix_size) {
    if (weight.empty() || !is_zero(weight)) return true;
    kept_ = !layout_.drops_zeros;
    ++(kept_ ? tally_.kept_zeros : tally_.filtered);
    return true;
  }

  const std::optional<double> value = weight.empty() ? 1 : parse_real(weight);
  if (!value) return fail(bad_weight(weight));
  if (may_group_thousands(weight, layout_)) return fail(doubtful_comma(weight));
  const bool zero = layout_.matrix_size && *value == 0;
  kept_ = !zero && *value >= layout_.min_weight.value_or(*value);
  tally_.filtered += !kept_;
  return true;
}

}  // namespace moses
