#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checks/diff/diff.h"
#include "reports/dossier.h"

// A comparison of two designs, worded once for the terminal, HTML and PDF.
namespace roadlint::core::diff {

struct Entry {
  Entry(std::string words = {}, std::string_view key = {}, std::string more = {})
      : text(std::move(words)), verdict(key), detail(std::move(more)) {}

  std::string text;
  std::string_view verdict;  ///< as verdict_key(), if the text is a verdict
  std::string detail;        ///< small print, which the terminal leaves out
};

struct Part {
  std::string title;
  std::string alignment = {};  ///< 'l' or 'r' for each column
  std::vector<std::string> header = {};
  std::vector<std::vector<Entry>> rows = {};  ///< one that starts blank goes with the one above
  std::vector<std::string> notes = {};
};

inline constexpr const char* absent = "–";

inline bool is_failure(const Finding* finding) {
  return finding != nullptr && (finding->verdict == Verdict::fail || finding->deviation);
}

/// The name of a design's file in a report that is handed on.
std::string file_label(const Assessment& design, const Dossier& dossier);

/// The two designs in figures, the shift and what became of the findings.
Part summary_part(const RoadDiff& diff);
/// Findings, elements, curves and assumptions. Unless `all`, these leave out the advice that
/// persists, and the curves and ordinary assumptions that are the same in both.
std::vector<Part> detail_parts(const RoadDiff& diff, bool all);
/// It has no rows if every alignment found a counterpart.
Part unpaired_part(const Diff& diff);

}  // namespace roadlint::core::diff
