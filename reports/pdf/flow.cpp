#include "reports/pdf/flow.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/pdf/paper.h"

namespace roadlint::core::pdf {
namespace {

std::mutex one_document;

}  // namespace

Flow::Flow() : turn_(one_document) {}

void Flow::new_page(Paper paper) {
  paper_ = paper;
  page_wanted_ = true;
}

double Flow::width() const {
  return body_of(paper_).right - body_of(paper_).left;
}

double Flow::room() const {
  double left = body_of(paper_).bottom - body_of(paper_).top;
  for (auto block = blocks_.rbegin(); !page_wanted_ && block != blocks_.rend(); ++block) {
    left -= block->height + (block->starts ? 0 : block->gap);
    if (block->starts) {
      break;
    }
  }
  return left;
}

Flow::Block& Flow::add(Block block) {
  if (std::exchange(page_wanted_, false)) {
    block.starts = paper_;
  }
  return blocks_.emplace_back(std::move(block));
}

void Flow::heading(std::size_t level, const std::string& title) {
  numbers_.resize(level + 1);
  ++numbers_.back();
  const Style style{level == 0 ? 14 : 11.0, Face::bold, navy};
  Block block{.gap = level == 0 ? 22 : 14.0,
              .keep_with_next = true,
              .bookmark = Bookmark{title, level},
              .number = fmt::format("{}", fmt::join(numbers_, "."))};
  Line number = type_.line({block.number, style});
  const double indent = number.width + 9;
  block.marks.write(std::move(number), {});
  for (Line& line : type_.wrap({{plain_line(title), style}}, width() - indent, 2)) {
    const double top = std::exchange(block.height, block.height + line.height());
    block.marks.write(std::move(line), {indent, top});
  }
  add(std::move(block));
}

void Flow::caption(const std::string& title, const std::string& aside,
                   std::optional<std::size_t> bookmark_level) {
  Block block{.height = 12, .gap = 10, .keep_with_next = true};
  Line right = type_.line({aside, body_type}, 0.6 * width());
  block.marks.write(type_.line({title, {9.5, Face::bold}}, width() - right.width - 10), {});
  block.marks.write(std::move(right), {width(), 0.5}, Align::right);
  if (bookmark_level) {
    block.bookmark = Bookmark{title, *bookmark_level};
  }
  add(std::move(block));
}

void Flow::add_lines(std::vector<Line> lines, double indent, double gap) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // No page starts or ends with one line of a paragraph.
    Block block{.height = lines[i].height(),
                .gap = i == 0 ? gap : 0,
                .keep_with_next = i + 1 < lines.size() && (i == 0 || i + 2 == lines.size())};
    block.marks.write(std::move(lines[i]), {indent, 0});
    add(std::move(block));
  }
}

void Flow::paragraph(const Prose& prose, std::size_t most_lines) {
  add_lines(type_.wrap(prose, width(), most_lines), 0, 5);
}

void Flow::lead(const Prose& prose) {
  const std::size_t first = blocks_.size();
  paragraph(prose);
  for (std::size_t i = first; i < blocks_.size(); ++i) {
    blocks_[i].keep_with_next = true;
  }
}

void Flow::footnote(const std::string& text) {
  if (!text.empty() && !blocks_.empty()) {
    blocks_.back().keep_with_next = true;
    add_lines(type_.wrap({{text, note_type}}, width()), 0, 4);
  }
}

void Flow::bullets(const std::vector<std::string>& items, Style style, std::size_t most_lines) {
  constexpr double indent = 11;
  for (const std::string& item : items) {
    const std::size_t first = blocks_.size();
    add_lines(type_.wrap({{item, style}}, width() - indent, most_lines), indent, 2.5);
    if (blocks_.size() > first) {
      std::vector<Marks::Text>& texts = blocks_[first].marks.texts;
      texts.insert(texts.begin(), {type_.line({"•", style}), {2, texts[0].baseline.y}});
    }
  }
}

void Flow::drawing(const Drawing& drawing, double scale) {
  Block block{.height = scale * drawing.height, .gap = 4};
  for (const Shape& shape : drawing.shapes) {
    const Pen pen = pen_of(shape.ink);
    Marks::Path& path = block.marks.paths.emplace_back(Marks::Path{
        {pen.name, pen.rgb, scale * pen.width, scale * pen.dash, scale * pen.gap}, shape.lines});
    for (Polyline& line : path.lines) {
      std::ranges::transform(line, line.begin(), [&](Xy point) { return scale * point; });
    }
  }
  for (const Label& label : drawing.labels) {
    constexpr double half_capital = 0.36;
    Line line = type_.line(
        {label.text,
         {scale * label_size, label.bold ? Face::bold : Face::regular, pen_of(label.ink).rgb}});
    const Xy top = scale * label.at + Xy{0, half_capital * line.size - line.baseline()};
    block.marks.write(std::move(line), top, label.align);
  }
  add(std::move(block));
}

void Flow::space(double height) {
  add({.height = height});
}

void Flow::contents() {
  contents_at_ = blocks_.size();
}

}  // namespace roadlint::core::pdf
