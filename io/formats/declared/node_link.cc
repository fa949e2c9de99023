// The JSON of D3 and NetworkX: a list of nodes, and one of links with a source and a target each.
// It is read as a stream of events, so that deep nesting costs no stack and an id keeps its digits.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

// Python writes NaN and Infinity, which JSON lacks. Each gives way to a value of its length, so
// that all else keeps its place.
std::string as_strict_json(std::string_view text) {
  std::string json(text);
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      in_string = !in_string;
    } else if (!in_string) {
      if (text.substr(i).starts_with("NaN")) json.replace(i, 3, "{ }");
      if (text.substr(i).starts_with("Infinity"))
        text.substr(0, i).ends_with('-') ? json.replace(i - 1, 9, "\"-inf\"   ")
                                         : json.replace(i, 8, "\"inf\"   ");
    }
  }
  return json;
}

// The parser does not say where it is, so its iterator does.
struct JsonCursor : std::iterator_traits<const char*> {
  // NOLINTNEXTLINE(readability-identifier-naming)
  using iterator_category = std::input_iterator_tag;

  const char** at;

  const char& operator*() const { return **at; }
  JsonCursor& operator++() {
    ++*at;
    return *this;
  }
  bool operator==(const JsonCursor& other) const { return *at == *other.at; }
};

class NodeLinkReader final : public nlohmann::json::json_sax_t {
 public:
  explicit NodeLinkReader(Reading& reading)
      : reading_(reading), json_(as_strict_json(reading.text.view())), edges_(reading) {}

  absl::StatusOr<OrderedGraph> read() && {
    const char* end = json_.data() + json_.size();
    if (!nlohmann::json::sax_parse(JsonCursor{{}, &at_}, JsonCursor{{}, &end}, this)) return fault_;
    if (!has_links_) {
      return reading_.text.error(
          "this JSON has no list \"links\" or \"edges\", as that of D3 and of NetworkX's "
          "node_link_data has");
    }
    if (!declare_nodes()) return fault_;
    const NodeIndex::Undeclared missing = nodes_.undeclared();
    if (missing.count > 0 && !declared_.empty()) {
      return reading_.text.error_at(missing.where,
                                    absl::StrCat("no node has the id ", excerpt(missing.first_id)));
    }
    return nodes_.order(reading_, edges_.take());
  }

  bool string(std::string& text) override { return take(text, /*is_text=*/true); }
  bool number_unsigned(std::uint64_t number) override { return take(absl::StrCat(number)); }
  bool number_integer(std::int64_t number) override { return take(absl::StrCat(number)); }
  bool number_float(double number, const std::string& text) override {
    const bool is_whole = std::abs(number) < 0x1p53 && number == std::floor(number);
    return take(is_whole ? absl::StrCat(static_cast<std::int64_t>(number)) : text);
  }
  bool null() override { return take(""); }
  bool binary(binary_t& /*value*/) override { return take(""); }
  bool boolean(bool value) override {
    if (open_.size() == 1 && open_[0].key == "directed") {
      reading_.info.directed = value;
      reading_.is_undirected = !value;
    }
    if (open_.size() == 1 && open_[0].key == "multigraph") reading_.is_multigraph = value;
    return take(value ? "True" : "False");
  }

  bool key(std::string& name) override {
    open_.back().key = lowered(name);
    spelling_ = name;
    return true;
  }

  bool start_object(std::size_t /*size*/) override {
    if (is_in_list(kListDepth)) item_ = {here()};
    return push(/*is_list=*/false);
  }
  bool end_object() override {
    open_.pop_back();
    if (!is_in_list(kListDepth)) return true;
    if (open_[0].key != "nodes") return add_link();
    declared_.push_back({item_.where, std::move(item_.id), std::move(item_.label), item_.name,
                         std::move(item_.attributes)});
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    if (is_in_list(kListDepth)) return misshapen();
    if (!push(/*is_list=*/true)) return false;
    if (is_in_list(kListDepth) && open_[0].key != "nodes" && std::exchange(has_links_, true))
      return fail(here(), "the file holds a second list of links; keep the one you want");
    return true;
  }
  // NetworkX writes a tuple as a list. It gets the text that it has in Python.
  bool end_array() override {
    const std::string items = std::move(open_.back().items);
    open_.pop_back();
    spelling_.clear();  // A list is no attribute.
    return open_.size() <= kListDepth || take("(" + items + ")");
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    const bool is_cut = at_ == json_.data() + json_.size() && !open_.empty();
    return fail(here(), is_cut ? "the JSON ends too soon: was the file cut short?"
                               : "this is not valid JSON");
  }

 private:
  static constexpr std::size_t kListDepth = 2;

  struct Open {
    bool is_list;
    std::string key{};    // of an object: the latest
    std::string items{};  // of a list
  };

