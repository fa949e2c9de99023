// Asks io/table what the rows mean, and hands them to that layout's reader.
#include <utility>

#include "io/formats/delimited/readers.h"
#include "io/table/layout.h"

namespace moses {

absl::StatusOr<OrderedGraph> read_table(Reading& reading, std::optional<InputFormat> stated) {
  const Text& text = reading.text;
  ReadOptions options = reading.options;
  options.format = stated;
  const Sample sample =
      take_sample(text.view(), text.delimiter ? text.delimiter : options.delimiter);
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
  return read_matrix(reading, std::get<MatrixLayout>(*layout), stated);
}

}  // namespace moses
