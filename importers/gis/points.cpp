#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "geometry/error.h"
#include "importers/element_table/records.h"
#include "importers/gis/reader.h"
#include "importers/gis/source.h"
#include "importers/text/decimal.h"
#include "importers/text/table_rows.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace gis {
namespace {

enum Meaning : std::size_t { east, north, longitude, latitude, height, road, name };

constexpr std::array<std::string_view, 7> headings{
    "x|east|easting|est|e|coord x|x coord|point x|coord est",
    "y|north|northing|nord|n|coord y|y coord|point y|coord nord",
    "lon|long|lng|longitude|longitudine",
    "lat|latitude|latitudine",
    "z|height|elevation|elev|ele|altitude|alt|quota|h|point z",
    "road|ref|alignment|route|strada|asse|tracciato",
    "name|nome",
};
/// These may also be a row number or the like, so they yield to a clearer heading.
constexpr std::string_view weak_headings = "e|n|h";

struct Column {
  std::size_t index = 0;
  std::optional<LengthUnit> unit;
  bool weak = false;
  bool repeated = false;
};

struct Columns {
  std::array<std::optional<Column>, headings.size()> of;

  bool on_map() const { return of[east] && of[north]; }
  bool complete() const { return on_map() || (of[longitude] && of[latitude]); }
};

Columns columns_of(const Row& row) {
  Columns columns;
  for (std::size_t index = 0; index < row.cells.size(); ++index) {
    std::string words = words_of(row.cells[index].text.substr(0, 100));
    Column column{index};
    for (std::size_t cut = 0; (cut = words.find(' ', cut + 1)) != std::string::npos;) {
      const std::string tail = words.substr(cut + 1);
      if (const auto* unit = element_table::unit_named(tail);
          unit != nullptr || is_one_of(tail, "wgs84|dd")) {
        column.unit = unit == nullptr ? std::nullopt : unit->length;
        words.erase(cut);
      }
    }
    column.weak = is_one_of(words, weak_headings);
    for (std::size_t meaning = 0; meaning < headings.size(); ++meaning) {
      std::optional<Column>& known = columns.of[meaning];
      if (!is_one_of(words, headings[meaning])) {
        continue;
      }
      if (!known || (known->weak && !column.weak)) {
        known = column;
      } else if (known->weak == column.weak) {
        known->repeated = true;
      }
    }
  }
  return columns;
}

bool is_header(const Row& row) {
  return element_table::is_element_header(row) || columns_of(row).complete();
}

/// Leaves the sheet after its header of points or of elements. False if it has neither.
bool find_header(Sheet& sheet, Row& row) {
  constexpr int longest_preamble = 100;
  for (int i = 0; i < longest_preamble && sheet.next(row); ++i) {
    if (is_header(row)) {
      return true;
    }
  }
  return false;
}

class PointTable {
 public:
  PointTable(Sheet& sheet, const Row& header, const ReadOptions& options)
      : sheet_(sheet), columns_(columns_of(header)), decimals_(options.decimal_mark) {
    // Of both kinds of coordinate, degrees need no more to be said, unless --crs says it.
    in_degrees_ =
        columns_.of[longitude] && columns_.of[latitude] && !(options.crs && columns_.on_map());
    x_ = *columns_.of[in_degrees_ ? longitude : east];
    y_ = *columns_.of[in_degrees_ ? latitude : north];
    if (x_.repeated || y_.repeated || (x_.unit && y_.unit && x_.unit != y_.unit)) {
      throw InputError(sheet.place(header.number) +
                       ": the header must name each coordinate once, and both in one unit");
    }
    for (Row row; sheet.next(row);) {
      const auto blank = [&](const Column& column) {
        return element_table::is_blank(row.at(column.index).text);
      };
      if ((blank(x_) && blank(y_)) || is_comment(row) || columns_of_units(row)) {
        continue;
      }
      require_no_split_numbers(header, row);
      for (const std::optional<Column>& column :
           {std::optional(x_), std::optional(y_), columns_.of[height]}) {
        if (column && row.at(column->index).kind == CellKind::text) {
          decimals_.observe(row.at(column->index).text);
        }
      }
      rows_.push_back(row);
    }
  }

  void add_to(Source& source, CutWatch cut, std::vector<std::string>& warnings) const {
    std::vector<NamedPoint> points;
    const std::optional<Column>& z = columns_.of[height];
    const std::optional<Column>& label = columns_.of[columns_.of[road] ? road : name];
    for (const Row& row : rows_) {
      NamedPoint point{.vertex = {{number(row, x_), number(row, y_)}}};
      if (z && !element_table::is_blank(row.at(z->index).text)) {
        point.vertex.height = height_from(number(row, *z));
      }
      point.name = label ? without_padding(row.at(label->index).text) : "";
      if (point.name.empty() && columns_.of[road] && !points.empty()) {
        point.name = points.back().name;
      }
      points.push_back(std::move(point));
      cut.observe(row);
    }
    cut.warn(sheet_, warnings);
    source.pieces = traces_through(points, warnings);
    source.crs = in_degrees_ ? "EPSG:4326" : "";
    source.unit = in_degrees_ ? std::nullopt : x_.unit ? x_.unit : y_.unit;
    source.height_unit = z ? z->unit : std::nullopt;
  }

