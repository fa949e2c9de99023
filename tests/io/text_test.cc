// Compression, archives and encodings: however a file was saved, it reads as the clean one.
#include <gmock/gmock.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "io/text/text.h"
#include "tests/io/graph_files.h"
#include "tests/io/packing.h"

namespace moses {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
std::string path_of(int edges) {
  std::string text;
  for (int v = 0; v < edges; ++v) text += std::to_string(v) + ' ' + std::to_string(v + 1) + '\n';
  return text;
}

constexpr std::array kFilters = {ARCHIVE_FILTER_GZIP, ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_XZ,
                                 ARCHIVE_FILTER_ZSTD};

TEST(Unpacking, ReadsEveryCompressionWholeOrInParts) {
  for (const int filter : kFilters) {
    EXPECT_EQ(read_as(compress(filter, "a b\nb c\n")), "a~b|b~c") << filter;
    EXPECT_EQ(read_as(compress(filter, "a b\n") + compress(filter, "b c\n")), "a~b|b~c") << filter;
  }
}

TEST(Unpacking, RefusesEveryCutOfAFile) {
  std::vector<std::string> files = {zip({{"g.txt", path_of(40)}})};
  for (const int filter : kFilters) files.push_back(compress(filter, path_of(40)));
  for (const std::string& whole : files) {
    for (std::size_t size = 0; size < whole.size(); ++size) {
      EXPECT_THAT(read_as(whole.substr(0, size), {}, "f.gz"), StartsWith("error: f.gz"))
          << size << " of " << whole.size();
    }
  }
}

TEST(Unpacking, RefusesAChangedByte) {
  for (std::string bytes :
       {compress(ARCHIVE_FILTER_GZIP, path_of(300)), compress(ARCHIVE_FILTER_BZIP2, path_of(300)),
        compress(ARCHIVE_FILTER_XZ, path_of(300)), zip({{"g.txt", path_of(300)}})}) {
    bytes[bytes.size() / 2] ^= 4;
    EXPECT_THAT(read_as(bytes), HasSubstr("corrupt"));
  }
}

TEST(Unpacking, FindsTheGraphInAnArchive) {
  EXPECT_EQ(
      read_as(zip({{"readme.html", "<p>"}, {"g.edges", "a b\n"}, {"g.node_labels", "1 1\n"}})),
      "a~b");
  EXPECT_EQ(read_as(zip({{"__MACOSX/._g.csv", "x"}, {"g.csv", "a,b\n"}})), "a~b");
  EXPECT_EQ(read_as(zip({{"g.txt", "About the graph"}, {"g.gml", "graph [ node [ id 1 ] ]"}})),
            "1");
  const GraphFile konect =
      parse_graph(pack(ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_BZIP2,
                       {{"g/README.g", "x"}, {"g/out.g", "1 2\n"}, {"g/ent.g.name", "x"}}),
                  "f")
          .value();
  EXPECT_EQ(konect.info.compression, "bzip2, tar");
  EXPECT_EQ(konect.info.member, "g/out.g");
  EXPECT_THAT(read_as(zip({{"a.txt", "a b\n"}, {"b.txt", "a b\n"}})), HasSubstr("2 files"));
  EXPECT_THAT(read_as(zip({{"[Content_Types].xml", "<x/>"}})), HasSubstr("workbook"));
  EXPECT_THAT(read_as(zip({{"g.txt", "a b\nc\n"}})), HasSubstr("f (g.txt), line 2"));
}

TEST(Unpacking, ReadsNamesThatAreNotAscii) {
  // The writer has the same trouble with locales, so the names and their flag are patched in.
  std::string bytes = absl::StrReplaceAll(
      zip({{"r__ nodes.csv", "id\na\n"}, {"r__ edges.csv", "a,b\n"}}), {{"r__ ", "ré "}});
  for (const auto& [magic, flags] : {std::pair{"PK\3\4", 7}, {"PK\1\2", 9}}) {
    for (std::size_t at = bytes.find(magic); at != bytes.npos; at = bytes.find(magic, at + 1))
      bytes[at + flags] |= 8;
  }
  EXPECT_EQ(parse_graph(bytes, "f").value().info.member, "ré edges.csv");
}

TEST(Unpacking, ReadsTheOldestTar) {
  std::string bytes = pack(ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_NONE, {{"g.txt", "a b\n"}});
  int sum = std::stoi(bytes.substr(148, 6), nullptr, 8);
  for (std::size_t i = 257; i < 512; ++i) sum -= std::exchange(bytes[i], '\0');
  EXPECT_THAT(read_as(bytes), HasSubstr("NUL"));
  EXPECT_EQ(read_as(bytes.replace(148, 6, absl::StrFormat("%06o", sum))), "a~b");
}

TEST(Unpacking, ReadsZstdWithALongWindow) {
  // A frame with no stated size, a window of 2 GiB, and one raw block.
  EXPECT_EQ(read_as(std::string("\x28\xb5\x2f\xfd\x00\xa8\x21\0\0", 9) + "a b\n"), "a~b");
}

TEST(Unpacking, RefusesBgzipWithoutItsLastBlock) {
  const auto block = [](const std::string& text) {
    std::string member = compress(ARCHIVE_FILTER_GZIP, text);
    member[3] = 4;
    return member.insert(10, std::string("\6\0BC\2\0\0\0", 8));
  };
  EXPECT_EQ(read_as(block("a b\n") + block("b c\n") + block("")), "a~b|b~c");
  EXPECT_THAT(read_as(block("a b\n") + block("") + block("b c\n")), HasSubstr("cut short"));
}

TEST(Unpacking, NamesABinaryFormat) {
  EXPECT_THAT(read_as(std::string("PAR1\x15\0", 6)), HasSubstr("Parquet"));
  EXPECT_THAT(read_as(compress(ARCHIVE_FILTER_GZIP, std::string("X\n\0\0\0\3", 6))),
              HasSubstr("write.csv"));
  EXPECT_THAT(read_as(zip({{"data.npy", "x"}, {"indices.npy", "x"}})), HasSubstr("NumPy"));
  EXPECT_EQ(read_as("PAR1 PAR2\n"), "PAR1~PAR2");
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit >> 8 : unit);
  }
  return bytes;
}

