// The tables of a flow.
#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "geometry/language.h"
#include "reports/pdf/flow.h"

namespace roadlint::core::pdf {
namespace {

constexpr double side_padding = 3.5;
constexpr double top_padding = 2.4;
constexpr std::uint32_t row_rule = 0xc5cbd3;
/// A row of more lines may be broken between pages, after each so many.
constexpr std::size_t lines_together = 12;

/// The width to which the widest must be cut for all of them to fit in `room`.
double width_cap(std::vector<double> widths, double room) {
  std::ranges::sort(widths);
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const double each = room / static_cast<double>(widths.size() - i);
    if (widths[i] > each) {
      return each;
    }
    room -= widths[i];
  }
  return widths.empty() ? 0 : widths.back();
}

}  // namespace

class Flow::TableSetter {
 public:
  TableSetter(Flow& flow, const Table& table) : flow_(flow), table_(table) {
    for (const Column& column : table.columns) {
      header_.cells.emplace_back(column.header, Style{7.3, Face::bold, navy});
    }
    place_columns();
  }

  void set() {
    const std::size_t first = flow_.blocks_.size();
    std::vector<std::shared_ptr<const Block>> repeated;
    if (std::ranges::any_of(table_.columns, [](const Column& c) { return !c.header.empty(); })) {
      Block header = std::move(blocks_of(header_, false).front());
      header.height += 0.4;
      header.marks.rule({0, header.height - 0.4}, {edges_.back(), header.height - 0.4}, 0.8, navy);
      header.keep_with_next = true;
      repeated.push_back(std::make_shared<const Block>(header));
      flow_.add(std::move(header));
    }
    const std::size_t headers = repeated.size();
    for (const Row& row : table_.rows) {
      repeated.resize(row.band ? headers : repeated.size());
      for (Block& block : blocks_of(row, true)) {
        block.keep_with_next = row.band || table_.boxed;
        block.repeated = repeated;
        flow_.add(std::move(block));
      }
      if (row.band) {
        Row again = row;
        again.cells[0].prose.push_back({"  " + tr("(continued)"), note_type});
        repeated.push_back(std::make_shared<const Block>(blocks_of(again, true).front()));
      }
    }
    flow_.blocks_[first].gap = 6;
    flow_.blocks_.back().keep_with_next = false;
    if (headers == 0) {
      flow_.blocks_[first].marks.rule({}, {edges_.back(), 0}, rule_width(), rule_colour());
    }
  }

 private:
  double rule_width() const { return table_.boxed ? 0.6 : 0.35; }
  std::uint32_t rule_colour() const { return table_.boxed ? grey : row_rule; }

  /// Keeps words clear of the figures in the column before.
  double indent_of(std::size_t column) const {
    const bool after_figures = column > 0 && table_.columns[column - 1].align == Align::right;
    return after_figures && table_.columns[column].align == Align::left ? 6 : 0;
  }

  /// Of the columns that have no share; zero for the others.
  std::vector<double> natural_widths() const {
    std::vector<double> widths(table_.columns.size());
    const auto measure = [&](const Row& row) {
      std::size_t column = 0;
      for (const Cell& cell : row.cells) {
        if (cell.span == 1 && table_.columns.at(column).share == 0) {
          for (const Line& line : flow_.type_.wrap(cell.prose, 1e9)) {
            widths[column] =
                std::max(widths[column], line.width + 2 * side_padding + indent_of(column));
          }
        }
        column += cell.span;
      }
    };
    measure(header_);
    std::ranges::for_each(table_.rows, measure);
    return widths;
  }

  void place_columns() {
    constexpr double least_per_share = 60;
    std::vector<double> widths = natural_widths();
    double shares = 0;
    for (const Column& column : table_.columns) {
      shares += column.share;
    }
    const double room = flow_.width();
    const double cap = width_cap(widths, room - std::min(least_per_share * shares, 0.6 * room));
    std::ranges::transform(widths, widths.begin(), [&](double w) { return std::min(w, cap); });
    const double spare = room - std::reduce(widths.begin(), widths.end());
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const double part =
          shares > 0 ? table_.columns[i].share / shares : 1 / static_cast<double>(widths.size());
      edges_.push_back(edges_.back() + widths[i] + part * spare);
    }
  }

  /// Returns the height that the lines take.
  static double write_cell(const Cell& cell, std::span<Line> lines, Box box, Align align,
                           Marks& marks) {
    align = cell.badge ? Align::centre : align;
    const double x = align == Align::left    ? box.left + side_padding
                     : align == Align::right ? box.right - side_padding
                                             : (box.left + box.right) / 2;
    double y = top_padding;
    for (Line& line : lines) {
      const double top = std::exchange(y, y + line.height());
      marks.write(std::move(line), {x, top}, align);
    }
    if (cell.badge && !lines.empty()) {
      marks.fill({box.left + 1, top_padding - 0.8, box.right - 1, y + 0.8}, *cell.badge);
    }
    return y + top_padding;
  }

  std::vector<Block> blocks_of(const Row& row, bool ruled) const {
    std::vector<Block> blocks(1);
    std::vector<double> uprights{0};
    std::size_t column = 0;
    for (const Cell& cell : row.cells) {
      const Box box{edges_.at(column) + indent_of(column), 0, edges_.at(column + cell.span), 0};
      std::vector<Line> lines =
          flow_.type_.wrap(cell.prose, box.right - box.left - 2 * side_padding, cell.most_lines);
      const Align align = cell.span > 1 ? Align::left : table_.columns[column].align;
      for (std::size_t from = 0, part = 0; from < lines.size(); from += lines_together, ++part) {
        blocks.resize(std::max(blocks.size(), part + 1));
        const auto some =
            std::span(lines).subspan(from, std::min(lines_together, lines.size() - from));
        blocks[part].height =
            std::max(blocks[part].height, write_cell(cell, some, box, align, blocks[part].marks));
      }
      column += cell.span;
      uprights.push_back(box.right);
    }
    blocks.back().height = std::max(blocks.back().height, row.least_height);
    for (Block& block : blocks) {
      block.height -= &block == &blocks.back() ? 0 : 2 * top_padding;
      if (row.band) {
        block.marks.fill({0, 0, edges_.back(), block.height}, pale);
        std::ranges::rotate(block.marks.paths, block.marks.paths.end() - 1);
      }
      for (std::size_t i = 0; table_.boxed && i < uprights.size(); ++i) {
        block.marks.rule({uprights[i], 0}, {uprights[i], block.height}, rule_width(), grey);
      }
    }
    if (const double bottom = blocks.back().height; ruled) {
      blocks.back().marks.rule({0, bottom}, {edges_.back(), bottom}, rule_width(), rule_colour());
    }
    return blocks;
  }

  Flow& flow_;
  const Table& table_;
  Row header_;
  std::vector<double> edges_{0};
};

void Flow::table(const Table& table) {
  if (!table.rows.empty()) {
    TableSetter(*this, table).set();
  }
}

}  // namespace roadlint::core::pdf
