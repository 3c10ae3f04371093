#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <type_traits>
#include <vector>

#include "geometry/language.h"
#include "geometry/plain_locale.h"

namespace roadlint::core {

/// `work`, to be run on any thread in the language of this one, and in the plain locale.
template <class Work>
auto for_any_thread(Work work) {
  return [work = std::move(work), language = current_language()] {
    const LanguageScope scope(language);
    const PlainLocale locale;
    work();
  };
}

/// `work(i)` for each i under `count`, on all cores. The results are in order.
template <class Work>
auto in_parallel(std::size_t count, const Work& work) {
  static_assert(!std::is_same_v<decltype(work(count)), bool>);  // packed bits would race
  std::vector<decltype(work(count))> results(count);
  std::atomic<std::size_t> next = 0;
  const auto drain = for_any_thread([&] {
    for (std::size_t i = next++; i < count; i = next++) {
      results[i] = work(i);
    }
  });
  std::vector<std::future<void>> others;
  while (others.size() + 1 < std::min<std::size_t>(count, std::thread::hardware_concurrency())) {
    others.push_back(std::async(drain));
  }
  drain();
  for (std::future<void>& other : others) {
    other.get();
  }
  return results;
}

}  // namespace roadlint::core
