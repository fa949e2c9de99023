// Packs a stream of bytes as its file's name asks.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

namespace moses {

// Each format has a checksum, and the same bytes give the same result. A call that fails returns
// false.
class Compressor {
 public:
  using Sink = std::function<void(std::string_view)>;

  // Null if the name has none of their suffixes.
  static std::unique_ptr<Compressor> for_path(std::string_view path, Sink sink);

  virtual ~Compressor() = default;
  virtual bool write(std::string_view bytes) = 0;
  virtual bool finish() = 0;
};

}  // namespace moses
