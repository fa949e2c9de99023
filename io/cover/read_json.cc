// A list of lists of labels, alone or under the key "communities". It is read as a stream of
// events, so that deep nesting costs no stack and a number keeps its digits.
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/cover/levels.h"
#include "io/cover/reading.h"
#include "io/cover/write.h"

namespace moses {
namespace {

class CoverEvents final : public nlohmann::json::json_sax_t {
 public:
  explicit CoverEvents(CoverReading& reading) : reading_(reading) {}

  bool string(std::string& text) override {
    if (depth_ == 1 && key_ == "format")
      is_ours_ = text == "moses-cover" || text == "moses-hierarchy";
    return label(text);
  }
  bool number_unsigned(std::uint64_t number) override {
    if (takes_share(static_cast<double>(number))) return true;
    if (depth_ == 1 && key_ == "format_version") format_version_ = number;
    if (depth_ == 1 && key_ == "next_id") reading_.ids.next = number;
    if (!is_among_ids()) return label(absl::StrCat(number));
    reading_.ids.values.push_back(number);
    return true;
  }
  bool number_integer(std::int64_t number) override { return label(absl::StrCat(number)); }
  bool number_float(double number, const std::string& text) override {
    if (takes_share(number)) return true;
    // A tool that knows only reals writes an id back as 7.0.
    const bool is_whole = number >= 0 && number < 0x1p53 && number == std::floor(number);
    if (is_whole && list_depth_ == 0 && !is_recorded())
      return number_unsigned(static_cast<std::uint64_t>(number));
    return label(text);
  }
  bool null() override { return outside_list(); }
  bool boolean(bool value) override {
    if (depth_ == 1 && key_ == "beyond_chance") reading_.beyond_chance = value;
    return is_recorded() ? label(value ? "true" : "false") : outside_list();
  }
  bool binary(binary_t& /*value*/) override { return outside_list(); }

  bool key(std::string& name) override {
    if (depth_ == 1) key_ = name;
    name_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) override {
    ++depth_;
    return outside_list();
  }
  bool end_object() override {
    --depth_;
    name_.reset();
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    name_.reset();
    ++depth_;
    if (list_depth_ == 0 && (depth_ == 1 || (depth_ == 2 && key_ == "communities"))) {
      list_depth_ = depth_;
      cover_.emplace();
    } else if (list_depth_ > 0 && depth_ == list_depth_ + 1) {
      cover_->emplace_back();
    } else if (depth_ == 3 && key_ == "member_confidences") {
      reading_.member_confidences.emplace_back();
    } else {
      return is_among_ids() || outside_list();
    }
    return true;
  }
  bool end_array() override {
    if (depth_-- == list_depth_) list_depth_ = 0;
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    const std::string_view text = reading_.text.view();
    const std::size_t offset = std::clamp<std::size_t>(position, 1, text.size() + 1) - 1;
    fault_ = reading_.text.error_at(text.data() + offset, offset == text.size()
                                                              ? "the JSON ends too early"
                                                              : "this is not valid JSON");
    return false;
  }

  absl::Status status() const {
    if (is_ours_ && format_version_ > kJsonFormatVersion) {
      return reading_.text.error(
          absl::StrCat("format version ", format_version_, " needs a later release of moses"));
    }
    return fault_;
  }

  absl::StatusOr<Cover> take() && {
    if (!cover_) return misshapen();
    return *std::move(cover_);
  }

 private:
  absl::Status misshapen() const {
    return reading_.text.error(
        "a JSON cover must be a list of lists of labels, alone or under the key \"communities\"");
  }

  bool is_among_ids() const { return depth_ == 2 && key_ == "ids"; }

  bool takes_share(double share) {
    std::vector<Column::Reals>& lists = reading_.member_confidences;
    if (depth_ == 1 && key_ == "agreement") {
      reading_.agreement = share;
    } else if (depth_ == 1 && key_ == "drift") {
      reading_.drift = share;
    } else if (depth_ == 2 && key_ == "confidences") {
      reading_.confidences.push_back(share);
    } else if (depth_ == 3 && key_ == "member_confidences" && !lists.empty()) {
      lists.back().push_back(share);
    } else {
      return false;
    }
    return true;
  }

  bool is_recorded() const {
    return name_ && (depth_ == 1 ? key_ == "algorithm" : depth_ == 2 && key_ == "params");
  }

