#include "io/formats/delimited/edge_scan.h"

#include <gmock/gmock.h>

#include <array>
#include <random>
#include <string>
#include <vector>

#include "io/formats/delimited/label_table.h"
#include "io/table/sample.h"
#include "tests/io/graph_files.h"

namespace moses {
namespace {

// Mostly bare pairs of numbers. Each seed allows its own mix of everything else.
std::string random_rows(std::mt19937& random, char delimiter) {
  const auto some = [&](std::vector<std::string> choices) {
    std::erase_if(choices, [&](const std::string&) { return random() % 4 != 0; });
    return choices;
  };
  const auto rarely = [&](const std::vector<std::string>& choices, const std::string& usual) {
    return choices.empty() || random() % 16 != 0 ? usual : choices[random() % choices.size()];
  };
  const std::string mark(1, delimiter);
  const auto labels = some({"07", "-1", "x", "4294967297", "1999999999", "\"3\"", "\"a\nb\""});
  const auto ends = some({"\r\n", "\r", "\r\r\n", " \n", "\n\n", "\n# c\n", "\n#1" + mark + "2\n",
                          mark + "0.5\n", mark + "3\n", mark + "\n"});
  const auto marks = random() % 8 == 0 ? some({"", mark + mark, "\t"}) : std::vector<std::string>();
  const std::string end = random() % 4 == 0 ? mark + "2.5\n" : "\n";
  std::string text;
  for (auto rows = random() % 100; rows > 0; --rows) {
    for (const bool first : {true, false}) {
      text += rarely(labels, std::to_string(1 + random() % 40));
      text += first ? rarely(marks, mark) : rarely(ends, end);
    }
  }
  if (!text.empty() && random() % 2 == 0) text.pop_back();
  return text;
}

TEST(EdgeScan, AgreesWithThePlainScan) {
  Pool pool(4);
  int graphs = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    std::mt19937 random(seed);
    const char delimiter = " ,\t"[seed % 3];
    const std::string bytes = random_rows(random, delimiter);
    const Text text = borrow_text(pool, bytes, "f").value();
    EdgeLayout layout{.body = text.view(), .dialect = edge_dialect(delimiter), .weight = 2};
    if (seed % 5 == 0) layout.min_weight = 2;
    layout.keeps_weights = seed % 2 == 0;
    if (seed % 7 == 0) layout.matrix_size = 39 + seed % 4;
    const std::string plain = outline(pool, scan_edges_plainly(text, layout), layout);
    EXPECT_EQ(outline(pool, scan_edges(pool, text, layout, 1 + random() % 200), layout), plain)
        << bytes;
    graphs += plain.starts_with("f, line") ? 0 : 1;
  }
  EXPECT_GT(graphs, 300);
  EXPECT_LT(graphs, 580);
}

TEST(EdgeScan, AgreesOnEnoughLabelsToGrowTheTable) {
  std::mt19937 random(1);
  std::string bytes;
  for (int i = 0; i < 60'000; ++i) {
    bytes += (i < 500 ? "" : "n") + std::to_string(random() % 30'000) + (i % 2 == 0 ? ' ' : '\n');
  }
  for (const int threads : {1, 8}) {
    Pool pool(threads);
    const Text text = borrow_text(pool, bytes, "f").value();
    const EdgeLayout layout{.body = text.view(), .dialect = edge_dialect(' ')};
    EXPECT_TRUE(outline(pool, scan_edges(pool, text, layout, 1000), layout) ==
                outline(pool, scan_edges_plainly(text, layout), layout));
  }
}

TEST(EdgeScan, TakesDenseNumbersAsTheirOwnIds) {
  Pool pool(1);
  for (const auto& [bytes, needs_labels] :
       {std::pair{"1 2\n3 4 5\n", false}, {"1 1999999999\n", true}, {"1 02\n", true}}) {
    const Text text = borrow_text(pool, bytes, "f").value();
    const EdgeLayout layout{.body = text.view(), .dialect = edge_dialect(' ')};
    EXPECT_EQ(scan_edges(pool, text, layout)->labels.has_value(), needs_labels) << bytes;
  }
}

TEST(LabelTable, HasRoomForTheLabelsThatItExpects) {
  Pool pool(1);
  std::vector<std::string> words(2048);
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = std::to_string(i);
  const std::vector<std::string_view> labels(words.begin(), words.end());
  std::vector<NodeId> ids(labels.size());
  EXPECT_FALSE(LabelTable(pool, 1024).intern(labels, ids, 0));
  EXPECT_TRUE(LabelTable(pool, 2048).intern(labels, ids, 0));
  EXPECT_EQ(ids.back(), 2047);
}

TEST(EdgeScan, OrdersLabelsBeyondTheirCommonBeginning) {
  Pool pool(1);
  const std::string bytes =
      "site.org/users/abcdefghZ site.org/users/b\nsite.org/users/ site.org/users/abcdefghA\n";
  const Text text = borrow_text(pool, bytes, "f").value();
  const EdgeLayout layout{.body = text.view(), .dialect = edge_dialect(' ')};
  const Labels labels =
      order_scanned(pool, scan_edges(pool, text, layout).value(), layout).labelled.labels;
  ASSERT_EQ(labels.size(), 4);
  for (NodeId v = 1; v < 4; ++v) EXPECT_LT(labels[v - 1], labels[v]);
}

TEST(LabelTable, GivesRacingThreadsTheSameIds) {
  constexpr std::size_t kLabels = 500;
  Pool pool(8);
  LabelTable table(pool, 0);
  std::vector<NodeId> ids(64 * kLabels);
  pool.for_each(ids.size(), kLabels, [&](std::size_t i, int worker) {
    const std::string label = std::to_string(i % kLabels);
    EXPECT_TRUE(table.intern(std::array{std::string_view(label)}, {&ids[i], 1}, worker));
  });
  const Labels labels = std::move(table).take_labels();
  ASSERT_EQ(labels.size(), kLabels);
  for (std::size_t i = 0; i < ids.size(); ++i)
    ASSERT_EQ(labels[ids[i]], std::to_string(i % kLabels));
}

}  // namespace
}  // namespace moses
