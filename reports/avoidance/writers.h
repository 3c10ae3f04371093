#pragma once

#include <string>

#include "checks/avoidance/study.h"
#include "reports/terminal/page.h"

namespace roadlint::core::avoidance {

std::string write_text(const Study& study, TerminalStyle style);
std::string write_json(const Study& study);
/// The histories, one under another.
std::string write_csv(const Study& study);
std::string write_html(const Study& study);

}  // namespace roadlint::core::avoidance
