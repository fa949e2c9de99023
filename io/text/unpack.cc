#include "io/text/unpack.h"

#define ZLIB_CONST
#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <clocale>
#include <memory>
#include <new>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/members.h"
#include "io/text/workbook.h"

namespace moses {
namespace {

constexpr int kMaxLayers = 4;
constexpr std::size_t kMaxStep = std::size_t{1} << 30;  // zlib counts in 32 bits

enum class Kind { kGzip, kZstd, kStream, kArchive };

struct Packing {
  const char* name;
  std::size_t offset;
  std::string_view magic;
  Kind kind;
  int (*enable)(archive*);
  std::string_view first_bytes{};  // if any: the file starts with one of these too
};

using namespace std::string_view_literals;
constexpr auto kPackings = std::to_array<Packing>({
    {"gzip", 0, "\x1f\x8b", Kind::kGzip, nullptr},
    {"bzip2", 4, "1AY&SY", Kind::kStream, archive_read_support_filter_bzip2, "B"},
    {"bzip2", 4, "\x17\x72\x45\x38\x50\x90", Kind::kStream, archive_read_support_filter_bzip2, "B"},
    {"xz", 0, "\xfd\x37zXZ", Kind::kStream, archive_read_support_filter_xz},
    {"zstd", 0, "\x28\xb5\x2f\xfd", Kind::kZstd, nullptr},
    {"zstd", 1, "\x2a\x4d\x18", Kind::kZstd, nullptr, "PQRSTUVWXYZ[\\]^_"},
    // Only by its directory, which comes last, so that a cut file is never taken for a whole one.
    {"zip", 0, "PK\x03\x04", Kind::kArchive, archive_read_support_format_zip_seekable},
    {"zip", 0, "PK\x05\x06", Kind::kArchive, archive_read_support_format_zip_seekable},
    {"tar", 257, "ustar\0"sv, Kind::kArchive, archive_read_support_format_tar},
    {"tar", 257, "ustar  \0"sv, Kind::kArchive, archive_read_support_format_tar},
});

// The oldest tar has no magic, but its header holds the sum of its own bytes.
bool begins_as_old_tar(std::string_view bytes) {
  constexpr std::size_t kHeader = 512;
  constexpr std::size_t kSumAt = 148;
  constexpr std::size_t kSumSize = 8;
  if (bytes.size() < kHeader || bytes[kHeader - 1] != '\0') return false;
  unsigned sum = 0;
  for (std::size_t i = 0; i < kHeader; ++i)
    sum += i - kSumAt < kSumSize ? ' ' : static_cast<unsigned char>(bytes[i]);
  std::string_view digits = trimmed(bytes.substr(kSumAt, kSumSize));
  unsigned stated = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), stated, 8);
  return stated == sum;
}

const Packing* find_packing(std::string_view bytes) {
  for (const Packing& packing : kPackings) {
    if (bytes.substr(std::min(packing.offset, bytes.size())).starts_with(packing.magic) &&
        (packing.first_bytes.empty() ||
         packing.first_bytes.find(bytes[0]) != std::string_view::npos)) {
      return &packing;
    }
  }
  return begins_as_old_tar(bytes) ? &kPackings.back() : nullptr;
}

absl::Status damaged(const Packing& packing, const char* detail) {
  const std::string cause = detail == nullptr ? "" : absl::StrCat(" (", detail, ")");
  return absl::DataLossError(
      absl::StrCat("the ", packing.name, " data is cut short or corrupt", cause));
}

bool is_padding(std::string_view bytes) {
  return bytes.find_first_not_of('\0') == std::string_view::npos;
}

// bgzip writes a gzip member for each block, and an empty one last to show that none is missing.
bool is_bgzip_block(std::string_view member) {
  constexpr char kHasExtraField = 4;
  return member.size() > 16 && (member[3] & kHasExtraField) != 0 &&
         member.substr(12, 4) == "BC\2\0"sv;
}

