#include "reports/gis/qgis_style.h"

#include <fmt/core.h>

#include "geometry/language.h"
#include "reports/chart/ink.h"
#include "reports/svg/markup.h"

namespace roadlint::core {
namespace {

using QmlOptions = std::vector<std::pair<std::string_view, std::string>>;

std::string symbol_layer(std::string_view kind, std::size_t pass, const QmlOptions& options,
                         std::string_view inner = {}) {
  std::string qml = fmt::format(
      R"(<layer class="{}" enabled="1" locked="0" pass="{}"><Option type="Map">)", kind, pass);
  for (const auto& [name, value] : options) {
    qml += fmt::format(R"(<Option name="{}" type="QString" value="{}"/>)", name, value);
  }
  return fmt::format("{}</Option>{}</layer>", qml, inner);
}

std::string line_symbol(const LineClass& each, std::size_t index, std::size_t pass) {
  const std::string colour =
      fmt::format("{},{},{},255", each.rgb >> 16U, (each.rgb >> 8U) & 0xFFU, each.rgb & 0xFFU);
  std::string layers = symbol_layer("SimpleLine", pass,
                                    {{"line_color", colour},
                                     {"line_width", fmt::format("{}", each.width_mm)},
                                     {"line_width_unit", "MM"},
                                     {"line_style", each.dashed ? "dash" : "solid"},
                                     {"capstyle", "flat"},
                                     {"joinstyle", "round"}});
  if (each.marked) {
    const std::string dot = symbol_layer("SimpleMarker", 0,
                                         {{"name", "circle"},
                                          {"color", colour},
                                          {"outline_style", "no"},
                                          {"size", fmt::format("{}", each.width_mm + 1)},
                                          {"size_unit", "MM"}});
    layers += symbol_layer(
        "MarkerLine", pass, {{"placement", "centralpoint"}},
        fmt::format(R"(<symbol name="@{}@1" type="marker" alpha="1">{}</symbol>)", index, dot));
  }
  return fmt::format("<symbol name=\"{}\" type=\"line\" alpha=\"1\">{}</symbol>\n", index, layers);
}

}  // namespace

std::string line_style(const std::vector<LineClass>& classes) {
  std::string rules;
  std::string symbols;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    const LineClass& each = classes[i];
    rules += fmt::format(
        "<rule key=\"class{0}\" symbol=\"{0}\" filter=\"{1}\" label=\"{2}\" "
        "checkstate=\"{3:d}\"/>\n",
        i, escaped(each.filter), escaped(each.label), each.shown);
    symbols += line_symbol(each, i, classes.size() - i);
  }
  return fmt::format(
      "<qgis version=\"3.22.0\" styleCategories=\"Symbology\">\n"
      "<renderer-v2 type=\"RuleRenderer\" symbollevels=\"0\">\n<rules key=\"root\">\n{}</rules>\n"
      "<symbols>\n{}</symbols>\n</renderer-v2>\n<layerGeometryType>1</layerGeometryType>\n"
      "</qgis>\n",
      rules, symbols);
}

std::string verdict_style(bool of_findings) {
  std::vector<LineClass> classes;
  const auto add = [&](const char* status, Ink ink, double width_mm, bool dashed) {
    const bool serious = ink >= Ink::advice;
    classes.push_back({fmt::format("\"status\" = '{}'", status), tr(status), pen_of(ink).rgb,
                       width_mm, dashed, serious || !of_findings, serious && of_findings});
  };
  add("fail", Ink::fail, 1.8, false);
  add("deviation", Ink::deviation, 1.5, false);
  add("waived", Ink::deviation, 1.5, true);
  add("uncertain", Ink::advice, 1.1, true);
  add("advice", Ink::advice, 1.1, false);
  add("skipped", Ink::skipped, 0.6, true);
  add("pass", Ink::pass, 0.6, false);
  if (!of_findings) {
    add("unchecked", Ink::unchecked, 0.3, false);
  }
  return line_style(classes);
}

}  // namespace roadlint::core
