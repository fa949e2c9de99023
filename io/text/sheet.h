// The cells of one sheet of a workbook, on their way from XML to CSV.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "io/text/text.h"
#include "io/text/xml.h"

namespace moses {

// What a cell holds if its formula has no stored result.
inline constexpr std::string_view kUncomputed = "uncomputed formula";
inline constexpr const char* kComputeThem = "open the workbook in a spreadsheet, and save it";

// Visits the shared strings, and then a sheet.
class SheetCells final : public XmlVisitor {
 public:
  // A program that cannot compute formulas asks for that on loading, and may store 0 meanwhile.
  explicit SheetCells(bool awaits_computing) : awaits_computing_(awaits_computing) {}

  absl::Status open(const XmlElement& element) override;
  absl::Status close(std::string_view name, std::string_view content) override;

  bool empty() const { return cells_.empty(); }

  // Without the empty columns on the left, and with all rows as wide as the widest. Records in
  // `text` the cells that are bad or were left out.
  absl::StatusOr<std::string> take_csv(Text& text);

 private:
  // Rows and columns count from 1.
  struct Cell {
    std::size_t row;
    std::size_t column;
    std::size_t string;
    std::size_t last_row;  // lower down, if the cell is merged with those below
  };

  absl::Status add_cell();
  std::string text_of_cell() const;
  void merge(std::string_view range);
  void drop_strays(Text& text);

  bool awaits_computing_;
  std::vector<std::string> strings_;  // the shared ones, and then the other cells' values
  std::vector<Cell> cells_;
  std::vector<BadCell> bad_cells_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::string type_;
  std::string value_;
  bool has_formula_ = false;
  bool has_value_ = false;
  bool in_reading_aid_ = false;  // Japanese text carries its pronunciation
};

}  // namespace moses
