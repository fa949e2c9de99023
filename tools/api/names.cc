#include "tools/api/names.h"

#include "io/cover/write.h"
#include "io/names.h"
#include "moses/cover_file.h"
#include "moses/detect.h"

namespace moses::api {
namespace {

template <typename T>
constexpr auto kNames = nullptr;

template <>
constexpr Names<Preset, 3> kNames<Preset> = {
    {{"fast", Preset::kFast}, {"default", Preset::kDefault}, {"strong", Preset::kStrong}}};

template <>
constexpr Names<Engine, 2> kNames<Engine> = {
    {{"parallel", Engine::kParallel}, {"reference", Engine::kReference}}};

template <>
constexpr Names<Outcome, 3> kNames<Outcome> = {{{"finished", Outcome::kFinished},
                                                {"time-limit", Outcome::kTimeLimit},
                                                {"interrupted", Outcome::kStopped}}};

template <>
constexpr Names<CoverLayout, 4> kNames<CoverLayout> = {{{"plain", CoverLayout::kPlain},
                                                        {"table", CoverLayout::kTable},
                                                        {"json", CoverLayout::kJson},
                                                        {"named", CoverLayout::kNamed}}};

using Kind = CommunityChange::Kind;
template <>
constexpr Names<Kind, 5> kNames<Kind> = {{{"born", Kind::kBorn},
                                          {"ended", Kind::kEnded},
                                          {"merged", Kind::kMerged},
                                          {"split", Kind::kSplit},
                                          {"changed", Kind::kChanged}}};

// Files hold these two, so io/ owns them.
template <>
constexpr auto kNames<Model> = kModelNames;
template <>
constexpr auto kNames<CoverFormat> = kCoverFormatNames;

}  // namespace

template <typename T>
std::vector<std::string> Choice<T>::names() {
  std::vector<std::string> all;
  all.reserve(kNames<T>.size());
  for (const Named<T>& entry : kNames<T>) all.emplace_back(entry.name);
  return all;
}

template <typename T>
std::string Choice<T>::name(T value) {
  return std::string(name_of(kNames<T>, value));
}

template <typename T>
std::optional<T> Choice<T>::named(std::string_view word) {
  return value_named(kNames<T>, word);
}

template struct Choice<Preset>;
template struct Choice<Engine>;
template struct Choice<Outcome>;
template struct Choice<CoverLayout>;
template struct Choice<Kind>;
template struct Choice<Model>;
template struct Choice<CoverFormat>;

}  // namespace moses::api
