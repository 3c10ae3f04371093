#include "checks/sight/required.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "checks/formula.h"
#include "checks/lookup_table.h"
#include "checks/tolerance.h"
#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

double within_table(const LookupTable& table, double argument) {
  return argument > table.first_argument() - 1e-6 && argument < table.last_argument() + 1e-6
             ? table.at(argument)
             : unknown;
}

/// D.M. 2001, 5.1.2: the distance of reaction, and the integral of braking with air drag.
class BrakingIntegral {
 public:
  BrakingIntegral(const DataNode& table, const LookupTable& friction)
      : reaction_s_(table["reaction_s"].positive()),
        reaction_less_s_per_kmh_(table["reaction_less_s_per_kmh"].number()),
        drag_(table["drag_ms2_per_kmh2"].number()) {
    rows_.push_back({0, friction.at(0)});
    for (const double kmh : friction.arguments()) {
      rows_.push_back({kmh, friction.at(kmh)});
    }
    rows_.push_back({std::numeric_limits<double>::max(), rows_.back().friction});
  }

  // Two Gauss points between rows of the friction table: within 1 cm for grades up to 12%.
  double operator()(Speed speed, double grade) const {
    constexpr double gauss_point = 0.5773502691896258;
    double integral = 0;
    for (std::size_t i = 1; i < rows_.size() && rows_[i - 1].kmh < speed.kmh(); ++i) {
      const Row& from = rows_[i - 1];
      const double half = (std::min(rows_[i].kmh, speed.kmh()) - from.kmh) / 2;
      const double slope = (rows_[i].friction - from.friction) / (rows_[i].kmh - from.kmh);
      if (std::min(from.friction, from.friction + 2 * half * slope) + grade <= 0) {
        return unknown;
      }
      for (const double above : {half * (1 - gauss_point), half * (1 + gauss_point)}) {
        const double kmh = from.kmh + above;
        integral += half * kmh /
                    (gravity_ms2 * (from.friction + slope * above + grade) + drag_ * kmh * kmh);
      }
    }
    return speed.ms() * reaction_time_s(speed) + integral / (3.6 * 3.6);
  }

  /// D2 is the decree's name for the integral.
  Text formula(Speed speed, double grade) const {
    const double whole_m = (*this)(speed, grade);
    const double time_s = reaction_time_s(speed);
    return {"i = {}: {}",
            {percent(grade),
             worked(
                 "Da ≥ V τ / 3.6 + D2(V, i) = {} × {} / 3.6 + {}", least_length(whole_m),
                 [](double v, double t, double braking) { return v * t / 3.6 + braking; },
                 speed.kmh(), time_s, whole_m - speed.ms() * time_s)}};
  }

 private:
  double reaction_time_s(Speed speed) const {
    return reaction_s_ - reaction_less_s_per_kmh_ * speed.kmh();
  }

  struct Row {
    double kmh;
    double friction;
  };

  double reaction_s_;
  double reaction_less_s_per_kmh_;
  double drag_;
  std::vector<Row> rows_;
};

/// The Green Book's design value for level roads, or its formula for descents where that is longer.
/// It runs in the units of its set of values.
class GreenBookStopping {
 public:
  GreenBookStopping(const DataNode& table, const DataNode& set)
      : braking_(set["braking_factor"].positive()),
        deceleration_(set["deceleration"].positive()),
        per_speed_(set["reaction_factor"].positive() * table["reaction_s"].positive()),
        per_square_(braking_ / deceleration_),
        friction_(deceleration_ / set["gravity"].positive()),
        grade_divisor_(set["grade_divisor"].positive()),
        step_(table["round_up_to"].positive()),
        descent_from_(table["descent_from_percent"].number() / 100) {}

  double operator()(double speed, double grade) const {
    const double reaction = per_speed_ * speed;
    const double level = step_ * std::ceil((reaction + per_square_ * speed * speed) / step_ - 1e-9);
    if (-grade < descent_from_ - slope_tolerance) {
      return level;
    }
    return friction_ + grade <= 0
               ? unknown
               : std::max(level, reaction + speed * speed / (grade_divisor_ * (friction_ + grade)));
  }

