#include "io/table/lookalikes.h"

#include <algorithm>
#include <array>
#include <set>
#include <string>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

using Rows = std::span<const SampleRow>;

// The rows may be only the first of the matrix.
bool is_matrix(Rows rows, std::size_t first_column, bool whole) {
  if (rows.size() < 3) return false;
  const std::size_t size = rows[0].fields.size() - first_column;
  if (whole ? rows.size() != size : rows.size() > size) return false;
  const auto is_numeric = [&](const SampleRow& row) {
    return row.fields.size() == first_column + size &&
           std::ranges::all_of(std::span(row.fields).subspan(first_column), is_number);
  };
  if (!std::ranges::all_of(rows, is_numeric)) return false;
  const auto cell = [&](std::size_t r, std::size_t c) {
    return parse_real(rows[r].fields[first_column + c]);
  };
  bool hollow = true;
  bool symmetric = true;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    hollow = hollow && cell(r, r) == 0;
    for (std::size_t c = 0; c < r; ++c) symmetric = symmetric && cell(r, c) == cell(c, r);
  }
  return hollow || (symmetric && size > 3);
}

// The names along the top are those down the side.
bool is_named_matrix(Rows rows) {
  if (rows.size() < 4 || rows[0].fields.size() < 3) return false;
  const std::vector<std::string>& top = rows[0].fields;
  const std::size_t corner = top[0] == rows[1].fields[0] ? 0 : 1;
  const std::size_t count = std::min(rows.size() - 1, top.size() - corner);
  for (std::size_t i = 0; i < count; ++i) {
    if (top[corner + i] != rows[i + 1].fields[0]) return false;
  }
  return count >= 3 && count == rows.size() - 1 && (top[0].empty() || !is_number(top.back())) &&
         std::ranges::all_of(rows.subspan(1), [](const SampleRow& row) {
           return row.fields.size() < 2 || row.fields[1].empty() || is_number(row.fields[1]);
         });
}

}  // namespace

absl::Status refuse_matrix(const Text& text, const Sample& sample) {
  const Rows rows = sample.rows;
  if (rows.empty()) return absl::OkStatus();
  const bool has_names = !is_number(rows[0].fields[0]);
  if (is_named_matrix(rows) || is_matrix(rows, 0, sample.whole) ||
      (has_names && (is_matrix(rows.subspan(1), 0, sample.whole) ||
                     is_matrix(rows.subspan(1), 1, sample.whole)))) {
    return text.error_at(
        rows[0].text.data(),
        "this looks like an adjacency matrix; save it as an edge list or in Matrix "
        "Market's format. If its rows are edges, name their ends with --columns");
  }
  return absl::OkStatus();
}

bool has_ends_elsewhere(Rows rows) {
  constexpr std::size_t kColumns = 6;
  std::array<std::set<std::string_view>, kColumns> words;
  for (const SampleRow& row : rows) {
    for (std::size_t i = 0; i < std::min(row.fields.size(), kColumns); ++i) {
      if (i >= 2 && starts_remark(row.fields[i])) break;
      if (!row.fields[i].empty() && !is_number(row.fields[i])) words[i].emplace(row.fields[i]);
    }
  }
  const auto share = [&](std::size_t a, std::size_t b) {
    return std::ranges::any_of(words[a], [&](auto word) { return words[b].contains(word); });
  };
  if (share(0, 1)) return false;
  for (std::size_t later = 2; later < kColumns; ++later) {
    if (share(0, later) || share(1, later)) return true;
  }
  return false;
}

absl::Status refuse_stray_marks(const Text& text, Rows rows, const EdgeLayout& layout) {
  const auto has_stray_mark = [&](const SampleRow& row) {
    if (row.fields.size() <= std::max(layout.source, layout.target)) return false;
    const std::string_view source = row.fields[layout.source];
    const std::string_view target = row.fields[layout.target];
    const auto ends_in_mark = [](std::string_view label) {
      return label.ends_with(',') || label.ends_with(';') || label.ends_with(':');
    };
    const bool opens =
        source.find_first_of("([{") == 0 && source.find_first_of(")]}") == source.npos;
    return opens || ends_in_mark(source) != ends_in_mark(target);
  };
  if (rows.size() < 2 || !std::ranges::all_of(rows, has_stray_mark)) return absl::OkStatus();
  return text.error_at(rows[0].text.data(),
                       absl::StrCat("the punctuation in rows such as ", excerpt(rows[0].text),
                                    " would become part of the labels; remove it, or insist with "
                                    "--columns"));
}

}  // namespace moses
