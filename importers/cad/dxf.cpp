#include "importers/cad/dxf.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "importers/cad/dxf_drawing.h"
#include "importers/cad/dxf_entities.h"
#include "importers/text/decode.h"
#include "importers/text/letter_case.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace cad {
namespace {

using Records = std::span<const Record>;

/// Blocks that insert each other many times over multiply without bound.
constexpr std::size_t most_work = 10'000'000;
constexpr std::size_t work_of_a_fault = 100;
constexpr std::size_t deepest_nesting = 100;

bool is_dwg(std::string_view bytes) {
  return bytes.size() > 6 && (bytes.starts_with("AC1") || bytes.starts_with("AC2.")) &&
         bytes.substr(0, 12).find('\0') != std::string_view::npos;
}

/// The units of $INSUNITS that a road could be drawn in.
std::optional<LengthUnit> unit_coded(int code) {
  const std::map<int, LengthUnit> known{{1, units::inch},       {2, units::foot},
                                        {3, units::mile},       {4, units::millimetre},
                                        {5, units::centimetre}, {6, units::metre},
                                        {7, units::kilometre},  {21, units::us_survey_foot}};
  if (code != 0 && !known.contains(code)) {
    throw InputError(
        fmt::format("$INSUNITS is {}, not a unit that roadlint reads; give --units", code));
  }
  return code == 0 ? std::nullopt : std::optional(known.at(code));
}

/// Whether an entity that gives no stroke could still stand in the way of sight.
bool is_body(std::string_view type) {
  return is_one_of(type,
                   "POINT|3DFACE|3DSOLID|MESH|POLYLINE|REGION|SOLID|TRACE|BODY|HATCH|MLINE|"
                   "MPOLYGON|HELIX") ||
         type.ends_with("SURFACE") || type.starts_with("AEC_");
}

class DxfReader {
 public:
  DxfReader(const std::string& path, std::string_view bytes, const ReadOptions& options)
      : options_(options), tags_(read_tags(bytes)), records_(records_of(tags_)) {
    drawing_.file.path = path;
    drawing_.file.format = bytes.starts_with(binary_dxf_mark) ? "binary DXF" : "DXF";
    find_sections();
  }

  DxfDrawing read() && {
    if (const Tag* version = variable("$ACADVER")) {
      drawing_.file.format += " " + name_of(version->text);
    }
    const Tag* page = variable("$DWGCODEPAGE");
    code_page_ = page != nullptr ? page->text : "";
    const Tag* unit = options_.unit ? nullptr : variable("$INSUNITS");
    drawing_.choose_unit(unit_coded(unit != nullptr ? Record{{unit, 1}}.whole(unit->code) : 0),
                         options_);
    read_layers();
    find_blocks();
    const double scale = drawing_.unit.metres;
    add_entities(sections_["ENTITIES"], Placement::scaling(scale, scale, scale), layer_of("0"));
    std::ranges::copy(notes_, std::back_inserter(drawing_.file.warnings));
    unread_.resize(drawing_.layers.size());
    return {std::move(drawing_),
            {notes_.begin(), notes_.end()},
            std::move(thickness_m_),
            std::move(unread_)};
  }

 private:
  void find_sections() {
    for (auto first = records_.begin(); first != records_.end(); ++first) {
      if (first->type() == "SECTION") {
        const auto end = std::ranges::find(first, records_.end(), "ENDSEC", &Record::type);
        if (end == records_.end()) {
          throw InputError(fmt::format("{}: the file is cut short in its {} section",
                                       tags_.back().where(), first->text(2)));
        }
        if (!sections_.emplace(first->text(2), Records(first, end)).second) {
          throw first->error(fmt::format("there is a second {} section", first->text(2)));
        }
        first = end;
      }
    }
    if (!sections_.contains("ENTITIES") && !tags_.empty() && tags_.back().text != "EOF") {
      throw InputError(
          fmt::format("{}: the file is cut short before its entities", tags_.back().where()));
    }
  }

  const Tag* variable(std::string_view name) {
    const Records header = sections_["HEADER"];
    const std::span<const Tag> tags = header.empty() ? std::span<const Tag>() : header[0].tags;
    const auto found = std::ranges::find(tags, name, &Tag::text);
    return tags.end() - found > 1 ? &found[1] : nullptr;
  }

