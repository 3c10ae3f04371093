#include "checks/avoidance/coefficients.h"
#include "checks/avoidance/sweep.h"
#include "options/option_table.h"

namespace roadlint::core {
namespace {

void choose_for_sweep(Request& request, Chosen<double> AvoidanceSetup::*member,
                      Chosen<double> value) {
  AvoidanceSetup setup =
      request.settings.avoidance ? *request.settings.avoidance : AvoidanceSetup{};
  setup.*member = value;
  request.settings.avoidance = std::make_shared<const AvoidanceSetup>(setup);
}

}  // namespace

std::vector<OptionSpec> avoidance_options() {
  using avoidance::defaults;
  using Value = const OptionValue&;
  return {
      {"avoid-friction", "NUMBER", "check", "For obstacle avoidance: the friction (default: 0.5)",
       [](Value v, Request& r) {
         const auto& range = defaults("vehicle").at("friction");
         choose_for_sweep(r, &AvoidanceSetup::friction, v.as(v.number(range.low, range.high)));
       }},
      {"avoid-reaction", "SECONDS", "check",
       "For obstacle avoidance: the reaction time (default: 1.5 s)",
       [](Value v, Request& r) {
         const auto& range = defaults("brake").at("reaction_s");
         choose_for_sweep(r, &AvoidanceSetup::reaction_s,
                          v.as(v.number(range.low, range.high, "s")));
       }},
      {"avoid-width", "LENGTH", "check",
       "For obstacle avoidance: the obstacle's width (default: 1.8 m)",
       [](Value v, Request& r) {
         const auto& range = defaults("sweep").at("obstacle_width_m");
         choose_for_sweep(r, &AvoidanceSetup::obstacle_width_m,
                          v.as(v.length_m(range.low, range.high)));
       }},
  };
}

}  // namespace roadlint::core
