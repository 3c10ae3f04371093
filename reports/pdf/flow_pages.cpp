// Breaking a flow into pages.
#include <algorithm>

#include "geometry/language.h"
#include "reports/pdf/flow.h"
#include "reports/pdf/paper.h"

namespace roadlint::core::pdf {

Flow::Placed Flow::paginate() const {
  Placed placed;
  Paper paper = Paper::text;
  std::string chapter;
  double y = 0;
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    const Block& block = blocks_[i];
    paper = block.starts.value_or(paper);
    const Box body = body_of(paper);
    // Blocks that are kept together move as one, if a page can hold them.
    double together = block.gap + block.height;
    const bool first_of_chain = i == 0 || !blocks_[i - 1].keep_with_next;
    for (std::size_t j = i + 1; first_of_chain && j < blocks_.size() &&
                                blocks_[j - 1].keep_with_next && !blocks_[j].starts;
         ++j) {
      together += blocks_[j].gap + blocks_[j].height;
    }
    const double needed = together > body.bottom - body.top ? 90 : together;
    if (block.bookmark && block.bookmark->level == 0) {
      chapter = block.bookmark->title;
    }
    if (block.starts || y + std::max(needed, block.gap + block.height) > body.bottom + 1e-6) {
      paper = block.starts || paper != Paper::cover ? paper : Paper::text;
      placed.pages.push_back({size_of(paper), {}});
      placed.papers.push_back(paper);
      placed.chapters.push_back(chapter);
      y = body.top;
      for (const std::shared_ptr<const Block>& above : block.repeated) {
        placed.pages.back().parts.push_back({&above->marks, {body.left, y}});
        y += above->height;
      }
    } else {
      y += block.gap;
    }
    placed.pages.back().parts.push_back({&block.marks, {body.left, y}});
    if (block.bookmark) {
      placed.bookmarks.push_back(
          {(block.number.empty() ? "" : block.number + " ") + block.bookmark->title,
           block.bookmark->level, placed.pages.size() - 1, y - 8});
    }
    y += block.height;
  }
  return placed;
}

std::vector<Flow::Block> Flow::contents_blocks(const std::vector<Bookmark>& placed) {
  constexpr std::ptrdiff_t most_entries = 20;
  const bool all_levels = std::ranges::count_if(blocks_, [](const Block& block) {
                            return !block.number.empty();
                          }) <= most_entries;
  const double right = body_of(Paper::text).right - body_of(Paper::text).left;
  std::vector<Block> entries;
  std::size_t index = 0;
  for (const Block& heading : blocks_) {
    if (!heading.bookmark) {
      continue;
    }
    const bool chapter = heading.bookmark->level == 0;
    if (!heading.number.empty() && (chapter || all_levels)) {
      const Style style{9, Face::regular, chapter ? black : grey};
      const double left = chapter ? 0 : 20;
      Block& entry = entries.emplace_back(Block{.height = 12, .gap = chapter ? 3 : 0.0});
      Line title = type_.line({heading.bookmark->title, style}, right - left - 70);
      entry.marks.paths.push_back(
          {{"", grey, 0.5, 0.5, 2.5}, {{{right - 20, 8.6}, {left + 25 + title.width, 8.6}}}});
      entry.marks.write(type_.line({heading.number, style}), {left, 0});
      entry.marks.write(std::move(title), {left + 20, 0});
      entry.marks.write(type_.line({std::to_string(placed[index].page + 1), style}), {right, 0},
                        Align::right);
      entry.marks.links.push_back({{0, 0, right, entry.height}, index});
    }
    ++index;
  }
  return entries;
}

Marks Flow::running_marks(const Running& running, const Placed& placed, std::size_t page) {
  constexpr std::uint32_t hairline = 0x8b95a1;
  constexpr Style style{7.5, Face::regular, grey};
  const Box body = body_of(placed.papers[page]);
  Marks marks;
  const auto row = [&](const std::string& left, const std::string& right, double top) {
    Line last = type_.line({right, style}, 0.4 * (body.right - body.left));
    marks.write(type_.line({left, style}, body.right - body.left - last.width - 20),
                {body.left, top});
    marks.write(std::move(last), {body.right, top}, Align::right);
  };
  if (placed.papers[page] != Paper::cover) {
    row(running.header, placed.chapters[page], body.top - 26);
    marks.rule({body.left, body.top - 14}, {body.right, body.top - 14}, 0.4, hairline);
  }
  marks.rule({body.left, body.bottom + 11}, {body.right, body.bottom + 11}, 0.4, hairline);
  row(running.footer, tr("Page {} of {}", page + 1, placed.pages.size()), body.bottom + 14);
  return marks;
}

std::string Flow::finish(const Running& running, const Metadata& metadata) {
  if (contents_at_) {
    // The entries take the same room whatever their page numbers, so a second pass settles them.
    const auto at = static_cast<std::ptrdiff_t>(*contents_at_);
    const std::vector<Block> draft = contents_blocks(paginate().bookmarks);
    blocks_.insert(blocks_.begin() + at, draft.begin(), draft.end());
    std::ranges::move(contents_blocks(paginate().bookmarks), blocks_.begin() + at);
    contents_at_.reset();
  }
  Placed placed = paginate();
  std::vector<Marks> margins(placed.pages.size());
  for (std::size_t i = 0; i < margins.size(); ++i) {
    margins[i] = running_marks(running, placed, i);
    placed.pages[i].parts.push_back({&margins[i], {}});
  }
  return bytes_of(placed.pages, placed.bookmarks, metadata);
}

}  // namespace roadlint::core::pdf
