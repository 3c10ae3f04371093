#include "importers/landxml/banking.h"

#include <fmt/core.h>

#include <algorithm>

namespace roadlint::core::landxml {
namespace {

/// A zone whose bank is still the signed reading, with what may change that.
struct Block {
  Node node;
  SuperelevationZone zone;
  int hand = 0;  ///< of the curve under it
  std::optional<bool> adverse;
};

std::optional<double> value_of(const Source& source, Node block, std::string_view tag) {
  std::optional<double> value;
  for (const Node node : children(block, tag)) {
    for (const double next : source.numbers(node)) {
      if (value && *value != next) {
        source.fail(node, fmt::format("Superelevation has two values of {}; each curve needs a "
                                      "block of its own",
                                      tag));
      }
      value = next;
    }
  }
  return value;
}

std::optional<bool> adverse_flag(const Source& source, Node block) {
  const Node node = child(block, "AdverseSE");
  const std::string word = keyword(text_of(node));
  if (word.empty()) {
    return std::nullopt;
  }
  if (word != "adverse" && word != "nonadverse") {
    source.fail(node, "AdverseSE must be adverse or non-adverse");
  }
  return word == "adverse";
}

Block read_block(const Source& source, Node node, const StationMap& stations,
                 const Alignment& plan) {
  std::vector<double> places;
  const auto place = [&](std::string_view tag) -> std::optional<double> {
    const std::optional<double> station = value_of(source, node, tag);
    return station ? std::optional(
                         places.emplace_back(stations.distance_of(*station * source.unit().metres)))
                   : std::nullopt;
  };
  SuperelevationZone zone;
  zone.runout_start_m = place("BeginRunoutSta");
  zone.runoff_start_m = place("BeginRunoffSta");
  zone.full_start_m = place("FullSuperSta");
  zone.full_end_m = place("RunoffSta");
  zone.runoff_end_m = place("StartofRunoutSta");
  zone.runout_end_m = place("EndofRunoutSta");
  const std::optional<double> start = source.metres(node, "staStart");
  const std::optional<double> end = source.metres(node, "staEnd");
  if ((!start || !end) && places.empty()) {
    source.fail(node, "Superelevation has no stations");
  }
  zone.span = {start ? stations.distance_of(*start) : std::ranges::min(places),
               end ? stations.distance_of(*end) : std::ranges::max(places)};
  if (zone.span.length() < -closure_m) {
    source.fail(node, "Superelevation ends before it starts");
  }
  zone.span.end_m = std::max(zone.span.start_m, zone.span.end_m);
  if (const std::optional<double> percent = value_of(source, node, "FullSuperelev")) {
    if (std::abs(*percent) > 50) {
      source.fail(node, fmt::format("FullSuperelev {} is no cross slope in percent", *percent));
    }
    zone.bank = 0 - *percent / 100;
  }
  const double curvature = plan.curvature_at(zone.full_span().middle());
  return {node, zone, (curvature > 0) - (curvature < 0), adverse_flag(source, node)};
}

/// Settles the signs of blocks that have no AdverseSE, from a program of unknown habits.
void settle_signs(Source& source, std::vector<Block>& blocks) {
  // Every convention agrees only on a positive value in a right-hand curve.
  const auto in_doubt = [](const Block& block) {
    const double bank = block.zone.bank.value_or(0);
    return !block.adverse && block.hand != 0 && bank != 0 && (block.hand > 0 || bank > 0);
  };
  const auto first = std::ranges::find_if(blocks, in_doubt);
  if (first == blocks.end()) {
    return;
  }
  const bool is_signed =
      std::ranges::any_of(blocks, [](const Block& block) { return block.zone.bank > 0.0; });
  source.warn(first->node,
              is_signed
                  ? "the file does not say how FullSuperelev is signed; positive was read as "
                    "falling to the right. AdverseSE in each block settles it"
                  : "FullSuperelev is positive in a left-hand curve and never negative, so it "
                    "was read as a size, with every curve banked inwards. If the sign means "
                    "falling to the right, this curve is adverse: AdverseSE settles it");
  for (Block& block : blocks) {
    if (!is_signed && in_doubt(block)) {
      block.zone.bank = block.hand * std::abs(*block.zone.bank);
    }
  }
}

void apply_flag(Source& source, Block& block, bool known_signed) {
  if (!block.adverse || !block.zone.bank || block.hand == 0) {
    return;
  }
  const bool sign_is_adverse = *block.zone.bank * block.hand < 0;
  // A minus sign is never just a size.
  if (!*block.adverse && sign_is_adverse && (known_signed || *block.zone.bank > 0)) {
    source.warn(block.node,
                fmt::format("AdverseSE says non-adverse, but by its sign FullSuperelev falls "
                            "outwards; {} was used",
                            known_signed ? "the sign" : "AdverseSE"));
    if (known_signed) {
      return;
    }
  }
  block.zone.bank = (*block.adverse ? -block.hand : block.hand) * std::abs(*block.zone.bank);
}

}  // namespace

std::vector<SuperelevationZone> read_superelevation(Source& source, Node alignment,
                                                    const StationMap& stations,
                                                    const Alignment& plan, bool known_signed) {
  std::vector<Block> blocks;
  double steepest = 0;
  for (const Node node : children(alignment, "Superelevation")) {
    if (node.first_child() || node.first_attribute()) {
      blocks.push_back(read_block(source, node, stations, plan));
      steepest = std::max(steepest, std::abs(blocks.back().zone.bank.value_or(0)));
    }
  }
  if (!known_signed) {
    settle_signs(source, blocks);
  }
  if (steepest > 0 && steepest <= 0.002) {
    source.warn(blocks.front().node,
                "no FullSuperelev is above 0.2; the values were read as percent, as LandXML "
                "defines them, but may be meant as fractions");
  }
  std::vector<SuperelevationZone> zones;
  for (Block& block : blocks) {
    apply_flag(source, block, known_signed);
    zones.push_back(block.zone);
  }
  return zones;
}

}  // namespace roadlint::core::landxml
