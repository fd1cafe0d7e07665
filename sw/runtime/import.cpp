#include "runtime/import.hpp"

#include "runtime/pair_regions.hpp"

namespace farsim {
namespace {

/// An atom that a node needs for its pairs.
struct Member {
  std::array<std::int16_t, 3> offset;
  std::int32_t subbox;
  std::int32_t atom;
  auto operator<=>(const Member&) const = default;  // NOLINT(modernize-use-nullptr): a fault of clang-tidy 14
};

/// What is known of a node while the atoms are gone through, in ascending order.
struct Draft {
  std::vector<Member> members;
  std::map<std::array<int, 4>, std::vector<std::int32_t>> positions;   ///< By legs, axis, and hops up and down.
  std::map<std::pair<int, NodeId>, std::vector<std::int32_t>> forces;  ///< By legs, and receiver.
};

class Importer {
 public:
  Importer(const Torus& torus, Import import, AtomLists& lists, Imports& imports)
      : torus_(torus),
        regions_(import, torus, *lists.frame, lists.reach),
        lists_(lists),
        imports_(imports),
        drafts_(torus.nodes()) {
    for (const Record& atom : lists.frame->atoms) imports.homes.push_back(torus.node_at(regions_.home_of(atom)));
  }

  void run(std::span<const std::pair<std::int32_t, NodeId>> bonded) {
    std::vector<Int3> offsets, ways;
    for (std::int32_t atom = 0; atom < std::ssize(imports_.homes); ++atom) {
      const Record& record = lists_.frame->atoms[atom];
      const NodeId home = imports_.homes[atom];
      const Int3 place = torus_.place_of(home);
      const std::int32_t subbox = regions_.subbox_of(record);
      regions_.find_offsets(record, offsets);
      ways.clear();
      for (const Int3& offset : offsets) {
        Int3 user;
        for (int axis : kAxes) user[axis] = wrap_index(place[axis] - offset[axis], torus_.size()[axis]);
        drafts_[torus_.node_at(user)].members.push_back({narrow(offset).values, subbox, atom});
        ways.push_back(shortest(user - place));
      }
      for (; !bonded.empty() && bonded.front().first == atom; bonded = bonded.subspan(1))
        ways.push_back(shortest(torus_.place_of(bonded.front().second) - place));
      NodeAtoms& own = lists_.nodes[home];
      own.home.push_back(static_cast<std::int32_t>(own.held.size()));
      own.held.push_back(atom);
      send(atom, home, 0, 0, ways);
    }
    for (NodeId node = 0; node < torus_.nodes(); ++node) {
      list_messages(node);
      list_tiles(node);
      drafts_[node] = {};
    }
  }

 private:
  static Triple<std::int16_t> narrow(const Int3& v) {
    return {static_cast<std::int16_t>(v[0]), static_cast<std::int16_t>(v[1]), static_cast<std::int16_t>(v[2])};
  }

  /// The same move with at most half a turn of each ring.
  Int3 shortest(Int3 hops) const {
    for (int axis : kAxes) {
      const int down = (torus_.size()[axis] - 1) / 2;
      hops[axis] = wrap_index(hops[axis] + down, torus_.size()[axis]) - down;
    }
    return hops;
  }

  /// Takes the atom on from `node` to the ends of `ways`, along this axis and the later ones.
  void send(std::int32_t atom, NodeId node, int legs, int axis, std::span<Int3> ways) {
    if (axis == 3 || ways.empty()) return;
    std::ranges::sort(ways, {}, [axis](const Int3& way) { return way[axis]; });
    const int down = std::max(0, -ways.front()[axis]);
    const int up = std::max(0, ways.back()[axis]);
    if (up + down > 0) drafts_[node].positions[{legs, axis, up, down}].push_back(atom);
    for (int hops = -down; hops <= up; ++hops) {
      const NodeId next = hops == 0 ? node : torus_.neighbour(node, axis, hops);
      if (hops != 0) {
        lists_.nodes[next].held.push_back(atom);
        drafts_[next].forces[{legs, node}].push_back(atom);
        ++imports_.imported_atoms;
      }
      const auto [first, last] = std::equal_range(ways.begin(), ways.end(), Int3{hops, hops, hops},
                                                  [axis](const Int3& a, const Int3& b) { return a[axis] < b[axis]; });
      send(atom, next, hops == 0 ? legs : legs + 1, axis + 1, {first, last});
    }
  }