  std::string name_of(std::string_view bytes) {
    return decode_name(bytes, code_page_, options_.encoding, drawing_.file.warnings);
  }

  std::size_t layer_of(std::string_view name) {
    const auto [entry, added] = layers_.emplace(lower_case(name), drawing_.layers.size());
    if (added) {
      drawing_.layers.push_back({name_of(name)});
    }
    return entry->second;
  }

  void read_layers() {
    for (const Record& record : sections_["TABLES"]) {
      if (record.type() != "LAYER") {
        continue;
      }
      const std::size_t index = layer_of(record.text(2));
      Layer& layer = drawing_.layers[index];
      layer.hidden = (record.whole(70) & 1) != 0 || record.whole(62) < 0;
      bool ours = false;
      for (const Tag& tag : record.tags) {
        ours = tag.code == 1001 ? tag.text == "ROADLINT" : ours;
        if (ours && tag.code == 1000) {
          layer.alignment = name_of(tag.text);
        }
      }
    }
  }

  void find_blocks() {
    const Records all = sections_["BLOCKS"];
    for (auto first = all.begin(); first != all.end(); ++first) {
      if (first->type() == "BLOCK") {
        const auto end = std::ranges::find(first, all.end(), "ENDBLK", &Record::type);
        blocks_.emplace(lower_case(first->text(2)), Records(first, end));
        first = end - 1;
      }
    }
  }

  void spend(std::size_t work) {
    work_ += work;
    if (work_ > most_work + tags_.size()) {
      throw TooManyPoints(fmt::format(
          "its blocks and splines come to over {} million points; save the lines needed on their "
          "own",
          most_work / 1'000'000));
    }
  }

  /// Inside a block, layer 0 stands for the layer of the INSERT.
  void add_entities(Records records, const Placement& placement, std::size_t inherited) {
    spend(records.size());
    for (std::size_t i = 1; i < records.size(); ++i) {
      const Record& record = records[i];
      spend(record.tags.size() / 16);
      const std::string_view name = record.text(8);
      std::size_t layer = name.empty() || name == "0" ? inherited : layer_of(name);
      try {
        // In a block, an invisible entity belongs to another state of that block.
        const bool invisible = record.whole(60) == 1;
        if (open_.empty() ? record.whole(67) != 1 : !invisible) {
          if (invisible) {
            layer = layer_of(fmt::format("{}{}", name, invisible_mark));
          }
          add_entity(records.subspan(i), placement, layer);
        }
      } catch (const TooManyPoints&) {
        throw;
      } catch (const InputError& failure) {
        spend(open_.empty() ? 0 : work_of_a_fault);
        std::string& fault = drawing_.layers[layer].fault;
        const std::string_view cause = failure.what();
        if (fault.empty()) {
          const bool placed = cause.starts_with("line ") || cause.starts_with("byte ");
          fault = placed ? cause : record.error(cause).what();
        }
      }
    }
  }

  void add_entity(Records records, const Placement& placement, std::size_t layer) {
    const std::string_view type = records.front().type();
    if (type == "INSERT") {
      add_insert(records.front(), placement, layer);
    } else if (type == "ACAD_PROXY_ENTITY" || type.starts_with("AECC_")) {
      notes_.insert(
          "it holds objects of a design program, such as Civil 3D alignments, that cannot be read: "
          "export them as LandXML, or explode them before saving as DXF");
    } else if (drawing_.layers[layer].fault.empty()) {
      const Record& head = records.front();
      const double thickness_m = head.number(39, 0) * head.number(230, 1) * placement.z.z;
      std::vector<Stroke> strokes = strokes_of(records, placement);
      // A point of a spline costs as the square of its degree.
      const std::size_t degree = type == "SPLINE" ? std::clamp(head.whole(71), 0, 25) : 0;
      for (Stroke& stroke : strokes) {
        spend(stroke.vertices.size() * (1 + degree * degree / 32));
        const bool segment = type.ends_with("POLYLINE") || strokes.size() > 1;
        stroke.polyline = segment ? polylines_ + 1 : 0;
      }
      ++polylines_;
      const bool has_shape = !strokes.empty() || is_body(type);
      drawing_.add(std::move(strokes), layer);
      unread_.resize(drawing_.layers.size());
      unread_[layer] += has_shape && drawing_.strokes.size() == thickness_m_.size() ? 1 : 0;
      thickness_m_.resize(drawing_.strokes.size(), thickness_m);
    }
  }

