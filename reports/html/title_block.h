#pragma once

#include <string>
#include <vector>

#include "reports/dossier.h"

// What an HTML report says about itself. Each part is empty if there is nothing to say.
namespace roadlint::core {

std::string title_block_html(const Dossier& dossier);
/// With its heading: each input, its size and its SHA-256.
std::string inputs_html(const Dossier& dossier);
/// A notice of warnings or errors as they were raised: translated, and without their folders.
std::string messages_html(std::string_view title, const std::vector<std::string>& messages,
                          const Dossier& dossier);

}  // namespace roadlint::core
