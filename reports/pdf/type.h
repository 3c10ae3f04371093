#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

// Text into lines of glyphs. Lengths in the PDF are points. Text is never read as markup.
namespace roadlint::core::pdf {

enum class Face { regular, bold, mono };

inline constexpr std::uint32_t black = 0x1c2530;
inline constexpr std::uint32_t grey = 0x56616e;
inline constexpr std::uint32_t navy = 0x17406d;
inline constexpr std::uint32_t pale = 0xeceff3;
inline constexpr std::uint32_t white = 0xffffff;

struct Style {
  double size = 9;
  Face face = Face::regular;
  std::uint32_t rgb = black;
};

struct Words {
  std::string text;  ///< a line feed starts a new line
  Style style;
};

using Prose = std::vector<Words>;

/// Characters that are shaped together. Its lengths are in ems.
struct Cluster {
  struct Glyph {
    std::uint32_t index = 0;
    double x = 0;
    double y = 0;
  };

  std::string text;
  void* font = nullptr;  ///< a cairo_font_face_t
  std::vector<Glyph> glyphs;
  double advance = 0;
  bool ideograph = false;  ///< a line may end after it
};

struct Line {
  struct Run {
    Style style;
    std::vector<const Cluster*> clusters;  ///< owned by the Typesetter
  };

  std::vector<Run> runs;
  double width = 0;
  double size = 0;  ///< of its largest type

  double height() const { return 1.28 * size; }
  /// From its top.
  double baseline() const { return 0.98 * size; }
};

/// Text as valid UTF-8 on one line.
std::string plain_line(std::string_view text);

/// Pango shapes each character once, as a layout for each cell of a long table is slow. Scripts
/// whose letters join or combine are shaped by the word.
class Typesetter {
 public:
  Typesetter();
  ~Typesetter();
  Typesetter(const Typesetter&) = delete;
  Typesetter& operator=(const Typesetter&) = delete;

  /// Breaks between words, or within one that is wider than a line. Beyond `most_lines`, the text
  /// ends in an ellipsis.
  std::vector<Line> wrap(const Prose& prose, double width, std::size_t most_lines = SIZE_MAX);
  /// On one line, cut with an ellipsis if it is wider.
  Line line(const Words& words, double width = 1e9);

  /// Of the characters so far that no font has, which are written as "[U+1F600]"; and of the lack
  /// of the face that the charts are spaced for.
  std::vector<std::string> warnings() const;

 private:
  class Shaper;
  std::unique_ptr<Shaper> shaper_;
};

}  // namespace roadlint::core::pdf