  bool outside_list() {
    if (is_among_ids()) reading_.ids.values.push_back(0);  // which is no id
    if (list_depth_ > 0) fault_ = misshapen();
    return list_depth_ == 0;
  }

  bool label(std::string_view text) {
    if (is_recorded()) reading_.parameters.push_back({*name_, std::string(text)});
    if (depth_ == 2 && key_ == "pending") reading_.pending.emplace_back(text);
    if (list_depth_ == 0 || depth_ == list_depth_) return outside_list();
    cover_->back().push_back(reading_.labels.node(text, nullptr));
    return true;
  }

  CoverReading& reading_;
  std::size_t depth_ = 0;
  std::size_t list_depth_ = 0;       // of the list of communities while inside it, else zero
  std::string key_;                  // the latest of the top object
  std::optional<std::string> name_;  // of the value to come, if it is an object's
  bool is_ours_ = false;
  std::uint64_t format_version_ = 0;
  std::optional<Cover> cover_;
  absl::Status fault_;
};

// Passes the keys of a hierarchy's picked level on as if they were the top object's.
class LevelEvents final : public nlohmann::json::json_sax_t {
 public:
  LevelEvents(CoverReading& reading, CoverEvents& next) : reading_(reading), next_(next) {}

  bool null() override { return !passes() || next_.null(); }
  bool boolean(bool value) override { return !passes() || next_.boolean(value); }
  bool binary(binary_t& value) override { return !passes() || next_.binary(value); }
  bool number_integer(std::int64_t number) override {
    return !passes() || next_.number_integer(number);
  }
  bool number_unsigned(std::uint64_t number) override {
    return !passes() || next_.number_unsigned(number);
  }
  bool number_float(double number, const std::string& text) override {
    return !passes() || next_.number_float(number, text);
  }
  bool string(std::string& text) override {
    if (is_at(kLevel) && key_ == "kind") (*levels_)[levels_->size()].kind = text;
    if (is_at(kLevel) && key_ == "model" && passes()) reading_.parameters.push_back({key_, text});
    return !passes() || next_.string(text);
  }

  bool key(std::string& name) override {
    if (depth_ == 1) {
      is_inside_ = name == "levels" &&
                   reading_.text.view().find("\"moses-hierarchy\"") != std::string_view::npos;
      if (is_inside_) levels_.emplace();
    }
    if (is_at(kLevel)) key_ = name;
    return !passes() || next_.key(name);
  }
  bool start_object(std::size_t size) override {
    if (++depth_ != kLevel || !is_inside_) return !passes() || next_.start_object(size);
    levels_->try_emplace(levels_->size() + 1);
    return true;
  }
  bool end_object() override {
    const bool is_kept = !passes() || is_at(kLevel);
    --depth_;
    return is_kept || next_.end_object();
  }
  bool start_array(std::size_t size) override {
    ++depth_;
    if (is_at(kLevel + 2) && key_ == "communities") ++(*levels_)[levels_->size()].communities;
    return !passes() || next_.start_array(size);
  }
  bool end_array() override {
    const bool is_kept = !passes();
    --depth_;
    return is_kept || next_.end_array();
  }

  bool parse_error(std::size_t position, const std::string& token,
                   const nlohmann::json::exception& error) override {
    return next_.parse_error(position, token, error);
  }

  absl::Status status() const {
    return levels_ ? check_level(reading_, *levels_) : absl::OkStatus();
  }

 private:
  static constexpr std::size_t kLevel = 3;  // the depth of its keys

  bool is_at(std::size_t depth) const { return is_inside_ && depth_ == depth && !levels_->empty(); }
  bool passes() const {
    return !is_inside_ || depth_ <= 1 || (depth_ >= kLevel && levels_->size() == reading_.level);
  }

  CoverReading& reading_;
  CoverEvents& next_;
  std::size_t depth_ = 0;
  bool is_inside_ = false;  // the value of "levels"
  std::string key_;         // the latest of a level
  std::optional<ListedLevels> levels_;
};

}  // namespace

absl::StatusOr<Cover> read_json(CoverReading& reading) {
  CoverEvents events(reading);
  LevelEvents filter(reading, events);
  const std::string_view text = reading.text.view();
  nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &filter);
  absl::Status status = events.status();
  status.Update(filter.status());
  if (!status.ok()) return status;
  return std::move(events).take();
}

}  // namespace moses
