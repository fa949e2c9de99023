// Asks io/table what the rows mean, and hands them to that layout's reader.
#include <algorithm>
#include <utility>

#include "io/formats/delimited/readers.h"
#include "io/table/layout.h"
#include "io/text/lines.h"
#include "io/text/members.h"

namespace moses {
namespace {

// Cytoscape splits SIF at tabs if the file has any, and else at spaces. Its labels often hold
// pipes.
Sample take_sif_sample(const Text& text) {
  Sample detected = take_sample(text.view(), std::nullopt);
  const bool is_csv = is_one_of({&detected.dialect.delimiter, 1}, {",", ";"});
  if (is_csv && extension_of(text.plain_name()) != "sif") return detected;
  bool has_tabs = false;
  for (std::string_view rest = text.view(); !rest.empty() && !has_tabs;)
    has_tabs = contains(take_filled_line(rest, "#%"), "\t");
  Sample sample = take_sample(text.view(), has_tabs ? '\t' : ' ');
  const auto has_target = [](const SampleRow& row) { return row.fields.size() > 2; };
  return has_tabs || std::ranges::any_of(sample.rows, has_target) ? sample : detected;
}

}  // namespace

absl::StatusOr<OrderedGraph> read_table(Reading& reading, std::optional<InputFormat> stated) {
  const Text& text = reading.text;
  ReadOptions options = reading.options;
  options.format = stated;
  const std::optional<char> delimiter = text.delimiter ? text.delimiter : options.delimiter;
  const Sample sample = stated == InputFormat::kSif && !delimiter
                            ? take_sif_sample(text)
                            : take_sample(text.view(), delimiter);
  const Heading heading = find_heading(sample, options);
  absl::StatusOr<Layout> layout = find_layout(sample, heading, options, reading.info);
  if (!layout.ok()) {
    const std::string cause(layout.status().message());
    return sample.rows.empty() ? text.error(cause)
                               : text.error_at(sample.rows[heading.titles].text.data(), cause);
  }
  reading.info.delimiter = sample.dialect.delimiter;
  if (auto* edges = std::get_if<EdgeLayout>(&*layout))
    return read_edge_list(reading, std::move(*edges));
  if (const auto* lists = std::get_if<ListLayout>(&*layout))
    return read_adjacency_list(reading, *lists);
  return read_matrix(reading, std::get<MatrixLayout>(*layout),
                     options.two_mode ? InputFormat::kIncidence : stated);
}

}  // namespace moses