// By zlib, because libarchive does not compare gzip's checksum.
absl::StatusOr<Bytes> gunzip(const Packing& packing, std::string_view rest) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const absl::Cleanup end = [&] { inflateEnd(&stream); };
  bool finished = false;
  std::string_view member = rest;
  return Bytes::collect([&](char* at, std::size_t room) -> absl::StatusOr<std::size_t> {
    room = std::min(room, kMaxStep);
    stream.next_out = reinterpret_cast<Bytef*>(at);
    stream.avail_out = static_cast<uInt>(room);
    while (!finished && stream.avail_out == room) {
      const std::size_t offered = std::min(rest.size(), kMaxStep);
      stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
      stream.avail_in = static_cast<uInt>(offered);
      const int result = inflate(&stream, Z_NO_FLUSH);
      rest.remove_prefix(offered - stream.avail_in);
      if (result == Z_STREAM_END) {
        finished = is_padding(rest);
        if (finished && is_bgzip_block(member) && stream.total_out > 0)
          return damaged(packing, "bgzip's last, empty block is missing");
        member = rest;
        inflateReset(&stream);  // Another member may follow.
      } else if (result != Z_OK) {
        return damaged(packing, stream.msg);
      }
    }
    return room - stream.avail_out;
  });
}

// By libzstd, because libarchive allows no window above 128 MiB, as `zstd --long` may use.
absl::StatusOr<Bytes> unzstd(const Packing& packing, std::string_view bytes) {
  const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(),
                                                                        ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_DCtx_setParameter(context.get(), ZSTD_d_windowLogMax,
                         ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
  bool finished = false;
  return Bytes::collect([&](char* at, std::size_t room) -> absl::StatusOr<std::size_t> {
    ZSTD_outBuffer out{at, room, 0};
    while (!finished && out.pos == 0) {
      const std::size_t wanted = ZSTD_decompressStream(context.get(), &out, &in);
      if (ZSTD_isError(wanted) != 0) return damaged(packing, ZSTD_getErrorName(wanted));
      if (wanted > 0 && out.pos == 0 && in.pos == in.size) return damaged(packing, nullptr);
      finished = wanted == 0 && is_padding(bytes.substr(in.pos));
    }
    return out.pos;
  });
}

// libarchive gives names in the thread's locale, and drops any that the locale cannot spell.
class Utf8Locale {
 public:
  Utf8Locale() = default;
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_ = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t before_ = uselocale(utf8_);
};

class Unpacker {
 public:
  Unpacker(const Packing& packing, std::string_view bytes) : packing_(packing) {
    if (!reader_) throw std::bad_alloc();
    if (packing.kind == Kind::kStream) {
      archive_read_support_format_raw(reader_.get());
      archive_read_support_format_empty(reader_.get());
    }
    // Short of ARCHIVE_OK, libarchive would start another program to do the work.
    open_ = packing.enable(reader_.get()) == ARCHIVE_OK &&
            archive_read_open_memory(reader_.get(), bytes.data(), bytes.size()) == ARCHIVE_OK &&
            (packing.kind != Kind::kStream || archive_filter_count(reader_.get()) > 1);
  }

  // The next regular file, or null after the last.
  absl::StatusOr<archive_entry*> next() {
    while (open_) {
      archive_entry* entry = nullptr;
      const int result = archive_read_next_header(reader_.get(), &entry);
      if (result == ARCHIVE_EOF) return nullptr;
      if (result != ARCHIVE_OK && result != ARCHIVE_WARN) break;  // It warns of foreign names.
      if (archive_entry_filetype(entry) == AE_IFREG) return entry;
    }
    return failure();
  }

  absl::StatusOr<Bytes> contents() {
    return Bytes::collect([&](char* at, std::size_t room) -> absl::StatusOr<std::size_t> {
      const la_ssize_t count = archive_read_data(reader_.get(), at, room);
      if (count < 0) return failure();
      return static_cast<std::size_t>(count);
    });
  }

  std::size_t consumed() const { return archive_filter_bytes(reader_.get(), -1); }

 private:
  absl::Status failure() const { return damaged(packing_, archive_error_string(reader_.get())); }

  const Packing& packing_;
  std::unique_ptr<archive, int (*)(archive*)> reader_{archive_read_new(), archive_read_free};
  bool open_ = false;
};

absl::StatusOr<Bytes> decompress(const Packing& packing, std::string_view bytes) {
  Unpacker unpacker(packing, bytes);
  const absl::StatusOr<archive_entry*> entry = unpacker.next();
  if (!entry.ok()) return entry.status();
  absl::StatusOr<Bytes> contents = *entry == nullptr ? Bytes() : unpacker.contents();
  if (contents.ok() && !is_padding(bytes.substr(std::min(unpacker.consumed(), bytes.size())))) {
    return damaged(packing, "other bytes follow it");
  }
  return contents;
}

absl::StatusOr<std::vector<std::string>> list_members(const Packing& packing,
                                                      std::string_view bytes) {
  const Utf8Locale locale;
  std::vector<std::string> names;
  for (Unpacker lister(packing, bytes);;) {
    const absl::StatusOr<archive_entry*> entry = lister.next();
    if (!entry.ok()) return entry.status();
    if (*entry == nullptr) return names;
    if (archive_entry_is_encrypted(*entry) != 0) {
      return absl::InvalidArgumentError("the archive is encrypted; unpack it first");
    }
    const char* name = archive_entry_pathname(*entry);
    if (name == nullptr)
      return absl::InvalidArgumentError("a name in the archive cannot be read; unpack it first");
    names.push_back(printable(name));  // An old zip's names are in any encoding.
  }
}

absl::StatusOr<Bytes> read_member(const Packing& packing, std::string_view bytes,
                                  std::size_t index) {
  Unpacker unpacker(packing, bytes);
  for (std::size_t i = 0; i <= index; ++i) {
    if (const auto entry = unpacker.next(); !entry.ok()) return entry.status();
  }
  return unpacker.contents();
}

absl::StatusOr<Bytes> extract(const Packing& packing, Text& text, const Sought& sought) {
  const absl::StatusOr<std::vector<std::string>> names = list_members(packing, text.view());
  if (!names.ok()) return names.status();
  const auto read_part = [&](const std::string& path) -> absl::StatusOr<Bytes> {
    const auto found = std::ranges::find(*names, lowered(path), lowered);
    if (found != names->end()) return read_member(packing, text.view(), found - names->begin());
    return absl::DataLossError(absl::StrCat("the workbook lacks its part ", excerpt(path)));
  };
  const std::optional<std::string> main_part =
      std::ranges::count(*names, kUsualMainPart) > 0 ? kUsualMainPart : find_workbook(read_part);
  if (main_part) return read_workbook(read_part, *main_part, sought, text);
  const absl::StatusOr<std::size_t> chosen =
      sought.of_nodes ? choose_nodes_member(*names) : choose_member(*names, text.plain_name());
  if (!chosen.ok()) return chosen.status();
  text.member = (*names)[*chosen];
  if (names->size() > 1) {
    text.notes.push_back(absl::StrCat("Read ", excerpt(text.member), ", and left the archive's ",
                                      count_of(names->size() - 1, "other file"), "."));
  }
  return read_member(packing, text.view(), *chosen);
}

absl::StatusOr<Bytes> peel(const Packing& packing, Text& text, const Sought& sought) {
  if (packing.kind == Kind::kGzip) return gunzip(packing, text.view());
  if (packing.kind == Kind::kZstd) return unzstd(packing, text.view());
  if (packing.kind == Kind::kStream) return decompress(packing, text.view());
  return extract(packing, text, sought);
}

}  // namespace

bool looks_packed(std::string_view bytes) { return find_packing(bytes) != nullptr; }

absl::Status unpack(Text& text, const Sought& sought) {
  if (text.view().empty() && has_packed_name(text.name)) {
    return text.error("the file is empty, which no compressed file is: was a download cut short?");
  }
  for (int layer = 0; const Packing* packing = find_packing(text.view()); ++layer) {
    if (layer == kMaxLayers) {
      return text.error(absl::StrCat("the file is packed more than ", kMaxLayers, " times over"));
    }
    absl::StatusOr<Bytes> inner = peel(*packing, text, sought);
    if (!inner.ok()) return text.named(inner.status());
    text.bytes = *std::move(inner);
    absl::StrAppend(&text.compression, layer == 0 ? "" : ", ",
                    text.delimiter ? "xlsx" : packing->name);
    if (text.delimiter) break;
  }
  return absl::OkStatus();
}

}  // namespace moses
