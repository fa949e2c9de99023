// The fields of the page's binary streams, which page/data.js reads back. Users' text travels only
// in these streams, as base64, so no label can be taken for markup or script.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "moses/column.h"

namespace moses::report {

using Bytes = std::vector<char>;

// Seven bits a byte, the lowest first. Only the count 0 has a zero byte.
inline void put_count(Bytes& out, std::uint64_t count) {
  for (; count >= 0x80; count >>= 7) out.push_back(static_cast<char>(count | 0x80));
  out.push_back(static_cast<char>(count));
}

// To two decimals, with the sign in the lowest bit: mostly two bytes.
inline void put_hundredths(Bytes& out, double value) {
  const auto size = static_cast<std::uint64_t>(std::llround(std::min(1e15, std::abs(value) * 100)));
  put_count(out, 2 * size + (value < 0 && size > 0 ? 1 : 0));
}

inline void put_float(Bytes& out, double value) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(value));
  for (int shift = 0; shift < 32; shift += 8) out.push_back(static_cast<char>(bits >> shift));
}

inline void put_text(Bytes& out, std::string_view text) {
  put_count(out, text.size());
  out.insert(out.end(), text.begin(), text.end());
}

// What the page needs to read and show a column's values.
inline void put_heading(Bytes& out, const Column& column) {
  put_count(out, static_cast<std::uint64_t>(column.of));
  put_count(out, column.values.index());
  put_count(out, std::clamp(column.decimals, 0, 2));
  put_text(out, column.name);
  put_text(out, column.meaning);
}

// One row of all the columns of that kind.
inline void put_row(Bytes& out, std::span<const Column> columns, Column::Of of, std::size_t row) {
  for (const Column& column : columns) {
    if (column.of != of) continue;
    if (const auto* reals = std::get_if<Column::Reals>(&column.values)) {
      column.decimals > 0 ? put_hundredths(out, (*reals)[row]) : put_float(out, (*reals)[row]);
    } else if (const auto* integers = std::get_if<Column::Integers>(&column.values)) {
      put_count(out, (*integers)[row]);
    } else {
      put_text(out, std::get<Column::Texts>(column.values)[row]);
    }
  }
}

}  // namespace moses::report