  Text formula(double speed, double grade, UnitSystem units) const {
    const auto answer = [&](double length) {
      return least_length(length / shown_value(1, Measure::length, units), units);
    };
    const double needed = (*this)(speed, grade);
    if (needed > (*this)(speed, 0)) {
      return worked(
          "S ≥ {0} V + V² / ({2} (a / g + G)) = {0} × {1} + {1}² / ({2} × ({3} + {4}))",
          answer(needed),
          [](double k, double v, double divisor, double f, double g) {
            return k * v + v * v / (divisor * (f + g));
          },
          per_speed_, speed, grade_divisor_, friction_, grade);
    }
    const auto level = [](double k, double v, double braking, double a) {
      return k * v + braking * v * v / a;
    };
    const Answer exact = answer(level(per_speed_, speed, braking_, deceleration_));
    return rounded_to(worked("S ≥ {0} V + {2} V² / a = {0} × {1} + {2} × {1}² / {3}", exact, level,
                             per_speed_, speed, braking_, deceleration_),
                      exact, answer(needed));
  }

 private:
  double braking_;
  double deceleration_;
  double per_speed_;
  double per_square_;
  double friction_;
  double grade_divisor_;
  double step_;
  double descent_from_;
};

}  // namespace

std::shared_ptr<const SightRequirements> dm2001_sight(const DataNode& pack, bool motorway) {
  const DataNode table = pack["tables"]["sight"];
  const DataNode road = table[motorway ? "motorways" : "other_roads"];
  const auto times = [](double factor) {
    return [factor](Speed speed) { return factor * speed.kmh(); };
  };
  const auto shown_times = [](const char* pattern, double factor) {
    return [=](Speed speed) {
      return worked(pattern, least_length(factor * speed.kmh()), std::multiplies(), factor,
                    speed.kmh());
    };
  };
  const BrakingIntegral stopping(table, LookupTable(road["friction_by_kmh"]));
  const double passing = table["passing_m_per_kmh"].positive();
  const double lane_change = table["lane_change_m_per_kmh"].positive();
  const LookupTable reappearance(table["reappearance_m_by_kmh"]);
  auto result = std::make_shared<SightRequirements>();
  result->stopping_m = stopping;
  result->stopping_formula = std::bind_front(&BrakingIntegral::formula, stopping);
  result->passing_m = times(passing);
  result->passing_formula = shown_times("Ds ≥ {0} V = {0} × {1}", passing);
  result->lane_change_m = times(lane_change);
  result->lane_change_formula = shown_times("Dc ≥ {0} V = {0} × {1}", lane_change);
  result->reappearance_m = [reappearance](Speed speed) {
    return within_table(reappearance, speed.kmh());
  };
  result->reappearance_formula = [reappearance](Speed speed) {
    return from_table("D ≥", reappearance, speed, least_length(reappearance.at(speed.kmh())));
  };
  result->eye_m = table["eye_m"].positive();
  result->object_m = table["object_m"].positive();
  result->oncoming_m = table["oncoming_m"].positive();
  result->least_passing_share = table["least_passing_percent"].number() / 100;
  result->stopping_verified_to = Speed::from_kmh(road["verified_to_kmh"].number());
  return result;
}

std::shared_ptr<const SightRequirements> aashto_sight(const DataNode& pack, UnitSystem units) {
  const DataNode table = pack["tables"]["sight"];
  const DataNode set = table[units == UnitSystem::us ? "us" : "metric"];
  const double metres = 1 / shown_value(1, Measure::length, units);
  const double per_kmh = shown_value(1, Measure::speed, units);
  auto result = std::make_shared<SightRequirements>();
  const GreenBookStopping stopping(table, set);
  const LookupTable rows(set["passing_by_speed"]);
  result->stopping_m = [=](Speed speed, double grade) {
    return metres * stopping(per_kmh * speed.kmh(), grade);
  };
  result->stopping_formula = [=](Speed speed, double grade) {
    return stopping.formula(per_kmh * speed.kmh(), grade, units);
  };
  result->passing_formula = [=](Speed speed) {
    return from_table("S ≥", rows, speed,
                      least_length(metres * rows.at(per_kmh * speed.kmh()), units));
  };
  result->passing_m = [=](Speed speed) {
    return metres * within_table(rows, per_kmh * speed.kmh());
  };
  result->eye_m = metres * set["eye"].positive();
  result->object_m = metres * set["object"].positive();
  result->oncoming_m = metres * set["oncoming"].positive();
  result->stopping_verified_to = Speed::from_kmh(set["verified_to_speed"].number() / per_kmh);
  return result;
}

}  // namespace roadlint::core
