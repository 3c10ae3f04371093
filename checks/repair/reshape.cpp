#include "checks/repair/reshape.h"

#include <algorithm>

#include "checks/repair/descent.h"
#include "geometry/error.h"

namespace roadlint::core::repair {
namespace {

// What a step of 1 in a variable amounts to. Radii and parameters go by their logarithms.
constexpr double length_step_m = 300;
constexpr double turn_step = 0.5;
constexpr double miss_m = 100;

/// An arc is given by its turn rather than its length, which makes the closing heading linear.
enum class Role { radius, turn, length, parameter };

struct Variable {
  std::size_t part = 0;
  Role role = Role::length;
  double start = 0;
};

/// Parts that are laid end to end from one fixed pose to another.
struct Run {
  Range parts;
  Pose from;
  Pose to;
  std::vector<std::pair<std::size_t, Pose>> pins;  ///< tangents within it that keep their lines
};

/// A clothoid near the shortest that the optical rule allows, and that leaves some arc.
double first_parameter(const Part& before, const Part& after) {
  if (before.is_arc() && after.is_arc()) {
    return std::max(before.size(), after.size()) / 2.5;
  }
  const Part& arc = before.is_arc() ? before : after;
  return arc.size() * std::clamp(0.7 * std::sqrt(std::abs(arc.turn)), 0.1, 0.45);
}

class Shaping : public Problem {
 public:
  Shaping(Patch& patch, const Ground& ground, const Freedom& freedom)
      : parts_(patch.parts),
        spirals_(ground.gauge.needs_transitions()),
        appraiser_(patch, ground, freedom.choices),
        parameters_(patch.parts.size()) {
    for (std::size_t first = patch.free.first; first <= patch.free.last; ++first) {
      if (!parts_[first].locked) {
        std::size_t last = first;
        while (last < patch.free.last && !parts_[last + 1].locked) {
          ++last;
        }
        add_run({{first, last},
                 first == patch.free.first ? parts_[first].start : parts_[first - 1].end,
                 last == patch.free.last ? parts_[last].end : parts_[last + 1].start},
                freedom.move_tangents);
        first = last;
      }
    }
  }

  bool solve(int rounds) {
    std::vector<double> x(variables_.size());
    std::vector<double> give;
    give.reserve(x.size());
    for (const Variable& variable : variables_) {
      give.push_back(variable.role == Role::turn || variable.role == Role::length ? 1 : 0.05);
    }
    std::vector<double> errors;
    if (runs_.empty() || stuck_ || !descend(*this, x, give, rounds)) {
      return false;
    }
    closure(x, errors);
    return true;
  }

  void closure(const std::vector<double>& x, std::vector<double>& errors) override {
    set(x);
    errors.clear();
    const auto compare = [&](const Pose& pose, const Pose& wanted) {
      errors.push_back(cross(unit_vector(wanted.heading), pose.point - wanted.point) / miss_m);
      errors.push_back(wrap_angle(pose.heading - wanted.heading));
    };
    for (const Run& run : runs_) {
      Pose pose = run.from;
      for (std::size_t i = run.parts.first; i <= run.parts.last; ++i) {
        Part& part = parts_[i];
        part.start = pose;
        pose = part.end =
            part.is_link() ? trace_of(part).back() : advanced(pose, part.from, 0, part.length);
      }
      for (const auto& [index, line] : run.pins) {
        compare(parts_[index].start, line);
      }
      compare(pose, run.to);
      errors.push_back(dot(unit_vector(run.to.heading), pose.point - run.to.point) / miss_m);
    }
  }

