#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checks/assessment.h"

// What every HTML report is built from.
namespace roadlint::core {

std::string list_html(const std::vector<std::string>& items);
/// A box with a title and a list, of which a long one is folded; nothing for an empty list.
std::string notice_html(std::string_view title, const std::vector<std::string>& items);
/// The whole document about a file, in the current language. All four texts are markup, and `head`
/// ends the head. The browser is told to fetch nothing, and to run only the scripts given here.
std::string page_html(const Assessment& assessment, std::string_view subject,
                      std::string_view heading, std::string_view body, std::string_view head = {});

}  // namespace roadlint::core
