// What the rows of an edge list mean, one row at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/weight_check.h"
#include "io/text/rows.h"

namespace moses {

// A row with more fields than its neighbours may hold a label that was split at a delimiter.
enum class Surplus {
  kRefused,
  kIfHarmless,  // a weight and a time, a comment, or NetworkX's attributes
  kIgnored,
};

struct EdgeLayout {
  std::string_view body;  // the text after any title and header
  Dialect dialect{};
  std::vector<std::string> header{};
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight{};
  std::size_t width = 2;
  Surplus surplus = Surplus::kIfHarmless;
  std::optional<double> min_weight{};
  bool drops_zeros = true;           // unless `min_weight` is set
  std::string_view target_prefix{};  // keeps the two sides of a bipartite graph apart

  // Set for a matrix: endpoints count from 1 to this, every row is full, and zeros are no edges.
  std::optional<std::uint64_t> matrix_size{};

  bool keeps_weights = false;
  bool is_undirected = false;       // the rows say so
  bool may_have_two_modes = false;  // which matters only if the two columns share an id
};

struct RowTally {
  std::uint64_t rows = 0;
  std::uint64_t filtered = 0;
  std::uint64_t weighted = 0;  // rows with a weight
  std::uint64_t kept_zeros = 0;
  std::uint64_t negative = 0;          // of those that were kept
  std::uint64_t wide = 0;              // rows with a field that is neither endpoint nor weight
  std::uint64_t rowlike_comments = 0;  // see RowReader
  WeightCheck weights{};

  RowTally& operator+=(const RowTally& other);
};

// A row's fields, without the empty ones at its end.
std::span<const std::string_view> filled_fields(std::span<const std::string_view> fields);

// Whether a field after the endpoints starts a comment, or NetworkX's attributes.
constexpr bool starts_remark(std::string_view field) {
  return field.starts_with('{') || field.starts_with('#') || field == "%" || field == "//";
}

class EdgeRows {
 public:
  EdgeRows(std::string_view text, const EdgeLayout& layout)
      : layout_(layout), rows_(text, layout.dialect) {}

  // False at the end of the text, and at a fault.
  bool next();

  // Valid until the next row. An edge that is not kept still names two nodes.
  std::string_view source() const { return source_; }
  std::string_view target() const { return target_; }
  bool kept() const { return kept_; }
  // If the layout keeps weights, and the row has one.
  std::optional<double> weight() const { return weight_; }

  // Goes on at `rest`. The rows before it were two numbers each, and were read elsewhere.
  void skip_bare_rows(std::string_view rest);

  RowReader& rows() { return rows_; }
  const std::string& fault() const { return fault_.empty() ? rows_.fault() : fault_; }
  RowTally tally() const;

 private:
  using Fields = std::span<const std::string_view>;

  Fields split_numbers(Fields lone);
  bool repeats_header(Fields fields) const;
  bool take_endpoints(Fields fields);
  bool take_index(std::string_view& endpoint);
  bool check_width(Fields fields);
  bool weigh(Fields fields);
  std::string_view weight_in(Fields fields);
  std::string_view modulus_of(std::string_view real, std::string_view imaginary);
  bool sift(std::string_view weight);
  bool fail(std::string fault);

  const EdgeLayout& layout_;
  RowReader rows_;
  std::string_view source_;
  std::string_view target_;
  std::string prefixed_;
  std::string modulus_;
  std::array<std::string_view, 2> numbers_;
  bool kept_ = true;
  std::optional<double> weight_;
  RowTally tally_;
  std::string fault_;
};

}  // namespace moses
