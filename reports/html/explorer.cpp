#include "reports/html/explorer.h"

#include <fmt/core.h>

#include "reports/html/road_data.h"
#include "reports/svg/markup.h"

namespace roadlint::core {
namespace {

constexpr std::string_view explorer_style =
#include "embedded/explorer.css.inc"
    ;

std::string explorer_script() {
  std::string script;
  for (const char* file : {
#include "embedded/model.js.inc"
           ,
#include "embedded/canvas.js.inc"
           ,
#include "embedded/plan.js.inc"
           ,
#include "embedded/diagrams.js.inc"
           ,
#include "embedded/findings.js.inc"
           ,
#include "embedded/explorer.js.inc"
       }) {
    script += file;
  }
  return script;
}

std::string sign_button(std::string_view style, std::string_view sign, const char* meaning) {
  return fmt::format(R"(<button class="{0}" title="{2}" aria-label="{2}">{1}</button>)", style,
                     sign, escaped(tr(meaning)));
}

std::string tools_html() {
  const auto choice = [](Direction direction, const std::string& label) {
    return fmt::format(R"(<label><input type="radio" value="{}">{}</label>)", name_of(direction),
                       label);
  };
  return fmt::format(
      R"(<div class="tools"><span>{}{}{}{}<button class="whole">{}</button></span>)"
      R"(<label>{} <input class="station" autocomplete="off" enterkeyhint="go"></label>)"
      R"(<div class="direction" role="radiogroup" aria-label="{}">{}{}{}</div></div>)",
      sign_button("closer", "+", translatable("Zoom in")),
      sign_button("farther", "−", translatable("Zoom out")),
      sign_button("back", "‹", translatable("Back along the road")),
      sign_button("ahead", "›", translatable("Ahead along the road")), escaped(tr("Whole road")),
      escaped(tr("Go to station")), escaped(tr("Direction")),
      choice(Direction::both, escaped(tr("Both directions"))),
      choice(Direction::forward, escaped(tr("Forward →"))),
      choice(Direction::reverse, escaped(tr("← Reverse"))));
}

std::string finding_list_html() {
  return fmt::format(
      R"(<div class="side"><div class="list"><h3>{}</h3><fieldset aria-label="{}"></fieldset>)"
      R"(<select aria-label="{}"><option value="">{}</select>)"
      R"(<p class="place" hidden><span></span><button>{}</button></p>)"
      R"(<p class="pager"><span class="count" role="status"></span>{}{}</p><ol></ol></div></div>)",
      escaped(tr("Findings")), escaped(tr("Verdict")), escaped(tr("Rule")),
      escaped(tr("All rules")), escaped(tr("All places")),
      sign_button("previous", "‹", translatable("Previous findings")),
      sign_button("next", "›", translatable("Next findings")));
}

std::string controls_html() {
  return fmt::format(
      R"(<template id="explorer"><div class="map">{}<div class="plan" tabindex="0" )"
      R"(role="application" aria-label="{}"><canvas></canvas><div class="dot" hidden></div></div>)"
      R"(<div class="status"><span class="range"></span><span class="legend"></span>)"
      R"(<span class="at" data-hint="{}"></span></div></div>{})"
      R"(<div class="diagrams" tabindex="0" role="slider" aria-label="{}" aria-valuemin="0">)"
      R"(<div class="axis"><canvas></canvas><span>{}<br>{}<br>{}</span><div class="hair" hidden></div><b class="tag" hidden></b></div>)"
      R"(<div class="strips"></div><div class="hair" hidden></div></div>)"
      R"(<p class="note keys">{}</p></template>)",
      tools_html(), escaped(tr("Plan")),
      escaped(tr("Click a place to see its findings. Drag to pan.")), finding_list_html(),
      escaped(tr("Diagrams")), escaped(tr("Verdict")), escaped(tr("Element")),
      escaped(tr("Listed")),
      escaped(tr(
          "The wheel zooms on the plan and on the station axis, and with Ctrl on the diagrams. "
          "Keys: + and − zoom; 0 shows the whole road; the arrows move the plan, the cursor of the "
          "diagrams, or the choice in the list; Page Up and Page Down step by element; Enter lists "
          "the findings at the cursor, and Esc those of all places.")));
}

}  // namespace

std::string explorer_head_html() {
  return fmt::format(
      "<style>\n{}</style>\n<script type=\"application/json\" id=\"shared\">{}</script>\n{}\n"
      "<script>\n\"use strict\";\n{}</script>\n",
      explorer_style, shared_script_data(), controls_html(), explorer_script());
}

std::string explorer_html(const RoadAssessment& road, std::string_view id, bool printed) {
  return fmt::format(
      "<div class=\"explorer{}\" id=\"{}-explorer\">"
      "<script type=\"application/json\">{}</script></div>\n",
      printed ? " printed" : "", id, road_script_data(road));
}

}  // namespace roadlint::core
