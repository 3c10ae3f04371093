#include "reports/pdf/audit.h"

#include <fmt/format.h>

#include <filesystem>

#include "geometry/diagnostics.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"
#include "reports/timestamp.h"

namespace roadlint::core {
namespace pdf {
namespace {

std::string dotted(std::vector<std::string> parts) {
  std::erase(parts, "");
  return fmt::format("{}", fmt::join(parts, "  ·  "));
}

void add_tables_of_road(Flow& flow, const Audit& audit, const RoadAssessment& road,
                        const Skips& skips, std::size_t level) {
  add_verification(flow, audit, road, skips, level);
  add_curves(flow, road, level);
  add_crashes(flow, audit, road, level);
}

void add_roads(Flow& flow, const Audit& audit, const Skips& skips) {
  const std::vector<RoadAssessment>& roads = audit.assessment.roads;
  if (roads.size() == 1) {
    add_sheets(flow, roads[0], 0);
    flow.new_page(Paper::text);
    add_tables_of_road(flow, audit, roads[0], skips, 0);
    return;
  }
  for (const RoadAssessment& road : roads) {
    flow.new_page(Paper::text);
    flow.heading(0, tr("Alignment {}", road_name(road)));
    add_road_summary(flow, audit, road);
    add_tables_of_road(flow, audit, road, skips, 1);
    add_sheets(flow, road, 1);
  }
  flow.new_page(Paper::text);
}

}  // namespace

std::string title_of(const Audit& audit) {
  const std::string& own = audit.dossier.title.title;
  return own.empty() ? tr("Road design audit") : own;
}

std::string subject_of(const Audit& audit) {
  const Assessment& assessment = audit.assessment;
  return assessment.roads.size() == 1 && !assessment.roads[0].road->name.empty()
             ? road_name(assessment.roads[0])
             : std::filesystem::path(assessment.file->path).filename().string();
}

}  // namespace pdf

std::string write_pdf(const Audit& audit, std::vector<std::string>& warnings) {
  using namespace pdf;
  const Assessment& assessment = audit.assessment;
  const Skips skips(assessment);
  Flow flow;
  add_cover(flow, audit);
  flow.new_page(Paper::text);
  flow.heading(0, tr("Summary"));
  if (assessment.roads.size() == 1) {
    add_road_summary(flow, audit, assessment.roads[0]);
  } else {
    add_file_summary(flow, audit);
  }
  flow.new_page(Paper::text);
  add_inputs_and_assumptions(flow, audit);
  add_roads(flow, audit, skips);
  if (audit.drives != nullptr) {
    add_field_results(flow, audit);
  }
  add_waivers(flow, audit);
  add_not_checked(flow, audit, skips);
  add_rules(flow, audit);
  for (const std::string& warning : flow.warnings()) {
    flow.footnote(capitalised(tr_message(warning)) + ".");
  }
  add_signatures(flow, audit);

  const TitleBlock& block = audit.dossier.title;
  const std::string program = "roadlint " + assessment.program_version;
  std::string bytes = flow.finish(
      {dotted({title_of(audit), subject_of(audit)}),
       dotted({block.document, block.revision.empty() ? "" : tr("Rev. {}", block.revision),
               date_text(audit.dossier), program})},
      {.title = title_of(audit) + ": " + subject_of(audit),
       .subject = block.project,
       .author = block.author.empty() ? block.organisation : block.author,
       .creator = program,
       .created = audit.dossier.epoch ? iso_time(*audit.dossier.epoch) + "Z" : ""});
  std::ranges::move(flow.warnings(), std::back_inserter(warnings));
  return bytes;
}

}  // namespace roadlint::core
