#include "tools/cli/commands/inputs.h"

#include "absl/strings/str_split.h"

namespace moses::cli {
namespace {

constexpr const char* kReading = "Reading the graph (all is detected; these override it)";

template <typename T>
Command::Setter parsed_by(absl::StatusOr<T> (*parse)(std::string_view), std::optional<T>& value,
                          const char* expected) {
  return [parse, &value, expected](const std::string& word) -> std::optional<std::string> {
    const absl::StatusOr<T> parsed = parse(word);
    if (!parsed.ok()) return expected;
    value = *parsed;
    return std::nullopt;
  };
}

}  // namespace

void add_graph_input(Command command, GraphInput& input, const std::string& name) {
  ReadOptions& options = input.options;
  options.map_file = true;
  command.input(name, input.path,
                "An edge list, an adjacency list or a matrix, as text or .xlsx, or a Matrix "
                "Market, METIS, Pajek, GML, GraphML, GEXF, SIF or TGF file, "
                "compressed or not; - is standard input");
  const auto set_columns = [&options](const std::string& word) -> std::optional<std::string> {
    options.columns = absl::StrSplit(word, ',');
    if (options.columns.size() == 2 || options.columns.size() == 3) return std::nullopt;
    return "two or three names or numbers, such as 2,3 or from,to,weight";
  };
  const auto set_sheet = [&options](const std::string& word) -> std::optional<std::string> {
    options.sheet = word;
    return std::nullopt;
  };
  const Flag header = command.flag(
      "--header", [&options] { options.header = true; }, "The first row names the columns");
  for (const Flag flag : {
           header,
           command
               .flag(
                   "--no-header", [&options] { options.header = false; },
                   "The first row is an edge")
               .excludes(header),
           command.option("--columns", "A,B[,W]", set_columns,
                          "The columns of the two endpoints and the weight: names from the header, "
                          "or numbers from 1"),
           command.option("--delimiter", "NAME",
                          parsed_by(parse_delimiter, options.delimiter,
                                    "space, tab, comma, semicolon, pipe or one character"),
                          "space, tab, comma, semicolon, pipe, or the character itself"),
           command.option("--input-format", "NAME",
                          parsed_by(parse_input_format, options.format,
                                    "one of edgelist, adjlist, matrix, incidence, sif, tgf, mtx, "
                                    "metis, pajek, gml, graphml, gexf"),
                          "edgelist, adjlist, matrix, incidence, sif, tgf, mtx, metis, pajek, gml, "
                          "graphml or gexf"),
           command.option("--sheet", "NAME", set_sheet, "The sheet of a workbook"),
           command.encoding(),
           command.number("--min-weight", options.min_weight,
                          "Drop lighter edges; only --model groups has another use for weights"),
           command.flag("--node-ids", options.node_ids,
                        "Name nodes by their ids, even if the file gives them labels"),
       }) {
    flag.group(kReading);
  }
}

absl::StatusOr<GraphFile> load_graph(Session& session, const GraphInput& input,
                                     KeepWeights weights) {
  session.console().progress("reading the graph");
  ReadOptions options = input.options;
  options.encoding = session.encoding();
  if (!input.no_weights) options.keep_weights = weights;
  return session.job().read_graph(input.path, options);
}

Flag add_layout_flag(Command command, const std::string& name, ReadCoverOptions& options,
                     const std::string& whose) {
  options.layout_flag = name;
  return command.choice(name, options.layout, "How to read " + whose).shows_default("detected");
}

ReadCoverOptions with_encoding(const Session& session, ReadCoverOptions options) {
  options.encoding = session.encoding();
  return options;
}

Flag add_model_flag(Command command, Model& model) {
  return command.choice("--model", model,
                        "The paper's model of many small circles; the same for graphs with hubs; "
                        "or a few large groups, with the edges' weights");
}

Flag add_resolution_flag(Command command, std::optional<double>& resolution) {
  return command
      .number("--resolution", resolution,
              "With --model groups: more and smaller communities above 1, and fewer below",
              kMinResolution, kMaxResolution)
      .shows_default("1");
}

Flag add_no_weights_flag(Command command, GraphInput& input) {
  return command.flag("--no-weights", input.no_weights,
                      "With --model groups: count each edge once");
}

absl::Status check_groups_flags(const Options& options) {
  if (options.model != Model::kGroups && (options.count || options.resolution)) {
    return usage_error(
        absl::StrCat(options.count ? "--count" : "--resolution", " needs --model groups"));
  }
  const absl::Status status = api::check_options(options);
  return status.ok() ? status : usage_error(std::string(status.message()));
}

KeepWeights weights_for(std::optional<Model> model) {
  if (!model) return KeepWeights::kIfValid;
  return reads_weights(*model) ? KeepWeights::kYes : KeepWeights::kNo;
}

absl::Status settle_weights(GraphFile& input, bool are_wanted) {
  if (!are_wanted) input.graph = input.graph.without_weights();
  if (!are_wanted || input.info.weight_fault.empty()) return absl::OkStatus();
  return absl::InvalidArgumentError(input.info.weight_fault + "; --no-weights ignores all weights");
}

}  // namespace moses::cli
