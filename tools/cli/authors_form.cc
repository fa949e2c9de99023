#include "tools/cli/authors_form.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace moses::cli {
namespace {

constexpr std::array<std::string_view, 7> kCommands = {"detect",   "info",   "score", "compare",
                                                       "generate", "report", "help"};

bool is_command(const std::string& word) { return std::ranges::count(kCommands, word) > 0; }

// `moses detcet graph.txt` must not write over the graph, so a bare word has to be a file.
bool names_input(const std::string& word) {
  std::error_code ignored;
  if (std::filesystem::exists(word, ignored)) return !std::filesystem::is_directory(word, ignored);
  return word == "-" || word.find_first_of("./") != std::string::npos;
}

}  // namespace

std::vector<std::string> translate_authors_form(std::vector<std::string> words) {
  std::vector<std::string> files;
  std::vector<std::string> detect = {"detect"};
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const bool is_flag = word.size() > 1 && word.front() == '-';
    (is_flag || files.size() == 2 ? detect : files).push_back(word);
    if ((word == "--seed" || word == "--saveMOSESscores") && i + 1 < words.size()) {
      detect.push_back(words[++i]);
    }
  }
  if (files.size() < 2 || std::ranges::any_of(files, is_command) || files[0] == "update" ||
      files[0] == "consensus" || !names_input(files[0])) {
    return words;
  }
  // That program wrote a plain cover, whatever the file's name.
  detect.insert(detect.begin() + 1, {files[0], "-o", files[1], "--output-format", "plain"});
  return detect;
}

}  // namespace moses::cli
