#pragma once

#include <array>
#include <cmath>
#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "checks/assessment.h"

// How road_data.cpp and strip_data.cpp keep their JSON short. model.js unpacks it.
namespace roadlint::core {

/// Rows of numbers as one list of whole steps, each counted from the row before.
template <std::size_t Columns>
class StepList {
 public:
  explicit StepList(const std::array<double, Columns>& quanta) : quanta_(quanta) {}

  void add(const std::array<double, Columns>& row) {
    for (std::size_t i = 0; i < Columns; ++i) {
      const long long steps = std::llround(row[i] / quanta_[i]);
      steps_.push_back(steps - last_[i]);
      last_[i] = steps;
    }
  }
  const std::vector<long long>& steps() const { return steps_; }

 private:
  std::array<double, Columns> quanta_;
  std::array<long long, Columns> last_{};
  std::vector<long long> steps_;
};

inline double to_thousandths(double value) {
  return std::round(value * 1e3) / 1e3;
}

/// Adds "series", "strips" and "directions". What directions share is stored once.
void add_strip_data(nlohmann::json& data, const RoadAssessment& road);

}  // namespace roadlint::core
