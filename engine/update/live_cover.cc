#include "engine/update/live_cover.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "engine/state/state.h"
#include "graph/change/succession.h"
#include "graph/memberships.h"
#include "graph/runtime/sort.h"

namespace moses {

struct LiveCover::Base {
  Base(Pool& pool, Cover by_id, std::vector<std::int64_t> of_nodes)
      : cover(std::move(by_id)),
        weights(std::move(of_nodes)),
        memberships(pool, static_cast<NodeId>(weights.size()), cover),
        entries(cover.size()) {}

  Cover cover;
  std::vector<std::int64_t> weights;
  Memberships memberships;
  std::vector<Entry> entries;
};

LiveCover::LiveCover(Pool& pool, const Cover& cover, const StableIds& ids,
                     const Parameters& parameters)
    : places_(static_cast<Place>(cover.size())), next_id_(moses::next_id(ids, cover.size())) {
  Buffer<Place> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(pool, order, [&](Place p, Place q) { return ids[p] < ids[q]; });
  Cover by_id(cover.size());
  pool.for_each(cover.size(), 256, [&](Place q) { by_id[q] = cover[order[q]]; });
  auto base = std::make_shared<Base>(pool, std::move(by_id), parameters.weights);
  pool.for_each(cover.size(), 64, [&](Place q) {
    Entry& entry = base->entries[q] = {ids[order[q]], base->cover[q], parameters.rates[order[q]]};
    for (const NodeId v : entry.members) {
      entry.sums.add(base->weights[v]);
      entry.fingerprint += fingerprint(v);
    }
  });
  for (const Entry& entry : base->entries) {
    size_ += entry.sums.size > 0 ? 1 : 0;
    inner_pairs_ += count_pairs(entry.sums.size);
  }
  base_ = std::move(base);
}

ListedCover LiveCover::list(Pool& pool, NodeId slots) const {
  ListedCover listed = {{}, {.next = next_id_}, {}};
  const Buffer<const Entry*> living =
      pool.gather<const Entry*>(places_, Pool::kCheapGrain, [&](Place q, auto& out) {
        if (const Entry& entry = (*this)[q]; !entry.members.empty()) out.push_back(&entry);
      });
  for (const Entry* entry : living) {
    listed.ids.values.push_back(entry->id);
    listed.parameters.rates.push_back(entry->rate);
  }
  listed.cover.resize(living.size());
  pool.for_each(living.size(), 256, [&](std::size_t i) {
    listed.cover[i].assign(living[i]->members.begin(), living[i]->members.end());
  });
  listed.parameters.weights.resize(slots);
  pool.for_each(slots, Pool::kCheapGrain,
                [&](NodeId v) { listed.parameters.weights[v] = weight(v); });
  return listed;
}

const LiveCover::Entry& LiveCover::operator[](Place q) const {
  const Entry* const own = entries_.find(q);
  return own != nullptr ? *own : base_->entries[q];
}

std::optional<LiveCover::Place> LiveCover::find(std::uint64_t id) const {
  Place low = 0;
  for (Place high = places_; low < high;) {
    const Place middle = low + (high - low) / 2;
    if ((*this)[middle].id < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == places_ || (*this)[low].id != id || (*this)[low].members.empty()) return std::nullopt;
  return low;
}

std::span<const LiveCover::Place> LiveCover::of(NodeId v) const {
  if (const Node* const own = nodes_.find(v)) return own->places;
  return v < base_->weights.size() ? base_->memberships[v] : std::span<const Place>();
}

bool LiveCover::holds(Place q, NodeId v) const { return std::ranges::binary_search(of(v), q); }

std::vector<LiveCover::Place> LiveCover::shared(NodeId u, NodeId v) const {
  std::span<const Place> fewer = of(u);
  std::span<const Place> more = of(v);
  if (fewer.size() > more.size()) std::swap(fewer, more);
  std::vector<Place> both;
  std::ranges::copy_if(fewer, std::back_inserter(both),
                       [&](Place q) { return std::ranges::binary_search(more, q); });
  return both;
}

std::int64_t LiveCover::weight(NodeId v) const {
  if (const Node* const own = nodes_.find(v)) return own->weight;
  return v < base_->weights.size() ? base_->weights[v] : 0;
}

LiveCover::Node LiveCover::node(NodeId v) const {
  const std::span<const Place> places = of(v);
  return {{places.begin(), places.end()}, weight(v)};
}

void LiveCover::set_weight(NodeId v, std::int64_t weight) {
  if (weight == this->weight(v)) return;
  Node own = node(v);
  for (const Place q : own.places) {
    Entry entry = (*this)[q];
    entry.sums.add(own.weight, -1);
    entry.sums.add(weight);
    replace(q, std::move(entry));
  }
  own.weight = weight;
  nodes_.set(v, std::move(own));
}

void LiveCover::set(Place q, Community members, std::int64_t rate, std::vector<NodeId>& moved) {
  Entry entry = (*this)[q];
  const std::size_t earlier = moved.size();
  std::ranges::set_symmetric_difference(entry.members, members, std::back_inserter(moved));
  if (moved.size() == earlier && rate == entry.rate) return;
  for (const NodeId v : std::span(moved).subspan(earlier)) {
    Node own = node(v);
    const auto at = std::ranges::lower_bound(own.places, q);
    const bool joins = at == own.places.end() || *at != q;
    joins ? own.places.insert(at, q) : own.places.erase(at);
    entry.sums.add(own.weight, joins ? 1 : -1);
    entry.fingerprint += joins ? fingerprint(v) : -fingerprint(v);
    nodes_.set(v, std::move(own));
  }
  entry.storage = std::make_shared<const Community>(std::move(members));
  entry.members = *entry.storage;
  entry.rate = rate;
  replace(q, std::move(entry));
}

void LiveCover::replace(Place q, Entry entry) {
  const NodeId before = (*this)[q].sums.size;
  size_ += (entry.sums.size > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
  inner_pairs_ += count_pairs(entry.sums.size) - count_pairs(before);
  entries_.set(q, std::move(entry));
}

LiveCover::Place LiveCover::add() {
  entries_.set(places_, {.id = next_id_++});
  return places_++;
}

}  // namespace moses