  bool measure(const std::vector<double>& x, bool probe, Measures& measures) override {
    closure(x, errors_);
    try {
      appraiser_.measure(probe, measures);
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  void accept() override { appraiser_.keep_feet(); }

 private:
  void add_variables(std::size_t i, std::vector<Variable>& variables) {
    const Part& part = parts_[i];
    const auto locked = [&](std::size_t at) { return at < parts_.size() && parts_[at].locked; };
    if (part.is_tangent()) {
      if (!part.settled) {
        variables.push_back({i, Role::length, part.length});
      }
    } else if (part.is_arc()) {
      if (!part.settled && !locked(i - 1) && !locked(i + 1)) {
        variables.push_back({i, Role::radius, part.from});
      }
      if (!part.knot) {
        variables.push_back({i, Role::turn, part.turn});
      }
    } else if (spirals_) {
      // Where transitions are optional, they keep their lengths.
      parameters_[i] =
          part.length > 0 ? part.size() : first_parameter(parts_[i - 1], parts_[i + 1]);
      if (!part.settled) {
        variables.push_back({i, Role::parameter, parameters_[i]});
      }
    }
  }

  /// A run with fewer variables than equations stays as it is.
  void add_run(Run run, bool move_tangents) {
    std::vector<Variable> variables;
    for (std::size_t i = run.parts.first; i <= run.parts.last; ++i) {
      add_variables(i, variables);
      const Part& part = parts_[i];
      if (part.is_tangent() && i > run.parts.first && i < run.parts.last && part.pinned &&
          (!move_tangents || part.held)) {
        run.pins.emplace_back(i, part.start);
      }
    }
    const bool can_move = variables.size() >= 3 + 2 * run.pins.size();
    for (std::size_t i = run.parts.first; i <= run.parts.last; ++i) {
      Part& part = parts_[i];
      stuck_ = stuck_ || (!can_move && part.changed && !part.is_tangent());
      part.changed = part.changed || can_move;
      if (can_move && move_tangents && part.is_tangent() && !part.held && i > run.parts.first &&
          i < run.parts.last) {
        part.pinned = false;
      }
    }
    if (can_move) {
      variables_.insert(variables_.end(), variables.begin(), variables.end());
      runs_.push_back(std::move(run));
    }
  }

  void set(const std::vector<double>& x) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Variable& variable = variables_[i];
      Part& part = parts_[variable.part];
      switch (variable.role) {
        case Role::radius:
          part.from = part.to = variable.start * std::exp(-x[i]);
          break;
        case Role::turn:
          part.turn = variable.start + turn_step * x[i];
          break;
        case Role::length:
          part.length = variable.start + length_step_m * x[i];
          break;
        case Role::parameter:
          parameters_[variable.part] = variable.start * std::exp(x[i]);
          break;
      }
    }
    const auto length_of = [&](std::size_t at) {
      return at < parts_.size() ? parts_[at].length : 0;
    };
    for (const Run& run : runs_) {
      for (std::size_t i = run.parts.first; i <= run.parts.last; ++i) {
        if (Part& link = parts_[i]; link.is_link()) {
          link.from = parts_[i - 1].to;
          link.to = parts_[i + 1].from;
          link.length = spirals_ ? parameters_[i] * parameters_[i] * std::abs(link.to - link.from)
                                 : link.length;
        }
      }
      for (std::size_t i = run.parts.first; i <= run.parts.last; ++i) {
        if (Part& arc = parts_[i]; arc.is_arc() && !arc.knot) {
          arc.length = arc.turn / arc.from - (length_of(i - 1) + length_of(i + 1)) / 2;
        }
      }
    }
  }

  Chain& parts_;
  bool spirals_;
  Appraiser appraiser_;
  std::vector<double> parameters_;  ///< by part
  std::vector<Variable> variables_;
  std::vector<Run> runs_;
  std::vector<double> errors_;
  bool stuck_ = false;  ///< a part that was altered cannot be fitted in
};

}  // namespace

bool reshape(Patch& patch, const Ground& ground, const Freedom& freedom) {
  // The time goes with the cube of the parts that are free.
  constexpr std::size_t most_parts = 48;
  if (patch.free.last - patch.free.first > most_parts ||
      !Shaping(patch, ground, freedom).solve(freedom.rounds)) {
    return false;
  }
  patch.score = Appraiser(patch, ground).score();
  return patch.score.sound && patch.score.intrusion <= patch.before.intrusion + 1e-6;
}

}  // namespace roadlint::core::repair
