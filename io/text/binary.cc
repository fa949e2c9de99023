#include "io/text/binary.h"

#include <array>

#include "absl/strings/str_cat.h"

namespace moses {
namespace {

struct BinaryFormat {
  std::string_view magic;
  const char* name;
  const char* remedy;
};

constexpr const char* kAsCsv = "save the table as CSV";
constexpr const char* kFromR = "save the table with write.csv";
constexpr const char* kUnpack = "unpack it first";

constexpr auto kFormats = std::to_array<BinaryFormat>({
    {"PAR1", "a Parquet file", "save the table as CSV, or read it as a graph from Python"},
    {"ARROW1", "an Arrow or Feather file", kAsCsv},
    {"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt, or pass it to the Python package"},
    {"MATLAB ", "a MATLAB file", "save the matrix with writematrix, or in Matrix Market's format"},
    {"\x89HDF", "an HDF5 file", kAsCsv},
    {"SQLite format", "an SQLite database", kAsCsv},
    {"\xD0\xCF\x11\xE0", "an old or encrypted workbook",
     "save it as .xlsx or CSV, with no password"},
    {"RDX", "R's data", kFromR},
    {std::string_view("X\n\0\0\0", 5), "R's data", kFromR},
    {"\x80\x04\x95", "a Python pickle", "load it, and pass it to the Python package"},
    {"\x80\x05\x95", "a Python pickle", "load it, and pass it to the Python package"},
    {"7z\xBC\xAF", "a 7-Zip archive", kUnpack},
    {"Rar!\x1A", "a RAR archive", kUnpack},
    {"\x04\x22\x4D\x18", "compressed by LZ4", kUnpack},
});

}  // namespace

absl::Status refuse_binary_format(std::string_view bytes) {
  // PAR1 is a gene too, but text has no NUL.
  if (bytes.substr(0, 4096).find('\0') == std::string_view::npos) return absl::OkStatus();
  for (const auto& [magic, name, remedy] : kFormats) {
    if (bytes.starts_with(magic)) {
      return absl::InvalidArgumentError(
          absl::StrCat("this is ", name, ", which is not read; ", remedy));
    }
  }
  return absl::OkStatus();
}

}  // namespace moses
