#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <protozero/pbf_reader.hpp>

#include "geometry/error.h"
#include "importers/gis/missing_points.h"

// The field numbers are those of OpenStreetMap's fileformat.proto and osmformat.proto.
namespace roadlint::core::gis {
namespace {

using protozero::data_view;
using protozero::pbf_reader;
constexpr auto delimited = protozero::pbf_wire_type::length_delimited;
constexpr auto varint = protozero::pbf_wire_type::varint;

/// The format allows no larger block.
constexpr std::size_t largest_block = 32U << 20U;

[[noreturn]] void refuse_pbf() {
  throw InputError("is an OpenStreetMap PBF file that is damaged or cut short");
}

class PbfBlocks {
 public:
  explicit PbfBlocks(const std::string& path) : file_(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL) {
    VSIStatBufL status{};
    if (!file_ || VSIStatL(path.c_str(), &status) != 0) {
      refuse_pbf();
    }
    file_size_ = status.st_size;
    for (vsi_l_offset at = 0; at < file_size_;) {
      std::size_t header_size = 0;
      for (const char byte : read(at, 4)) {
        header_size = header_size << 8U | static_cast<unsigned char>(byte);
      }
      bool is_data = false;
      std::size_t size = 0;
      for (pbf_reader header(read(at + 4, header_size)); header.next();) {
        if (header.tag() == 1 && header.wire_type() == delimited) {
          is_data = header.get_string() == "OSMData";
        } else if (header.tag() == 3 && header.wire_type() == varint) {
          size = header.get_uint32();
        } else {
          header.skip();
        }
      }
      at += 4 + header_size;
      if (is_data) {
        places_.emplace_back(at, size);
      }
      at += size;
    }
  }

  std::size_t count() const { return places_.size(); }

  /// Good until the next call.
  data_view block(std::size_t index) {
    const std::string& blob = read(places_[index].first, places_[index].second);
    if (pbf_reader raw(blob); raw.next(1, delimited)) {
      return raw.get_view();
    }
    pbf_reader packed(blob);
    if (!packed.next(3, delimited)) {
      throw InputError("is an OpenStreetMap PBF file that is not compressed with zlib");
    }
    const data_view bytes = packed.get_view();
    pbf_reader sized(blob);
    const std::size_t size = sized.next(2, varint) ? sized.get_uint32() : largest_block;
    constexpr std::size_t best_ratio = 1032;  // of deflate
    inflated_.resize(std::min({size, largest_block, best_ratio * bytes.size()}) + 1);
    std::size_t filled = 0;
    if (CPLZLibInflate(bytes.data(), bytes.size(), inflated_.data(), inflated_.size(), &filled) ==
        nullptr) {
      refuse_pbf();
    }
    return {inflated_.data(), filled};
  }

 private:
  const std::string& read(vsi_l_offset at, std::size_t size) {
    if (size > largest_block || at + size > file_size_) {
      refuse_pbf();
    }
    buffer_.resize(size);
    if (VSIFSeekL(file_.get(), at, SEEK_SET) != 0 ||
        VSIFReadL(buffer_.data(), 1, buffer_.size(), file_.get()) != size) {
      refuse_pbf();
    }
    return buffer_;
  }

  std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file_;
  vsi_l_offset file_size_ = 0;
  std::vector<std::pair<vsi_l_offset, std::size_t>> places_;
  std::string buffer_;
  std::string inflated_;
};

/// Given the blocks from last to first, it meets the ways before their nodes, and so needs memory
/// only for the nodes of roads.
class NodeCensus {
 public:
  void take(data_view block) {
    std::uint32_t highway = UINT32_MAX;
    if (pbf_reader tables(block); tables.next(1, delimited)) {
      pbf_reader strings = tables.get_message();
      for (std::uint32_t i = 0; strings.next(1, delimited); ++i) {
        highway = strings.get_view() == data_view("highway") ? i : highway;
      }
    }
    for (pbf_reader groups(block); groups.next(2, delimited);) {
      for (pbf_reader group = groups.get_message(); group.next(3, delimited);) {
        take_way(group.get_view(), highway);
      }
    }
    for (pbf_reader groups(block); groups.next(2, delimited);) {
      take_nodes(groups.get_view());
    }
  }

