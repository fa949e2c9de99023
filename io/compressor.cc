#include "io/compressor.h"

#include <archive.h>
#include <archive_entry.h>
#include <zstd.h>

#include <array>
#include <new>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "io/output_file.h"

namespace moses {
namespace {

struct Compression {
  std::string_view suffix;
  int (*add_filter)(archive*);
};

constexpr std::array<Compression, 4> kCompressions = {{{".gz", archive_write_add_filter_gzip},
                                                       {".bz2", archive_write_add_filter_bzip2},
                                                       {".xz", archive_write_add_filter_xz},
                                                       {".zst", nullptr}}};

const Compression* compression_of(std::string_view path) {
  for (const Compression& compression : kCompressions) {
    if (absl::EndsWithIgnoreCase({path.data(), path.size()}, compression.suffix.data())) {
      return &compression;
    }
  }
  return nullptr;
}

class ByLibarchive final : public Compressor {
 public:
  ByLibarchive(const Compression& compression, Sink sink)
      : compression_(compression), sink_(std::move(sink)) {}

  bool write(std::string_view bytes) override {
    return (stream_ || start()) &&
           archive_write_data(stream_.get(), bytes.data(), bytes.size()) >= 0;
  }
  bool finish() override {
    return (stream_ || start()) && archive_write_close(stream_.get()) == ARCHIVE_OK;
  }

 private:
  bool start() {
    stream_.reset(archive_write_new());
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    if (!stream_ || !entry) throw std::bad_alloc();
    archive* const stream = stream_.get();
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    archive_write_set_format_raw(stream);
    archive_write_set_bytes_per_block(stream, 0);  // no padding
    if (compression_.add_filter(stream) != ARCHIVE_OK) return false;
    if (compression_.suffix == ".gz")
      archive_write_set_filter_option(stream, "gzip", "timestamp", nullptr);
    return archive_write_open(stream, &sink_, nullptr, pass_on, nullptr) == ARCHIVE_OK &&
           archive_write_header(stream, entry.get()) == ARCHIVE_OK;
  }

  // Always reports success: libarchive leaks its buffers after a failure, and the sink knows of it.
  static la_ssize_t pass_on(archive* /*stream*/, void* sink, const void* bytes, std::size_t size) {
    (*static_cast<Sink*>(sink))({static_cast<const char*>(bytes), size});
    return static_cast<la_ssize_t>(size);
  }

  const Compression& compression_;
  Sink sink_;
  std::unique_ptr<archive, int (*)(archive*)> stream_{nullptr, archive_write_free};
};

// libarchive writes this format without a checksum.
class ByLibzstd final : public Compressor {
 public:
  explicit ByLibzstd(Sink sink) : sink_(std::move(sink)) {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  bool write(std::string_view bytes) override { return run(bytes, ZSTD_e_continue); }
  bool finish() override { return run({}, ZSTD_e_end); }

 private:
  bool run(std::string_view bytes, ZSTD_EndDirective directive) {
    for (ZSTD_inBuffer in = {bytes.data(), bytes.size(), 0};;) {
      ZSTD_outBuffer out = {room_.data(), room_.size(), 0};
      const std::size_t left = ZSTD_compressStream2(context_.get(), &out, &in, directive);
      if (ZSTD_isError(left) != 0) return false;
      if (out.pos > 0) sink_({room_.data(), out.pos});
      if (directive == ZSTD_e_end ? left == 0 : in.pos == in.size) return true;
    }
  }

  Sink sink_;
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context_{ZSTD_createCCtx(),
                                                                   ZSTD_freeCCtx};
  std::string room_ = std::string(ZSTD_CStreamOutSize(), '\0');
};

}  // namespace

std::unique_ptr<Compressor> Compressor::for_path(std::string_view path, Sink sink) {
  const Compression* const compression = compression_of(path);
  if (compression == nullptr) return nullptr;
  if (compression->add_filter == nullptr) return std::make_unique<ByLibzstd>(std::move(sink));
  return std::make_unique<ByLibarchive>(*compression, std::move(sink));
}

std::string_view without_compression_suffix(std::string_view path) {
  if (const Compression* compression = compression_of(path)) {
    path.remove_suffix(compression->suffix.size());
  }
  return path;
}

}  // namespace moses
