#include <algorithm>
#include <nlohmann/json.hpp>

#include "reports/chart/one_direction.h"
#include "reports/chart/plan.h"
#include "reports/html/packing.h"

namespace roadlint::core {
namespace {

using nlohmann::json;

bool is_stems(const Series& series) {
  return std::ranges::all_of(series.runs, [](const std::vector<Sample>& run) {
    return run.empty() || run.front().distance_m == run.back().distance_m;
  });
}

/// How many values of a series the cursor may meet at one station. None of markers, jumps and
/// verdicts, of what only underlines another series, or of a threshold, whose name gives it.
int readings_of(const Series& series, double road_length_m) {
  const bool threshold =
      (series.ink == Ink::fail_threshold || series.ink == Ink::advice_threshold) &&
      series.runs.size() == 1 && series.runs[0].size() == 2 &&
      series.name.find_first_of("0123456789") != std::string::npos;
  if (is_stems(series) || threshold || series.ink == Ink::vertical_curve ||
      series.ink >= Ink::unchecked) {
    return 0;
  }
  std::vector<Span> spans;
  for (const std::vector<Sample>& run : series.runs) {
    if (!run.empty()) {
      const auto [start_m, end_m] = std::minmax(run.front().distance_m, run.back().distance_m);
      spans.push_back({start_m, end_m});
    }
  }
  std::ranges::sort(spans, {}, &Span::start_m);
  const auto overlap = [&](Span a, Span b) { return b.start_m < a.end_m - 1e-6 * road_length_m; };
  return std::ranges::adjacent_find(spans, overlap) == spans.end() ? 1 : 2;
}

json packed_series(Series series, double quantum) {
  json runs = json::array();
  for (std::vector<Sample>& run : series.runs) {
    std::erase_if(run, [](const Sample& sample) { return !std::isfinite(sample.value); });
    if (run.empty()) {
      continue;
    }
    if (run.front().distance_m > run.back().distance_m) {
      std::ranges::reverse(run);
    }
    StepList<2> list({0.01, quantum});
    const auto level = [&](std::size_t i) { return std::llround(run[i].value / quantum); };
    for (std::size_t i = 0; i < run.size(); ++i) {
      if (i == 0 || i + 1 == run.size() || level(i) != level(i - 1) || level(i) != level(i + 1)) {
        list.add({run[i].distance_m, run[i].value});
      }
    }
    runs.push_back(list.steps());
  }
  return {{"name", series.name},
          {"ink", pen_of(series.ink).name},
          {"quantum", quantum},
          {"runs", std::move(runs)}};
}

std::size_t index_in(json& list, json item) {
  const auto index =
      static_cast<std::size_t>(std::find(list.begin(), list.end(), item) - list.begin());
  if (index == list.size()) {
    list.push_back(std::move(item));
  }
  return index;
}

/// Nothing for a road of one sheet.
std::vector<Strip> strips_of_sheets(const RoadAssessment& road, Direction direction) {
  std::vector<Strip> strips;
  if (const std::vector<Span> sheets = sheets_of(road); sheets.size() > 1) {
    for (const Span sheet : sheets) {
      std::ranges::move(strips_of(road, sheet, direction), std::back_inserter(strips));
    }
  }
  return strips;
}

/// Across a long road the model drops what a whole sheet could not show. The script zooms, so
/// the strip takes back the notes and stems that the same strip has on each of `sheets`.
void add_detail(Strip& strip, const std::vector<const Strip*>& sheets) {
  strip.notes.clear();
  for (const Strip* sheet : sheets) {
    strip.notes.insert(strip.notes.end(), sheet->notes.begin(), sheet->notes.end());
  }
  if (strip.series.size() == 1 && is_stems(strip.series[0])) {
    std::vector<std::vector<Sample>>& runs = strip.series[0].runs;
    runs.clear();
    for (const Strip* sheet : sheets) {
      runs.insert(runs.end(), sheet->series.at(0).runs.begin(), sheet->series[0].runs.end());
    }
  }
}

json packed_strip(const Strip& strip, double least, double road_length_m, json& all_series) {
  // Values are read to about a hundredth of the finest axis, and stored a hundred times finer.
  const int decimals = std::clamp(static_cast<int>(std::ceil(std::log10(100 / least))), 0, 4);
  json packed{{"title", strip.title},    {"unit", strip.unit},      {"height", strip.height},
              {"low", strip.axis.low},   {"high", strip.axis.high}, {"least", least},
              {"decimals", decimals},    {"ticks", json::array()},  {"notes", json::array()},
              {"series", json::array()}, {"read", json::array()}};
  for (const Tick& tick : strip.axis.ticks) {
    packed["ticks"].push_back(json::array({tick.at, tick.text}));
  }
  for (const Series& series : strip.series) {
    packed["series"].push_back(
        index_in(all_series, packed_series(series, std::pow(10.0, -decimals - 2))));
    packed["read"].push_back(readings_of(series, road_length_m));
  }
  for (const Note& note : strip.notes) {
    packed["notes"].push_back(
        json::array({to_thousandths(note.at.distance_m), to_thousandths(note.at.value), note.text,
                     pen_of(note.ink).name, note.below ? 1 : 0}));
  }
  return packed;
}

}  // namespace

void add_strip_data(json& data, const RoadAssessment& road) {
  const Span whole{0, road.road->plan.length()};
  const std::vector<Strip> forward = strips_of_sheets(road, Direction::forward);
  const std::vector<Strip> reverse =
      road.one_way ? std::vector<Strip>() : strips_of_sheets(road, Direction::reverse);
  json series = json::array();
  json strips = json::array();
  for (const Direction direction : {Direction::both, Direction::forward, Direction::reverse}) {
    if (road.one_way && direction != Direction::both) {
      continue;
    }
    json& indices = data["directions"][std::string(name_of(direction))];
    for (Strip& strip : direction == Direction::both ? strips_of(road, whole, Direction::forward)
                                                     : strips_towards(road, whole, direction)) {
      std::vector<const Strip*> sheets;
      double least = strip.axis.high - strip.axis.low;
      for (const Strip& sheet : direction == Direction::reverse ? reverse : forward) {
        if (sheet.title == strip.title) {
          sheets.push_back(&sheet);
          least = std::min(least, sheet.axis.high - sheet.axis.low);
        }
      }
      if (!sheets.empty()) {
        add_detail(strip, sheets);
      }
      indices.push_back(index_in(strips, packed_strip(strip, least, whole.end_m, series)));
    }
  }
  data["series"] = std::move(series);
  data["strips"] = std::move(strips);
}

}  // namespace roadlint::core
