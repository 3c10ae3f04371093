#include "reports/pdf/type.h"

#include <fmt/format.h>
#include <pango/pangocairo.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>

#include "geometry/error.h"
#include "geometry/language.h"
#include "reports/utf8.h"

namespace roadlint::core::pdf {
namespace {

/// Liberation Sans has the widths of Helvetica, for which the charts are spaced.
constexpr std::string_view main_family = "Liberation Sans";
/// Large, as Pango rounds to a 1024th of a unit.
constexpr double shaping_size = 512;

template <class T>
using Owned = std::unique_ptr<T, void (*)(gpointer)>;

/// Whether its glyph is the same whatever stands beside it.
bool stands_alone(gunichar code) {
  if (code < 0x300) {
    return true;
  }
  const GUnicodeScript script = g_unichar_get_script(code);
  return g_unichar_iszerowidth(code) == 0 && g_unichar_ismark(code) == 0 &&
         (script == G_UNICODE_SCRIPT_COMMON || script == G_UNICODE_SCRIPT_LATIN ||
          script == G_UNICODE_SCRIPT_GREEK || script == G_UNICODE_SCRIPT_CYRILLIC ||
          g_unichar_iswide(code) != 0);
}

/// The end of the characters at `start` that must be shaped together. Words that are written from
/// right to left stay together across spaces, so that they keep their order.
const char* end_of_piece(const char* start) {
  constexpr int longest = 40;
  const bool joins = !stands_alone(g_utf8_get_char(start));
  const char* end = g_utf8_next_char(start);
  for (int i = 1; i < longest && *end != '\0'; ++i) {
    const gunichar code = g_utf8_get_char(end);
    const bool between_words = code == ' ' && !stands_alone(g_utf8_get_char(end + 1));
    if (joins ? stands_alone(code) && !between_words : code < 0x300 || !g_unichar_ismark(code)) {
      break;
    }
    end = g_utf8_next_char(end);
  }
  return end;
}

struct Sort {
  const Cluster* cluster = nullptr;  ///< null for a line feed
  const Style* style = nullptr;

  bool is(char letter) const {
    return cluster != nullptr && cluster->text.size() == 1 && cluster->text[0] == letter;
  }
  double width() const { return cluster->advance * style->size; }
};

/// Whether the space at `at` parts a number from its unit, or a sign from its number.
bool space_binds(std::span<const Sort> sorts, std::size_t at) {
  if (at == 0 || sorts[at - 1].cluster == nullptr) {
    return false;
  }
  const std::string& before = sorts[at - 1].cluster->text;
  if (g_ascii_isdigit(before[0]) == 0) {
    return before == "≥" || before == "≤" || before == "§";
  }
  std::string word;
  for (++at; at < sorts.size() && word.size() < 5 && sorts[at].cluster != nullptr &&
             g_ascii_isalpha(sorts[at].cluster->text[0]) != 0;
       ++at) {
    word += sorts[at].cluster->text;
  }
  return word == "m" || word == "km" || word == "ft" || word == "mph" || word == "s";
}

/// How many sorts the first line takes.
std::size_t first_line(std::span<const Sort> sorts, double width, bool by_words) {
  double used = 0;
  std::size_t after_word = 0;
  std::size_t after_sign = 0;
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    if (sorts[i].cluster == nullptr) {
      return i + 1;
    }
    used += sorts[i].width();
    if (used > width + 1e-6 && i > 0 && !sorts[i].is(' ')) {
      return !by_words ? i : (after_word > 0 ? after_word : (after_sign > 0 ? after_sign : i));
    }
    if (sorts[i].cluster->ideograph || (sorts[i].is(' ') && !space_binds(sorts, i))) {
      after_word = i + 1;
    } else if (sorts[i].is('/') || sorts[i].is('-') || sorts[i].is('_') || sorts[i].is(' ')) {
      after_sign = i + 1;
    }
  }
  return sorts.size();
}

Line line_of(std::span<const Sort> sorts) {
  Line line{{}, 0, sorts.empty() ? 0 : sorts[0].style->size};
  while (!sorts.empty() && (sorts.back().cluster == nullptr || sorts.back().is(' '))) {
    sorts = sorts.first(sorts.size() - 1);
  }
  const Style* style = nullptr;
  for (const Sort& sort : sorts) {
    if (sort.style != style) {
      style = sort.style;
      line.runs.push_back({*style, {}});
      line.size = std::max(line.size, style->size);
    }
    line.runs.back().clusters.push_back(sort.cluster);
    line.width += sort.width();
  }
  return line;
}

/// Valid UTF-8, with spaces for its control characters other than line feeds.
std::string cleaned(std::string_view text) {
  std::string bytes = valid_utf8(text);
  std::ranges::replace_if(
      bytes, [](char byte) { return byte != '\n' && g_ascii_iscntrl(byte) != 0; }, ' ');
  return bytes;
}

}  // namespace