  WayGaps gaps(std::vector<std::string>& warnings) {
    std::ranges::sort(ways_, {}, &Way::id);
    WayGaps gaps;
    std::size_t missing = 0;
    std::pair<std::int64_t, std::size_t> first;
    for (const Way& way : ways_) {
      for (std::size_t i = way.first, vertices = 0; i < way.end; ++i) {
        if (placed_[i]) {
          ++vertices;
          continue;
        }
        first = missing++ == 0 ? std::pair(way.id, i) : first;
        gaps[way.id].push_back(vertices);
      }
    }
    if (missing > 0) {
      warnings.push_back(fmt::format(
          "way {} needs node {}, which the file does not place; ways were cut at such nodes ({} "
          "in all), so a road may stop short or have a gap there",
          first.first, std::ranges::find(needs_, first.second, &Need::place)->node, missing));
    }
    return gaps;
  }

 private:
  struct Need {
    std::int64_t node;
    std::size_t place;  ///< in `placed_`
  };
  struct Way {
    std::int64_t id;
    std::size_t first;
    std::size_t end;
  };

  /// Ids are stored as differences, which in a damaged file may overflow.
  static std::int64_t advanced(std::int64_t id, std::int64_t step) {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(id) + step);
  }

  void take_way(data_view way, std::uint32_t highway) {
    pbf_reader keys(way);
    if (!keys.next(2, delimited)) {
      return;
    }
    const auto all = keys.get_packed_uint32();
    pbf_reader id(way);
    pbf_reader nodes(way);
    if (std::find(all.begin(), all.end(), highway) == all.end() || !id.next(1, varint) ||
        !nodes.next(8, delimited)) {
      return;
    }
    const std::size_t first = needs_.size();
    std::int64_t node = 0;
    for (const std::int64_t step : nodes.get_packed_sint64()) {
      node = advanced(node, step);
      needs_.push_back({node, needs_.size()});
    }
    ways_.push_back({id.get_int64(), first, needs_.size()});
    placed_.resize(needs_.size());
    sorted_ = false;
  }

  void take_nodes(data_view group) {
    for (pbf_reader plain(group); plain.next(1, delimited);) {
      if (pbf_reader node = plain.get_message(); node.next(1, varint)) {
        place(node.get_sint64());
      }
    }
    for (pbf_reader dense(group); dense.next(2, delimited);) {
      if (pbf_reader ids = dense.get_message(); ids.next(1, delimited)) {
        std::int64_t node = 0;
        for (const std::int64_t step : ids.get_packed_sint64()) {
          node = advanced(node, step);
          place(node);
        }
      }
    }
  }

  void place(std::int64_t node) {
    if (!sorted_) {
      std::ranges::sort(needs_, {}, &Need::node);
      sorted_ = true;
    }
    // Ids rise, so the search is seldom needed.
    if ((next_ > 0 && needs_[next_ - 1].node >= node) ||
        (next_ < needs_.size() && needs_[next_].node < node)) {
      next_ = std::ranges::lower_bound(needs_, node, {}, &Need::node) - needs_.begin();
    }
    for (; next_ < needs_.size() && needs_[next_].node == node; ++next_) {
      placed_[needs_[next_].place] = true;
    }
  }

  std::vector<Need> needs_;
  std::vector<bool> placed_;
  std::vector<Way> ways_;
  bool sorted_ = true;
  std::size_t next_ = 0;
};

/// Osmium and Osmosis fill each block but the last with this many objects.
bool is_full_of_ways(data_view block) {
  constexpr std::size_t full_block = 8000;
  std::size_t ways = 0;
  for (pbf_reader groups(block); groups.next(2, delimited);) {
    for (pbf_reader group = groups.get_message(); group.next(3, delimited); group.skip()) {
      ++ways;
    }
  }
  return ways == full_block;
}

}  // namespace

WayGaps find_missing_pbf_nodes(const std::string& path, std::vector<std::string>& warnings) {
  try {
    PbfBlocks blocks(path);
    if (blocks.count() > 0 && is_full_of_ways(blocks.block(blocks.count() - 1))) {
      warnings.emplace_back(
          "the file ends with a full block of ways, so it may have been cut short and lack roads");
    }
    NodeCensus census;
    for (std::size_t i = blocks.count(); i-- > 0;) {
      census.take(blocks.block(i));
    }
    return census.gaps(warnings);
  } catch (const protozero::exception&) {
    refuse_pbf();
  }
}

}  // namespace roadlint::core::gis
