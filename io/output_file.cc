#include "io/output_file.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/compressor.h"
#include "io/destination.h"
#include "io/message.h"

namespace moses {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16;
constexpr std::size_t kBlocksAtOnce = 1024;

}  // namespace

// Buffers and compresses on the way to a Destination, and remembers the first failure.
class OutputFile::Writer {
 public:
  explicit Writer(const std::string& path) : destination_(path) {}
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer() { status_.Update(absl::AbortedError("")); }  // so that the compressor flushes nothing

  Destination& destination() { return destination_; }
  bool ok() const { return status_.ok(); }

  void write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() < kBufferBytes) {
      buffer_ += bytes;
      return;
    }
    send(buffer_);
    buffer_.clear();
    send(bytes);
  }

  absl::Status commit() {
    send(buffer_);
    if (ok() && compressor_) check(compressor_->finish());
    return ok() ? destination_.commit() : status_;
  }

 private:
  void send(std::string_view bytes) {
    if (!ok() || bytes.empty()) return;
    compressor_ ? check(compressor_->write(bytes)) : pass_on(bytes);
  }

  void pass_on(std::string_view bytes) {
    if (ok()) status_ = destination_.write(bytes);
  }

  void check(bool compressed) {
    if (compressed) return;
    status_.Update(
        absl::InternalError(absl::StrCat("cannot compress ", printable(destination_.path()))));
  }

  Destination destination_;
  std::string buffer_;
  absl::Status status_;
  std::unique_ptr<Compressor> compressor_ =
      Compressor::for_path(destination_.path(), [this](std::string_view bytes) { pass_on(bytes); });
};

OutputFile::OutputFile(std::unique_ptr<Writer> writer) : writer_(std::move(writer)) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

absl::StatusOr<OutputFile> OutputFile::open(const std::string& path) {
  auto writer = std::make_unique<Writer>(path);
  if (absl::Status prepared = writer->destination().prepare(); !prepared.ok()) return prepared;
  return OutputFile(std::move(writer));
}

void OutputFile::write(std::string_view bytes) { writer_->write(bytes); }

void OutputFile::write_each(Pool& pool, std::size_t n, std::size_t grain,
                            absl::FunctionRef<void(std::size_t, std::string&)> format) {
  for (std::size_t first = 0; first < n && writer_->ok(); first += grain * kBlocksAtOnce) {
    const std::size_t count = std::min(n - first, grain * kBlocksAtOnce);
    std::vector<std::string> parts(Pool::count_blocks(count, grain));
    pool.for_blocks(count, grain, [&](Block block) {
      std::string part;
      for (std::size_t i = block.begin; i < block.end; ++i) format(first + i, part);
      parts[block.index] = std::move(part);
    });
    for (const std::string& part : parts) write(part);
  }
}

absl::Status OutputFile::commit() { return writer_->commit(); }

const std::string& OutputFile::path() const { return writer_->destination().path(); }

const std::string& OutputFile::temporary_path() const {
  return writer_->destination().temporary_path();
}

}  // namespace moses