class Typesetter::Shaper {
 public:
  Shaper() {
    if (!fonts_) {
      throw InputError("a PDF needs Cairo with FreeType");
    }
    context_.reset(pango_font_map_create_context(fonts_.get()));
    // Neither the locale nor the settings of a screen may change a glyph or its place.
    pango_context_set_language(context_.get(), pango_language_from_string("en"));
    pango_context_set_round_glyph_positions(context_.get(), 0);
    cairo_font_options_t* options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context_.get(), options);
    cairo_font_options_destroy(options);
    layout_.reset(pango_layout_new(context_.get()));
    pango_layout_set_single_paragraph_mode(layout_.get(), 1);
    const auto probe = shape("a", Face::regular);
    if (!probe) {
      throw InputError("a PDF needs a font: install fonts-liberation");
    }
    has_main_family_ = first_family_ == main_family;
  }

  void append(const Words& words, std::vector<Sort>& sorts) {
    const std::string text = cleaned(words.text);
    for (const char* at = text.c_str(); *at != '\0';) {
      if (*at == '\n') {
        sorts.push_back({nullptr, &words.style});
        ++at;
        continue;
      }
      const char* end = end_of_piece(at);
      for (const Cluster& cluster : clusters_of({at, end}, words.style.face)) {
        sorts.push_back({&cluster, &words.style});
      }
      at = end;
    }
  }

  std::vector<std::string> warnings() const {
    std::vector<std::string> all;
    if (!has_main_family_) {
      all.emplace_back(translatable(
          "the font Liberation Sans is missing, so labels in the PDF may overlap; install "
          "fonts-liberation"));
    }
    if (!missing_.empty()) {
      std::string codes;
      for (auto code = missing_.begin(); code != missing_.end() && codes.size() < 60; ++code) {
        codes += fmt::format("{}U+{:04X}", codes.empty() ? "" : ", ", *code);
      }
      all.push_back(fmt::format(
          "no installed font has some characters ({}), so the PDF gives their codes", codes));
    }
    return all;
  }

 private:
  using Clusters = std::vector<Cluster>;

  const Clusters& clusters_of(std::string_view piece, Face face) {
    const auto index = static_cast<std::size_t>(face);
    Clusters& known =
        piece.size() == 1 ? ascii_[index][piece[0]] : rest_[index][std::string(piece)];
    if (!known.empty()) {
      return known;
    }
    const std::string text(piece);
    std::optional<Clusters> shaped = shape(text, face);
    if (shaped && face == Face::bold && has_main_family_ && first_family_ != main_family) {
      shaped = shape(text, Face::regular);  // a fallback may have no bold, and a faked one is poor
    }
    known = shaped ? std::move(*shaped) : spelt_out(text, face);
    return known;
  }

  Clusters spelt_out(const std::string& text, Face face) {
    Clusters all;
    for (const char* at = text.c_str(); *at != '\0'; at = g_utf8_next_char(at)) {
      std::optional<Clusters> own =
          shape(std::string(at, at + g_utf8_skip[static_cast<guchar>(*at)]), face);
      if (!own) {
        missing_.insert(g_utf8_get_char(at));
        own = shape(fmt::format("[U+{:04X}]", g_utf8_get_char(at)), face);
      }
      std::ranges::move(std::move(own).value_or(Clusters{}), std::back_inserter(all));
    }
    return all;
  }

  /// A cluster for each font that it takes. Nothing if a glyph is missing.
  std::optional<Clusters> shape(const std::string& text, Face face) {
    PangoFontDescription* font = pango_font_description_new();
    pango_font_description_set_family(
        font, face == Face::mono ? "Liberation Mono,monospace"
                                 : "Liberation Sans,DejaVu Sans,Droid Sans Fallback");
    pango_font_description_set_weight(font,
                                      face == Face::bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, shaping_size * PANGO_SCALE);
    pango_layout_set_font_description(layout_.get(), font);
    pango_font_description_free(font);
    pango_layout_set_text(layout_.get(), text.c_str(), -1);
    if (pango_layout_get_unknown_glyphs_count(layout_.get()) > 0) {
      return std::nullopt;
    }
    Clusters all;
    for (const GSList* node = pango_layout_get_line_readonly(layout_.get(), 0)->runs;
         node != nullptr; node = node->next) {
      const auto& run = *static_cast<const PangoGlyphItem*>(node->data);
      if (run.item->analysis.font == nullptr) {
        return std::nullopt;
      }
      if (all.empty()) {
        PangoFontDescription* used = pango_font_describe(run.item->analysis.font);
        first_family_ = pango_font_description_get_family(used);
        pango_font_description_free(used);
      }
      all.push_back(cluster_of(run, text));
    }
    return all;
  }

  Cluster cluster_of(const PangoGlyphItem& run, const std::string& text) {
    constexpr double em = shaping_size * PANGO_SCALE;
    cairo_font_face_t* font = cairo_scaled_font_get_font_face(pango_cairo_font_get_scaled_font(
        reinterpret_cast<PangoCairoFont*>(run.item->analysis.font)));
    if (std::ranges::none_of(faces_, [&](const auto& each) { return each.get() == font; })) {
      faces_.emplace_back(cairo_font_face_reference(font), cairo_font_face_destroy);
    }
    Cluster cluster{text.substr(run.item->offset, run.item->length), font};
    cluster.ideograph = g_unichar_iswide(g_utf8_get_char(cluster.text.c_str())) != 0;
    for (const PangoGlyphInfo& glyph : std::span(run.glyphs->glyphs, run.glyphs->num_glyphs)) {
      if (glyph.glyph != PANGO_GLYPH_EMPTY) {
        cluster.glyphs.push_back({glyph.glyph, cluster.advance + glyph.geometry.x_offset / em,
                                  glyph.geometry.y_offset / em});
      }
      cluster.advance += glyph.geometry.width / em;
    }
    return cluster;
  }

  Owned<PangoFontMap> fonts_{pango_cairo_font_map_new_for_font_type(CAIRO_FONT_TYPE_FT),
                             g_object_unref};
  Owned<PangoContext> context_{nullptr, g_object_unref};
  Owned<PangoLayout> layout_{nullptr, g_object_unref};
  std::vector<std::unique_ptr<cairo_font_face_t, void (*)(cairo_font_face_t*)>> faces_;
  std::array<std::array<Clusters, 128>, 3> ascii_;  ///< these two by face
  std::array<std::unordered_map<std::string, Clusters>, 3> rest_;
  std::string first_family_;  ///< of what was shaped last
  bool has_main_family_ = false;
  std::set<gunichar> missing_;
};

