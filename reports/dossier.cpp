#include "reports/dossier.h"

#include <array>

#include "geometry/language.h"
#include "reports/timestamp.h"

namespace roadlint::core {

std::span<const TitleField> title_fields() {
  static constexpr std::array fields{
      TitleField{"title", translatable("Document title"), &TitleBlock::title},
      TitleField{"project", translatable("Project"), &TitleBlock::project},
      TitleField{"client", translatable("Client"), &TitleBlock::client},
      TitleField{"organisation", translatable("Organisation"), &TitleBlock::organisation},
      TitleField{"document", translatable("Document no."), &TitleBlock::document},
      TitleField{"revision", translatable("Revision"), &TitleBlock::revision},
      TitleField{"date", translatable("Date"), &TitleBlock::date},
      TitleField{"place", translatable("Place of issue"), &TitleBlock::place},
      TitleField{"author", translatable("Prepared by"), &TitleBlock::author},
      TitleField{"checker", translatable("Checked by"), &TitleBlock::checker},
      TitleField{"approver", translatable("Approved by"), &TitleBlock::approver}};
  return fields;
}

std::string date_text(const Dossier& dossier) {
  return dossier.title.date.empty() && dossier.epoch ? iso_time(*dossier.epoch).substr(0, 10)
                                                     : dossier.title.date;
}

std::string without_folders(std::string text, const Dossier& dossier) {
  for (const InputRecord& input : dossier.inputs) {
    if (input.given.size() <= input.path.size()) {
      continue;
    }
    for (std::size_t at = text.find(input.given); at != std::string::npos;
         at = text.find(input.given, at + input.path.size())) {
      text.replace(at, input.given.size(), input.path);
    }
  }
  return text;
}

}  // namespace roadlint::core