TEST(Decoding, GivesUtf8) {
  for (const std::string& bytes :
       {std::string("\xEF\xBB\xBFZoë €5\r\n"),
        std::string("Zo\xEB \x80"
                    "5\n"),
        utf16(u"\uFEFFZoë €5\r\n", false), utf16(u"\uFEFFZoë €5\n", true),
        utf16(u"Zoë €5\n", false), utf16(u"Zoë €5\n", true)}) {
    EXPECT_EQ(read_as(bytes), "Zoë~€5");
  }
  EXPECT_THAT(notes_on("Zo\xEB a\n"), HasSubstr("Windows-1252"));
  EXPECT_EQ(read_as("\xCC\xEE\xF1\xEA\xE2\xE0 a\n", {.encoding = "Windows-1251"}), "a~Москва");
}

TEST(Decoding, RefusesWhatItCannotTell) {
  EXPECT_THAT(read_as("\xCC\xEE\xF1\xEA\xE2\xE0 a\n"), HasSubstr("--encoding"));
  EXPECT_THAT(read_as("é a\nb \xE9\n"), HasSubstr("line 2"));
  EXPECT_THAT(read_as(std::string("1 2\n2 3\n\0\0\0\0", 12)), HasSubstr("line 3: a NUL"));
  EXPECT_THAT(read_as(utf16(u"\uFEFFa b\n", false) + 'c'), HasSubstr("cut short"));
  EXPECT_THAT(read_as("a b\n", {.encoding = "Klingon"}), HasSubstr("unknown"));
}

TEST(Loading, ReadsAPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const std::string bytes = compress(ARCHIVE_FILTER_GZIP, "a b\n");
  ASSERT_EQ(write(ends[1], bytes.data(), bytes.size()), bytes.size());
  close(ends[1]);
  EXPECT_EQ(outline(read_graph("/dev/fd/" + std::to_string(ends[0])).value()), "a~b");
  close(ends[0]);
}

TEST(Loading, OutlivesAFileThatShrinks) {
  const std::string path = absl::StrCat(testing::TempDir(), "moses-shrinks-", getpid());
  const std::string bytes = path_of(400'000);
  std::ofstream(path) << bytes;
  Pool pool(2);
  EXPECT_TRUE(load_text(pool, path, {.map_file = true})->view() == bytes);
  const absl::StatusOr<Text> text = load_text(pool, path);
  std::filesystem::resize_file(path, 0);
  EXPECT_TRUE(text->view() == bytes);
  std::filesystem::remove(path);
}

TEST(Loading, NamesAFileThatCannotBeRead) {
  EXPECT_EQ(read_graph("absent.txt").status(),
            absl::NotFoundError("absent.txt: No such file or directory"));
  EXPECT_THAT(std::string(read_graph(".").status().message()), HasSubstr("directory"));
}

}  // namespace
}  // namespace moses
