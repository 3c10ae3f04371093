#include "reports/dossier.h"

#include <fmt/core.h>

#include <array>
#include <chrono>

#include "geometry/language.h"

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

std::string timestamp_text(std::int64_t epoch) {
  using namespace std::chrono;
  const sys_seconds moment{seconds(epoch)};
  const year_month_day day{floor<days>(moment)};
  const hh_mm_ss time{moment - floor<days>(moment)};
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                     time.hours().count(), time.minutes().count(), time.seconds().count());
}

std::string date_text(const Dossier& dossier) {
  return dossier.title.date.empty() && dossier.epoch ? timestamp_text(*dossier.epoch).substr(0, 10)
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
