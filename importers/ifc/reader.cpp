#include "importers/ifc/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "geometry/error.h"
#include "importers/ifc/layouts.h"
#include "importers/selection.h"
#include "importers/text/decode.h"
#include "importers/text/words.h"
#include "importers/text/zip_archive.h"

namespace roadlint::core {
namespace ifc {
namespace {

std::vector<std::string> models_in(const ZipArchive& archive) {
  std::vector<std::string> names = archive.names();
  std::erase_if(names, [](const std::string& name) {
    return !words_of(name).ends_with(" ifc") || name.starts_with("__MACOSX/");
  });
  return names;
}

std::string unpacked(std::string_view bytes) {
  const ZipArchive archive(bytes);
  const std::vector<std::string> names = models_in(archive);
  if (names.size() != 1) {
    throw InputError(fmt::format("the archive holds {}; unpack the one to read", listed(names)));
  }
  return archive.read(names.front()).value_or("");
}

/// The layouts of one type that an alignment nests, or that its 4x1 Axis holds in `attribute`.
std::vector<Layout> layouts_of(const Model& model, Entity alignment, std::string_view type,
                               std::size_t attribute) {
  std::vector<Layout> layouts;
  for (const Entity part : model.parts(alignment, type)) {
    layouts.push_back({alignment, part});
  }
  for (const Entity axis : alignment.references(7)) {
    if (layouts.empty() && axis.is("IFCALIGNMENTCURVE") && axis.has(attribute)) {
      layouts.push_back({alignment, axis.reference(attribute, "its layout")});
    }
  }
  return layouts;
}

std::vector<Layout> plans_of(const Model& model, Entity alignment) {
  return layouts_of(model, alignment, "IFCALIGNMENTHORIZONTAL", 0);
}

/// Alignments that share a plan are written as parts, with no plan of their own, of one that has
/// it.
std::vector<Entity> variants_of(const Model& model, Entity alignment) {
  std::vector<Entity> variants = model.parts(alignment, "IFCALIGNMENT");
  std::erase_if(variants, [&](Entity part) { return !plans_of(model, part).empty(); });
  return variants;
}

std::string name_of(Entity entity, std::size_t attribute = 2) {
  return std::string(without_padding(entity.text(attribute)));
}

std::string profile_name(const Layout& profile) {
  const std::string own =
      profile.early() ? name_of(profile.alignment.reference(7, "Axis")) : name_of(profile.entity);
  return own.empty() ? name_of(profile.alignment) : own;
}

class Reader {
 public:
  Reader(std::string text, const ReadOptions& options, RoadFile& file)
      : model_(std::move(text), file.warnings), options_(options), file_(file) {}

  void read() {
    read_header();
    const std::vector<Layout> plans = find_plans();
    std::vector<std::string> names;
    names.reserve(plans.size());
    for (const Layout& plan : plans) {
      const std::string name = name_of(plan.alignment);
      names.push_back(name.empty() ? name_of(plan.alignment, 3) : name);
    }
    names = distinct_names(names, "Alignment");
    const std::vector<std::size_t> chosen = select_alignments(names, options_.alignment);
    georeference_ = read_georeference(model_, options_.unit);
    directions_ = choose_directions(model_, plans);
    for (const std::size_t i : chosen) {
      read_road(plans[i], names[i], plans.size() == 1);
    }
    if (file_.roads.empty()) {
      plans[chosen.front()].entity.fail("there is no segment of any length in the plan");
    }
    warn_of_unread_design();
    if (options_.profile) {
      require_profile(file_.roads, *options_.profile);
    }
  }

 private:
  void read_header() {
    for (const Entity schema : model_.all("FILE_SCHEMA")) {
      for (const Value& name : schema.at(0).items) {
        file_.format = unescaped(name.text);
      }
    }
    for (const Entity name : model_.all("FILE_NAME")) {
      file_.application = name_of(name, name_of(name, 5).empty() ? 4 : 5);
    }
  }

  /// One warning for each kind of thing that the checks would use if it were read.
  void warn_of_unread_design() {
    const auto warn = [&](Entity entity, std::string_view name) {
      model_.warn(entity, fmt::format("{} is not read; give what the checks need of it in a "
                                      "project file",
                                      name));
    };
    if (const std::vector<Entity> cants = model_.all("IFCALIGNMENTCANT"); !cants.empty()) {
      warn(cants.front(), "IfcAlignmentCant");
    }
    std::vector<std::string_view> unseen{"Pset_Superelevation", "Pset_Width",
                                         "Pset_RoadDesignCriteriaCommon"};
    for (const Entity set : model_.all("IFCPROPERTYSET")) {
      if (std::erase(unseen, set.at(2).text) > 0) {
        warn(set, set.at(2).text);
      }
    }
  }