 private:
  /// Decimal commas between commas would shift the columns.
  void require_no_split_numbers(const Row& header, const Row& row) const {
    const auto width = [](const Row& each) {
      std::size_t cells = each.cells.size();
      while (cells > 0 && without_padding(each.cells[cells - 1].text).empty()) {
        --cells;
      }
      return cells;
    };
    const auto is_whole = [&](std::size_t after) {
      const std::string_view text = row.at(std::min(x_.index, y_.index) + after).text;
      return !text.empty() && text.find_first_not_of("0123456789 -") == std::string_view::npos;
    };
    if (sheet_.delimiter() == ',' && width(row) > width(header) && is_whole(0) && is_whole(1) &&
        is_whole(2) && is_whole(3)) {
      throw InputError(
          fmt::format("{}: it has more cells than the header; if its numbers have decimal commas, "
                      "save it with semicolons between the cells",
                      sheet_.place(row.number)));
    }
  }

  /// Takes in a row of units under the header.
  bool columns_of_units(const Row& row) {
    if (!rows_.empty() || element_table::unit_named(row.at(x_.index).text) == nullptr) {
      return false;
    }
    for (Column* column : {&x_, &y_, columns_.of[height] ? &*columns_.of[height] : &x_}) {
      if (const auto* unit = element_table::unit_named(row.at(column->index).text)) {
        column->unit = unit->length;
      }
    }
    return true;
  }

  double number(const Row& row, const Column& column) const {
    const Cell cell = row.at(column.index);
    const std::string_view text = without_padding(cell.text);
    try {
      const bool stored = cell.kind == CellKind::number;
      const std::optional<double> value =
          (stored || cell.kind == CellKind::text) && !text.empty()
              ? parse_decimal(text, stored ? '.' : decimals_.mark_of(text))
              : std::nullopt;
      if (!value || std::abs(*value) > 1e12) {
        throw InputError(text.empty() ? "a coordinate is missing"
                                      : in_quotes(text) + " is no coordinate");
      }
      return *value;
    } catch (const InputError& cause) {
      throw InputError(fmt::format("{}: {}", sheet_.place(row.number, column.index), cause.what()));
    }
  }

  const Sheet& sheet_;
  Columns columns_;
  DecimalReader decimals_;
  bool in_degrees_ = false;
  Column x_;
  Column y_;
  std::vector<Row> rows_;
};

}  // namespace

std::vector<Piece> traces_through(const std::vector<NamedPoint>& points,
                                  std::vector<std::string>& warnings) {
  std::unordered_map<std::string_view, std::size_t> counts;
  for (const NamedPoint& point : points) {
    ++counts[point.name];
  }
  const auto repeats = [&](const NamedPoint& point) {
    return !point.name.empty() && counts[point.name] > 1;
  };
  const bool of_roads = 2 * std::ranges::count_if(points, repeats) > std::ssize(points);
  const auto alone = std::ranges::find_if(
      points, [&](const NamedPoint& point) { return counts[point.name] == 1; });
  if (of_roads && alone != points.end()) {
    warnings.push_back(
        fmt::format("a point that shares its name with no other is on no road, such as {}",
                    in_quotes(alone->name)));
  }
  std::unordered_map<std::string_view, std::size_t> places;
  std::vector<Piece> pieces;
  for (const NamedPoint& point : points) {
    const std::string_view road_name = of_roads ? std::string_view(point.name) : "";
    const auto [place, added] = places.try_emplace(road_name, pieces.size());
    if (added) {
      pieces.push_back({.road = std::string(road_name), .trace = true});
    }
    pieces[place->second].vertices.push_back(point.vertex);
  }
  return pieces;
}

Source read_points(std::string_view bytes, const ReadOptions& options,
                   std::vector<std::string>& warnings) {
  const Sheets sheets = open_sheets(bytes, options.encoding, warnings, is_header);
  Source source{.format = sheets.front()->delimiter() ? "point table (CSV)" : "point table (XLSX)"};
  std::string names;
  int tables = 0;
  for (const std::unique_ptr<Sheet>& sheet : sheets) {
    if (Row row; find_header(*sheet, row) && columns_of(row).complete()) {
      names += (names.empty() ? "" : ", ") + in_quotes(sheet->name());
      if (!options.layer || sheet->delimiter() || options.layer == sheet->name()) {
        PointTable(*sheet, row, options).add_to(source, CutWatch(bytes), warnings);
        ++tables;
      }
    }
  }
  if (tables != 1) {
    throw InputError(fmt::format("choose one of its sheets of points with --layer: {}", names));
  }
  return source;
}

}  // namespace gis

bool looks_like_point_table(std::string_view bytes) {
  bool found = false;
  try {
    std::vector<std::string> warnings;
    for (const auto& sheet : open_sheets(bytes, std::nullopt, warnings, gis::is_header)) {
      if (Row row; gis::find_header(*sheet, row)) {
        if (element_table::is_element_header(row)) {
          return false;
        }
        found = true;
      }
    }
  } catch (const InputError&) {
    return found;  // the reader of element tables says what is wrong
  }
  return found;
}

}  // namespace roadlint::core
