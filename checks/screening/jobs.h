#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace roadlint::core {

/// Runs `work(i)` for each i under `count`, in rising order, on `threads` threads of its own. The
/// calling thread gets `collect` with those that have ended, if any, several times a second. If
/// either throws, the jobs in hand end, no other begins, and the exception is passed on.
void run_jobs(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work,
              const std::function<void(const std::vector<std::size_t>&)>& collect);

}  // namespace roadlint::core
