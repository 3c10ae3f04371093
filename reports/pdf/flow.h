#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "reports/pdf/page.h"

// Headings, paragraphs, tables and drawings, broken into pages. It knows nothing of roads.
namespace roadlint::core::pdf {

enum class Paper {
  cover,  ///< A4 upright, without the running header
  text,   ///< A4 upright
  sheet,  ///< A3 on its side
};

inline constexpr Style body_type{9};
inline constexpr Style cell_type{7.8};
inline constexpr Style strong_type{7.8, Face::bold};
inline constexpr Style note_type{7, Face::regular, grey};

struct Cell {
  Cell() = default;
  Cell(std::string text, Style style = cell_type) : prose{{std::move(text), style}} {}
  Cell(Prose words, std::size_t columns = 1) : prose(std::move(words)), span(columns) {}

  Prose prose;
  std::size_t span = 1;
  std::optional<std::uint32_t> badge;  ///< a colour behind its text
  std::size_t most_lines = SIZE_MAX;
};

struct Row {
  std::vector<Cell> cells;
  /// It heads the rows below, and is repeated where they go on to another page.
  bool band = false;
  double least_height = 0;
};

struct Column {
  std::string header;
  Align align = Align::left;
  /// Its share of the width that the others leave. One with none is as wide as its content.
  double share = 0;
};

struct Table {
  std::vector<Column> columns;  ///< there is no header row if none has a header
  std::vector<Row> rows;
  bool boxed = false;  ///< ruled between its columns too, and kept on one page
};

/// What stands on every page.
struct Running {
  std::string header;
  std::string footer;
};

/// A document. Only one exists at a time, as Cairo shares its fonts between threads.
class Flow {
 public:
  Flow();

  /// What follows starts a page.
  void new_page(Paper paper);

  double width() const;
  /// What is left of the page since new_page(); negative if that has overflowed.
  double room() const;

  /// Level 0 is a chapter. It is numbered, bookmarked, and kept with what follows.
  void heading(std::size_t level, const std::string& title);
  /// A heading without a number, outside the contents. `aside` stands at its right.
  void caption(const std::string& title, const std::string& aside = "",
               std::optional<std::size_t> bookmark_level = std::nullopt);
  void paragraph(const Prose& prose, std::size_t most_lines = SIZE_MAX);
  /// A paragraph that stays with what follows.
  void lead(const Prose& prose);
  /// Small print that stays with what it follows.
  void footnote(const std::string& text);
  void bullets(const std::vector<std::string>& items, Style style = body_type,
               std::size_t most_lines = SIZE_MAX);
  void table(const Table& table);
  /// At `scale` points to its unit.
  void drawing(const Drawing& drawing, double scale);
  void space(double height);
  /// The headings with their pages. Those below chapters are listed if there are few.
  void contents();

  /// To try a layout, and take back all that was added since. Headings cannot be taken back.
  std::size_t mark() const { return blocks_.size(); }
  void rewind(std::size_t mark) { blocks_.resize(mark); }

  std::string finish(const Running& running, const Metadata& metadata);
  std::vector<std::string> warnings() const { return type_.warnings(); }

 private:
  /// A strip of the page that is never broken.
  struct Block {
    Marks marks;
    double height = 0;
    double gap = 0;  ///< above it, unless it is the first on its page
    bool keep_with_next = false;
    std::optional<Paper> starts;
    std::vector<std::shared_ptr<const Block>> repeated;  ///< above it if it is the first
    std::optional<Bookmark> bookmark;
    std::string number;  ///< of a numbered heading
  };
  struct Placed {
    std::vector<Page> pages;
    std::vector<Paper> papers;
    std::vector<std::string> chapters;  ///< by page
    std::vector<Bookmark> bookmarks;
  };
  class TableSetter;

  Block& add(Block block);
  void add_lines(std::vector<Line> lines, double indent, double gap);
  Placed paginate() const;
  std::vector<Block> contents_blocks(const std::vector<Bookmark>& placed);
  Marks running_marks(const Running& running, const Placed& placed, std::size_t page);

  std::unique_lock<std::mutex> turn_;
  Typesetter type_;
  std::vector<Block> blocks_;
  Paper paper_ = Paper::text;
  bool page_wanted_ = true;
  std::vector<std::size_t> numbers_;  ///< of the last heading
  std::optional<std::size_t> contents_at_;
};

}  // namespace roadlint::core::pdf
