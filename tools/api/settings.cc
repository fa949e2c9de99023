#include "tools/api/settings.h"

#include <algorithm>
#include <iterator>

#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "io/cover/read.h"
#include "io/cover/write.h"
#include "io/read_options.h"
#include "io/report/report.h"

namespace moses::api {
namespace {

constexpr const char* kNodesHelp = "The number of nodes";
constexpr const char* kOverlapHelp = "The mean number of communities of a node";
constexpr const char* kMinSizeHelp = "The least size of a community";
constexpr const char* kMaxSizeHelp = "The greatest size of a community";
constexpr const char* kInsideHelp = "The chance that a community joins two of its members";
constexpr const char* kAnywhereHelp = "The chance of an edge anywhere";

OptionTable parameters_of(ModelParameters& p) {
  return {
      {"nodes", Field::of_number(p.nodes), kNodesHelp},
      {"overlap", Field::of_number(p.overlap, 0), kOverlapHelp},
      {"min-size", Field::of_number(p.min_size), kMinSizeHelp},
      {"max-size", Field::of_number(p.max_size), kMaxSizeHelp},
      {"p-in", Field::of_number(p.p_in, 0, 1), kInsideHelp},
      {"p-out", Field::of_number(p.p_out, 0, 1), kAnywhereHelp, Reach::kCall, "3 overlap / nodes"}};
}

OptionTable parameters_of(CliquesParameters& p) {
  return {{"nodes", Field::of_number(p.nodes), kNodesHelp},
          {"overlap", Field::of_number(p.overlap, 0), kOverlapHelp},
          {"size", Field::of_number(p.size), "The size of every community"},
          {"p-in", Field::of_number(p.p_in, 0, 1), kInsideHelp},
          {"p-out", Field::of_number(p.p_out, 0, 1), kAnywhereHelp, Reach::kCall, "10 / nodes"}};
}

OptionTable parameters_of(LfrParameters& p) {
  return {{"nodes", Field::of_number(p.nodes), kNodesHelp},
          {"k", Field::of_number(p.k), "The mean degree"},
          {"maxk", Field::of_number(p.maxk), "The greatest degree"},
          {"minc", Field::of_number(p.minc), kMinSizeHelp},
          {"maxc", Field::of_number(p.maxc), kMaxSizeHelp},
          {"t1", Field::of_number(p.t1), "The chance of degree d goes as d^-t1"},
          {"t2", Field::of_number(p.t2), "The chance of size s goes as s^-t2"},
          {"mu", Field::of_number(p.mu, 0, 1),
           "The share of a node's neighbours outside its communities"},
          {"on", Field::of_number(p.on), "The number of overlapping nodes"},
          {"om", Field::of_number(p.om),
           "The number of communities of each of those; the others have one"}};
}

OptionTable parameters_of(RmatParameters& p) {
  return {{"scale", Field::of_number(p.scale), "There are 2^scale nodes"},
          {"edge-factor", Field::of_number(p.edge_factor, 0),
           "The edges drawn for each node, repeats and loops included"},
          {"a", Field::of_number(p.a, 0, 1), "The chance of the matrix's upper left quarter"},
          {"b", Field::of_number(p.b, 0, 1), "The chance of its upper right quarter"},
          {"c", Field::of_number(p.c, 0, 1), "The chance of its lower left quarter"}};
}

}  // namespace

Field layout_field(std::optional<CoverLayout>& layout) { return Field::of_choice(layout); }

OptionTable Settings::searching() { return table_of(search); }
OptionTable Settings::reading() { return table_of(read); }

OptionTable Settings::table() {
  constexpr double kMegabyte = 1e6;
  OptionTable all = {
      {"threads", Field::of_number(search.threads, 0, kMaxThreads), "Threads to use", Reach::kCall,
       "all the cores this process may use"},
      {"cover-format", layout_field(cover_format), "How to read the cover", Reach::kCall,
       "detected"},
      {"level", Field::of_number(level, 1, kMaxLevels),
       "The level to read, if the cover is a hierarchy"},
      {"node-column", Field::of_word(nodes.column, "NAME"),
       "The column of --nodes that holds the nodes' labels, by name or by number from 1",
       Reach::kCall, "detected"},
      {"node-sheet", Field::of_word(nodes.sheet, "NAME"), "The sheet of --nodes, in a workbook",
       Reach::kCall, "detected"},
      {"output-format", Field::of_choice(output_format), "The format of -o", Reach::kCall,
       "by its extension, or else plain"},
      {"max-size",
       Field::of_number(max_size, kMinReportBytes / kMegabyte, kMaxReportBytes / kMegabyte),
       "The page's greatest size; it says what it had to leave out", Reach::kCall, "10", "MB"},
  };
  std::ranges::move(searching(), std::back_inserter(all));
  std::ranges::move(reading(), std::back_inserter(all));
  return all;
}

absl::Status Settings::set(std::string_view name, std::string_view word) {
  given.reserve(given.size() + 1);
  std::string known(name);
  if (absl::Status status = set_option(table(), name, word); !status.ok()) return status;
  std::erase(given, name);
  if (!word.empty()) given.push_back(std::move(known));
  return absl::OkStatus();
}

bool Settings::is_given(std::string_view name) const { return std::ranges::count(given, name) > 0; }

KeepWeights Settings::weights_to_keep(ModelIs model) const {
  if (model == ModelIs::kOpen && !is_given("model") && !search.no_weights)
    return KeepWeights::kIfValid;
  if (!uses_weights(search)) return KeepWeights::kNo;
  return model == ModelIs::kOpen ? KeepWeights::kIfValid : KeepWeights::kYes;
}

void Settings::for_each_open(const Record& record, bool has_weights, Reach least,
                             absl::FunctionRef<void(const Option&, const Option&)> visit) {
  const Options recorded = recorded_options(record, has_weights);
  const OptionTable theirs = table_of(recorded);
  const auto meaning = [](const Option& option) {
    return option.is_set() ? option.field.text() : std::string(option.fallback);
  };
  for (std::size_t i = 0; const Option& own : searching()) {
    const Option& other = theirs[i++];
    if (own.reach >= least && !is_given(own.name) && own.suits(search.model) && other.is_set() &&
        meaning(own) != meaning(other))
      visit(own, other);
  }
}

void Settings::inherit(const Record& record, bool has_weights, Reach least) {
  for_each_open(record, has_weights, least,
                [](const Option& own, const Option& other) { own.field.set(other.field.text()); });
}

absl::Status set_option(const OptionTable& table, std::string_view name, std::string_view word) {
  const Option* const option = find_option(table, name);
  if (option != nullptr && word.empty() && option->field.unset) {
    option->field.unset();
  } else if (option == nullptr || !option->field.set(word)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "cannot set '", std::string(name), "' to '", std::string(word), "': ",
        option == nullptr ? "there is no such option" : "expected " + option->field.expected));
  }
  return absl::OkStatus();
}

absl::StatusOr<Family> Family::named(std::string_view name) {
  for (const Family& family : {Family{"model", ModelParameters()},
                               {"cliques", CliquesParameters()},
                               {"lfr", LfrParameters()},
                               {"rmat", RmatParameters()}}) {
    if (family.name == name) return family;
  }
  return absl::InvalidArgumentError("the family must be model, cliques, lfr or rmat");
}

OptionTable Family::table() {
  return std::visit(
      [](auto& own) {
        OptionTable all = parameters_of(own);
        all.push_back({"seed", Field::of_number(own.seed),
                       "The same seed gives the same graph, on any number of threads"});
        return all;
      },
      parameters);
}

}  // namespace moses::api