std::string plain_line(std::string_view text) {
  std::string line = cleaned(text);
  std::ranges::replace(line, '\n', ' ');
  return line;
}

Typesetter::Typesetter() : shaper_(std::make_unique<Shaper>()) {}

Typesetter::~Typesetter() = default;

std::vector<Line> Typesetter::wrap(const Prose& prose, double width, std::size_t most_lines) {
  std::vector<Sort> sorts;
  for (const Words& words : prose) {
    shaper_->append(words, sorts);
  }
  std::vector<Line> lines;
  for (std::span<const Sort> rest = sorts; !rest.empty();) {
    const std::size_t taken = first_line(rest, width, true);
    if (lines.size() + 1 == most_lines && taken < rest.size()) {
      const Words ellipsis{"…", *rest[0].style};
      std::vector<Sort> last(
          rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(
                                           first_line(rest, width - ellipsis.style.size, false)));
      std::erase_if(last, [](const Sort& sort) { return sort.cluster == nullptr; });
      shaper_->append(ellipsis, last);
      lines.push_back(line_of(last));
      break;
    }
    lines.push_back(line_of(rest.first(taken)));
    rest = rest.subspan(taken);
  }
  return lines;
}

Line Typesetter::line(const Words& words, double width) {
  std::vector<Line> lines = wrap({{plain_line(words.text), words.style}}, width, 1);
  return lines.empty() ? Line{{}, 0, words.style.size} : std::move(lines[0]);
}

std::vector<std::string> Typesetter::warnings() const {
  return shaper_->warnings();
}

}  // namespace roadlint::core::pdf