  void add_insert(const Record& insert, const Placement& placement, std::size_t layer) {
    constexpr int external = 4;
    const auto found = blocks_.find(lower_case(insert.text(2)));
    if (found == blocks_.end() || (found->second.front().whole(70) & external) != 0) {
      notes_.insert(fmt::format("block '{}' is not in this file, and was not read; bind it first",
                                name_of(insert.text(2))));
      return;
    }
    const Record& block = found->second.front();
    if (std::ranges::count(open_, &block) > 0 || open_.size() >= deepest_nesting) {
      throw insert.error(fmt::format("block '{}' contains itself, or is nested over {} deep",
                                     name_of(insert.text(2)), deepest_nesting));
    }
    for (int row = 0; row < std::max(insert.whole(71), 1); ++row) {
      for (int column = 0; column < std::max(insert.whole(70), 1); ++column) {
        const Placement inner = placement * placement_of(insert, block, column, row);
        spend(insert.tags.size());
        open_.push_back(&block);
        add_entities(found->second, inner, layer);
        open_.pop_back();
      }
    }
  }

  const ReadOptions& options_;
  std::vector<Tag> tags_;
  std::vector<Record> records_;
  std::map<std::string_view, Records> sections_;  ///< each starts with its SECTION
  std::map<std::string, Records> blocks_;         ///< each starts with its BLOCK
  std::map<std::string, std::size_t> layers_;
  std::vector<const Record*> open_;  ///< the blocks being expanded
  std::set<std::string> notes_;
  std::vector<double> thickness_m_;
  std::vector<std::size_t> unread_;
  std::string_view code_page_;
  std::size_t polylines_ = 0;
  std::size_t work_ = 0;
  Drawing drawing_;
};

}  // namespace

DxfDrawing read_dxf_drawing(const std::string& path, std::string bytes, ReadOptions options) {
  if (is_dwg(bytes)) {
    throw InputError(
        "is a DWG drawing, which roadlint cannot read. Export it as DXF: DXFOUT in AutoCAD or "
        "BricsCAD, or the free ODA File Converter. From Civil 3D, export LandXML instead");
  }
  if (bytes.substr(0, 4).find('\0') != std::string::npos || bytes.starts_with("\xEF\xBB\xBF")) {
    std::vector<std::string> doubts;
    bytes = decode_text(bytes, std::nullopt, doubts);
    options.encoding.reset();
  }
  return DxfReader(path, bytes, options).read();
}

}  // namespace cad

bool looks_like_dxf(std::string_view bytes) {
  if (bytes.starts_with(cad::binary_dxf_mark) || cad::is_dwg(bytes)) {
    return true;
  }
  // Without what a byte-order mark or UTF-16 adds.
  std::string head(bytes.substr(0, 1 << 16));
  std::erase(head, '\0');
  std::string_view rest = head;
  rest.remove_prefix(std::min(rest.find_first_not_of("\xEF\xBB\xBF\xFE\xFF"), rest.size()));
  const auto next_line = [&] {
    rest = trimmed(rest);
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    rest.remove_prefix(line.size());
    return trimmed(line);
  };
  for (bool in_comments = false; !rest.empty();) {
    const std::string_view line = next_line();
    if (line == "0") {
      return next_line() == "SECTION";
    }
    in_comments = in_comments || line == "999";
    if (!in_comments) {
      break;
    }
  }
  return false;
}

RoadFile read_dxf(const std::string& path, std::string bytes, const ReadOptions& options) {
  try {
    cad::DxfDrawing dxf = cad::read_dxf_drawing(path, std::move(bytes), options);
    if (dxf.drawing.strokes.empty() &&
        std::ranges::all_of(dxf.drawing.layers,
                            [](const cad::Layer& layer) { return layer.fault.empty(); })) {
      throw InputError(fmt::format("its model space has no lines, arcs, polylines or splines{}{}",
                                   dxf.notes.empty() ? "" : "; ", fmt::join(dxf.notes, "; ")));
    }
    return cad::roads_in(std::move(dxf.drawing), options);
  } catch (const InputError& failure) {
    throw InputError(fmt::format("{}: {}", path, failure.what()));
  }
}

}  // namespace roadlint::core