  std::vector<Layout> find_plans() {
    const std::vector<Entity> alignments = model_.all("IFCALIGNMENT");
    if (alignments.empty()) {
      throw InputError(
          fmt::format("this {} file has no IfcAlignment; export it as IFC 4.3, with "
                      "its alignments",
                      file_.format));
    }
    std::vector<Layout> plans;
    std::unordered_set<std::size_t> used;
    for (const Entity alignment : alignments) {
      for (const Layout& plan : plans_of(model_, alignment)) {
        plans.push_back(plan);
        used.insert(alignment.index());
        for (const Entity variant : variants_of(model_, alignment)) {
          used.insert(variant.index());
        }
      }
    }
    for (const Entity alignment : alignments) {
      const std::string lack = fmt::format(
          "alignment \"{}\" has no horizontal layout with design parameters", name_of(alignment));
      if (plans.empty()) {
        alignment.fail(lack + "; a drawn curve alone is not read");
      }
      if (!used.contains(alignment.index()) && !options_.alignment) {
        model_.warn(alignment, lack + ", and was left out");
      }
    }
    return plans;
  }

  void read_road(const Layout& plan, const std::string& name, bool alone) {
    Road road{name, plan.alignment.text(3)};
    road.unit = model_.unit;
    road.crs = georeference_.crs;
    const Entity placed = plan.alignment.has(5) || plan.early() ? plan.alignment : plan.entity;
    const Frame frame = georeference_.map.around(placement_of(model_, placed));
    read_plan(model_, plan, directions_, frame, road);
    if (road.plan.length() == 0) {
      model_.warn(plan.entity, fmt::format("the plan of \"{}\" is empty, and was left out", name));
      return;
    }
    doubt_size(plan, road);
    std::vector<Entity> referents = model_.referents(plan.alignment);
    std::ranges::copy(model_.referents(plan.entity), std::back_inserter(referents));
    read_stations(model_, plan, alone && referents.empty() ? model_.all("IFCREFERENT") : referents,
                  frame, road);
    read_profiles(plan.alignment, frame, road);
    file_.roads.push_back(std::move(road));
  }

  /// Metres taken for millimetres, or the reverse, close as well as the truth: only size tells.
  void doubt_size(const Layout& plan, const Road& road) {
    const double length_m = road.plan.length();
    const double mean_m = length_m / static_cast<double>(road.plan.elements().size());
    if (!options_.unit && ((model_.unit.metres < 0.1 && mean_m < 1) || mean_m > 20e3)) {
      model_.warn(plan.entity,
                  fmt::format("in the declared unit, the {}, \"{}\" is {} long; if the unit is "
                              "wrong, give the right one with --units",
                              model_.unit.name, road.name, model_.shown(length_m)));
    }
  }

  void read_profiles(Entity alignment, const Frame& frame, Road& road) {
    std::vector<Entity> owners = variants_of(model_, alignment);
    owners.insert(owners.begin(), alignment);
    std::vector<Layout> profiles;
    std::vector<std::string> names;
    for (const Entity owner : owners) {
      for (const Layout& profile : layouts_of(model_, owner, "IFCALIGNMENTVERTICAL", 1)) {
        profiles.push_back(profile);
        names.push_back(profile_name(profile));
      }
    }
    names = distinct_names(names, "Profile");
    // Heights count from the origin of the alignment that the profile belongs to.
    const auto add = [&](std::size_t i) {
      const Entity owner = profiles[i].alignment;
      read_profile(model_, profiles[i], names[i],
                   owner.has(5) ? georeference_.map.around(placement_of(model_, owner)) : frame,
                   road);
    };
    const std::size_t none = names.size();
    const std::size_t wanted =
        options_.profile ? find_name(names, *options_.profile).value_or(none) : none;
    if (wanted != none) {
      add(wanted);
      if (road.profiles.empty()) {
        profiles[wanted].entity.fail("this profile is empty or holds a vertical clothoid");
      }
    }
    for (std::size_t i = 0; i < profiles.size(); ++i) {
      if (i != wanted) {
        add(i);
      }
    }
    if (wanted == none && !road.profiles.empty() && (names.size() > 1 || options_.profile)) {
      model_.warn(alignment, unchosen_profile(road));
    }
  }

  Model model_;
  const ReadOptions& options_;
  RoadFile& file_;
  Georeference georeference_;
  Directions directions_;
};

}  // namespace
}  // namespace ifc

bool looks_like_ifc(std::string_view bytes) {
  if (is_zip(bytes)) {
    try {
      return !ifc::models_in(ZipArchive(bytes)).empty();
    } catch (const InputError&) {
      return false;
    }
  }
  // Only letters and digits are compared, which also looks through UTF-16.
  std::string head;
  for (const char c : bytes.substr(0, std::size_t{1} << 16U)) {
    if ((c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) {
      head += static_cast<char>(c | 0x20);
    }
  }
  return head.find("fileschemaifc", head.find("iso1030321")) != std::string::npos;
}

RoadFile read_ifc(const std::string& path, std::string bytes, const ReadOptions& options) {
  try {
    RoadFile file{path};
    if (is_zip(bytes)) {
      bytes = ifc::unpacked(bytes);
    }
    bytes = decode_text(bytes, options.encoding, file.warnings);
    ifc::Reader(std::move(bytes), options, file).read();
    return file;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path, error.what()));
  }
}

}  // namespace roadlint::core
