#include "checks/screening/jobs.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "checks/parallel.h"

namespace roadlint::core {

void run_jobs(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work,
              const std::function<void(const std::vector<std::size_t>&)>& collect) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::condition_variable over;
  std::vector<std::size_t> ended;
  std::size_t left = count;
  std::exception_ptr fault;
  const auto drain = for_any_thread([&] {
    try {
      for (std::size_t i = next++; i < count; i = next++) {
        work(i);
        const std::lock_guard lock(mutex);
        ended.push_back(i);
        if (--left == 0) {
          over.notify_one();
        }
      }
    } catch (...) {
      const std::lock_guard lock(mutex);
      fault = std::current_exception();
      over.notify_one();
    }
  });
  std::vector<std::jthread> workers(std::min<std::size_t>(count, threads));
  std::ranges::generate(workers, [&] { return std::jthread(drain); });
  try {
    for (bool last = false; !last;) {
      std::unique_lock lock(mutex);
      last = over.wait_for(lock, std::chrono::milliseconds(50), [&] { return left == 0 || fault; });
      if (fault) {
        std::rethrow_exception(fault);
      }
      const std::vector<std::size_t> batch = std::exchange(ended, {});
      lock.unlock();
      collect(batch);
    }
  } catch (...) {
    next = count;  // the threads are joined one by one, and the others must not go on meanwhile
    throw;
  }
}

}  // namespace roadlint::core
