#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/chart/labels.h"
#include "reports/pdf/type.h"

// Finished pages, and their bytes. Places are in points, with y down.
namespace roadlint::core::pdf {

/// What is drawn together: its paths from back to front, then its text.
struct Marks {
  struct Path {
    Pen pen;
    std::vector<Polyline> lines;
  };
  struct Text {
    Line line;
    Xy baseline;
  };
  struct Link {
    Box box;
    std::size_t bookmark = 0;
  };

  std::vector<Path> paths;
  std::vector<Text> texts;
  std::vector<Link> links;

  void fill(const Box& box, std::uint32_t rgb);
  void rule(Xy from, Xy to, double width, std::uint32_t rgb);
  /// `top` is that of the line, at its left end, middle or right end.
  void write(Line line, Xy top, Align align = Align::left);
};

struct Page {
  struct Part {
    const Marks* marks = nullptr;
    Xy origin;
  };

  Xy size;
  std::vector<Part> parts;
};

struct Bookmark {
  std::string title;
  std::size_t level = 0;  ///< at most one more than that of the bookmark before
  std::size_t page = 0;
  double y = 0;
};

struct Metadata {
  std::string title;
  std::string subject;
  std::string author;
  std::string creator;
  std::string created;  ///< in ISO 8601; the file has no date if this is empty
};

/// The same arguments give the same bytes.
std::string bytes_of(const std::vector<Page>& pages, const std::vector<Bookmark>& bookmarks,
                     const Metadata& metadata);

}  // namespace roadlint::core::pdf
