// Stands in for libFuzzer, which GCC lacks: runs a fuzz target on each file that the arguments name
// or hold, whole and cut short.
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace {

namespace fs = std::filesystem;

constexpr std::size_t kCuts = 16;

// Returns the number of files.
int replay(const fs::path& path) {
  if (fs::is_directory(path)) {
    int files = 0;
    for (const fs::directory_entry& entry : fs::directory_iterator(path)) files += replay(entry);
    return files;
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) return 0;
  std::cout << path.string() << '\n' << std::flush;  // In case this one crashes.
  const std::vector<std::uint8_t> whole(std::istreambuf_iterator<char>(file), {});
  for (std::size_t cut = 0; cut <= kCuts; ++cut) {
    // A copy of just this size, so that AddressSanitizer sees a read past its end.
    const std::vector<std::uint8_t> part(whole.data(), whole.data() + whole.size() * cut / kCuts);
    LLVMFuzzerTestOneInput(part.data(), part.size());
  }
  return 1;
}

}  // namespace

int main(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) {
    if (replay(argv[i]) == 0) {
      std::cerr << "There is no file to read at " << argv[i] << '\n';
      return 1;
    }
  }
  return 0;
}
