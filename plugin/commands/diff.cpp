#include "checks/diff/diff.h"

#include "host.h"
#include "output/dossier.h"
#include "reports/diff/writers.h"
#include "reports/wording.h"

namespace roadlint {
namespace {

struct Compared {
  std::shared_ptr<const Assessed> a;
  std::shared_ptr<const Assessed> b;
  core::diff::Diff diff = core::diff::compare_designs(a->assessment, a->request.settings,
                                                      b->assessment, b->request.settings);

  core::Dossier dossier() const { return dossier_of(*a, b->request.ledger); }
};

}  // namespace

Result Roads::diff(const Roads& b, const Options& options) const {
  return guarded([&] {
    // The recorded crashes happened on A, and say nothing of the curves of B.
    const auto done = std::make_shared<const Compared>(Compared{
        assess(*state_, options, {.roadside = true}),
        assess(*b.state_, options_for_b(options), {.roadside = true, .crash_record = false})});
    const core::Request& request = done->a->request;
    const bool all = request.with_passes;
    ResultState result{
        [done, all](core::TerminalStyle style) { return write_text(done->diff, all, style); },
        {{"json", [done] { return write_json(done->diff); }},
         {"html", [done, all] { return write_html(done->diff, all, done->dossier()); }},
         {"pdf", [done, all] { return write_pdf(done->diff, all, done->dossier()); }}},
        request.inputs,
        done->diff.warnings,
        core::tally_of(done->b->assessment).fail > 0};
    const std::vector<std::filesystem::path>& more = done->b->request.inputs;
    result.inputs.insert(result.inputs.end(), more.begin(), more.end());
    return make_result(std::move(result), request.language);
  });
}

}  // namespace roadlint