  using Pairs = std::vector<std::pair<std::string, std::string>>;

  struct Entry {
    const char* where = nullptr;
    std::string id{}, label{}, name{}, source{}, target{}, weight{}, value{};
    Pairs attributes{};
  };

  struct Declared {
    const char* where;
    std::string id, label, name;
    Pairs attributes{};
  };

  // The character that was read last.
  const char* here() const {
    return reading_.text.view().data() + std::max<std::ptrdiff_t>(at_ - json_.data() - 1, 0);
  }

  bool fail(const char* where, const std::string& cause) {
    fault_ = reading_.text.error_at(where, cause);
    return false;
  }
  bool misshapen() { return fail(here(), "each node and each link must be an object"); }

  bool push(bool is_list) {
    open_.push_back({is_list});
    return open_.size() <= kMaxNesting ||
           fail(here(), absl::StrCat("lists nest deeper than the limit of ", kMaxNesting));
  }

  // Whether so many levels are open, of which the second is the list of nodes or of links.
  bool is_in_list(std::size_t depth) const {
    return open_.size() == depth && open_[1].is_list &&
           is_one_of(open_[0].key, {"nodes", "links", "edges"});
  }

  bool take(const std::string& text, bool is_text = false) {
    if (is_in_list(kListDepth)) {
      if (open_[0].key != "nodes" || text.empty()) return misshapen();
      declared_.push_back({here(), text, "", ""});
    } else if (open_.size() > kListDepth && open_.back().is_list) {
      std::string& items = open_.back().items;
      absl::StrAppend(&items, items.empty() ? "" : ", ", is_text ? "'" + text + "'" : text);
    } else if (is_in_list(kListDepth + 1)) {
      set(open_.back().key, text);
    } else if (is_in_list(kListDepth + 2)) {
      // D3's simulation puts the nodes themselves in place of a link's ends.
      const std::string& outer = open_[kListDepth].key;
      const std::string& inner = open_.back().key;
      if (is_one_of(outer, {"source", "target"}) && inner == "id") set(outer, text);
      if (is_one_of(outer, {"attributes", "data"})) set(inner, text);
    }
    return true;
  }

  void set(const std::string& key, const std::string& text) {
    if (key == "id" || (key == "key" && item_.id.empty())) item_.id = text;
    if (key == "label") item_.label = text;
    if (key == "name") item_.name = text;
    if (key == "source" || (key == "from" && item_.source.empty())) item_.source = text;
    if (key == "target" || (key == "to" && item_.target.empty())) item_.target = text;
    if (key == "weight") item_.weight = text;
    if (key == "value") item_.value = text;
    if (open_[0].key == "nodes" && !is_one_of(key, {"id", "key"}) && !spelling_.empty())
      item_.attributes.emplace_back(spelling_, text);
  }

  bool add_link() {
    if (item_.source.empty() || item_.target.empty())
      return fail(item_.where, "the link lacks a source or a target");
    ends_count_ = ends_count_ && is_count(item_.source) && is_count(item_.target);
    const NodeId u = nodes_.find(item_.source, item_.where);
    const NodeId v = nodes_.find(item_.target, item_.where);
    const std::string& weight = item_.weight.empty() ? item_.value : item_.weight;
    return edges_.add(u, v, weight, item_.where) || fail(item_.where, bad_weight(weight));
  }

  // Links name nodes by their ids, or else by their names, or in older files by their positions.
  bool declare_nodes() {
    const bool by_position =
        ends_count_ && std::ranges::none_of(declared_, is_count, &Declared::id);
    for (std::size_t i = 0; i < declared_.size(); ++i) {
      const auto& [where, id, label, name, attributes] = declared_[i];
      const std::string& known_as = !id.empty() ? id : !name.empty() ? name : label;
      const std::string key = by_position ? std::to_string(i) : known_as;
      if (key.empty()) return fail(where, "the node has no id");
      const NodeId node = nodes_.find(key, where);
      if (!nodes_.declare(node))
        return fail(where, absl::StrCat("a second node has the id ", excerpt(key)));
      nodes_.set_label(node, label, name.empty() && by_position ? id : name);
      for (const auto& [attribute, value] : attributes)
        nodes_.attributes().set(node, attribute, value);
    }
    return true;
  }

  Reading& reading_;
  std::string json_;
  const char* at_ = json_.data();
  NodeIndex nodes_;
  EdgeSink edges_;
  std::vector<Open> open_;
  std::string spelling_;  // of the latest key
  Entry item_;
  std::vector<Declared> declared_;
  bool has_links_ = false;
  bool ends_count_ = true;  // all are whole numbers
  absl::Status fault_;
};

}  // namespace

absl::StatusOr<OrderedGraph> read_node_link(Reading& reading) {
  return NodeLinkReader(reading).read();
}

}  // namespace moses