  void list_messages(NodeId node) {
    std::vector<std::int32_t>& sent = lists_.nodes[node].sent;
    const auto message = [&](const Route& route, const std::vector<std::int32_t>& atoms) {
      sent.insert(sent.end(), atoms.begin(), atoms.end());
      return AtomMessage{route, static_cast<std::uint32_t>(sent.size() - atoms.size()), static_cast<int>(atoms.size())};
    };
    NodeMessages& messages = imports_.messages[node];
    for (const auto& [key, atoms] : drafts_[node].positions)
      messages.positions[key[0]].push_back(message(Route::along(key[1], key[2], key[3]), atoms));
    for (const auto& [key, atoms] : drafts_[node].forces)
      messages.forces[key.first].push_back(message(Route::to(key.second), atoms));
  }

  /// Returns each subbox's offset.
  std::vector<Int3> list_subboxes(NodeId node) {
    NodeAtoms& own = lists_.nodes[node];
    std::vector<Member>& members = drafts_[node].members;
    std::ranges::sort(members);
    std::vector<Int3> offsets;
    for (std::uint32_t index = 0; index < members.size(); ++index) {
      const Member& member = members[index];
      const Int3 offset{member.offset[0], member.offset[1], member.offset[2]};
      Int3 cells = torus_.place_of(node) + offset - torus_.place_of(imports_.homes[member.atom]);
      for (int axis : kAxes) cells[axis] /= torus_.size()[axis];
      const Image& image =
          own.images.emplace_back(Image{static_cast<std::int32_t>(own.slot_of(member.atom)), narrow(cells)});
      const Separation at = image.position(lists_.frame->atoms[member.atom], lists_.frame->period());
      if (index == 0 || member.offset != members[index - 1].offset || member.subbox != members[index - 1].subbox) {
        own.subboxes.push_back({index, index, at, at});
        offsets.push_back(offset);
      }
      Subbox& subbox = own.subboxes.back();
      ++subbox.end;
      for (int axis : kAxes) {
        subbox.low[axis] = std::min(subbox.low[axis], at[axis]);
        subbox.high[axis] = std::max(subbox.high[axis], at[axis]);
      }
      imports_.stored_images += regions_.is_stored(offset) ? 1 : 0;
      imports_.streamed_images += regions_.is_streamed(offset) ? 1 : 0;
    }
    return offsets;
  }

  void list_tiles(NodeId node) {
    const std::vector<Int3> offsets = list_subboxes(node);
    NodeAtoms& own = lists_.nodes[node];
    const auto legs = [&](std::uint32_t subbox) { return 3 - std::ranges::count(shortest(offsets[subbox]).values, 0); };
    const auto reach = static_cast<double>(lists_.reach);
    own.tiles.resize(kMostLegs + 1);
    for (std::uint32_t stored = 0; stored < offsets.size(); ++stored) {
      if (!regions_.is_stored(offsets[stored])) continue;
      const Subbox& one = own.subboxes[stored];
      for (std::uint32_t streamed = 0; streamed < offsets.size(); ++streamed) {
        const Subbox& other = own.subboxes[streamed];
        const bool both_own = offsets[stored] == Int3{} && offsets[streamed] == Int3{};
        if ((both_own ? stored <= streamed : regions_.meet(offsets[stored], offsets[streamed])) &&
            squared_gap(one.low, one.high, other.low, other.high) < reach * reach)
          own.tiles[std::max(legs(stored), legs(streamed))].push_back({stored, streamed});
      }
    }
  }

  const Torus& torus_;
  PairRegions regions_;
  AtomLists& lists_;
  Imports& imports_;
  std::vector<Draft> drafts_;
};

}  // namespace

Imports plan_imports(const System& system, std::shared_ptr<const NearFrame> frame, const Torus& torus, Import import,
                     Word reach) {
  auto lists =
      std::make_shared<AtomLists>(AtomLists{std::move(frame), {}, reach, std::vector<NodeAtoms>(torus.nodes())});
  Imports imports{lists, std::vector<NodeMessages>(torus.nodes()), {}, {}};
  Importer importer(torus, import, *lists, imports);
  BondedWork work = bonded_work(system, imports.homes, torus.nodes());
  importer.run(work.imports);
  lists->has_van_der_waals = std::move(work.has_van_der_waals);
  imports.work = std::move(work.nodes);
  return imports;
}

}  // namespace farsim
