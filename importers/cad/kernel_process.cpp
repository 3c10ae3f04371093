#include "importers/cad/kernel_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>
#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>

#include "geometry/error.h"
#include "geometry/open_cascade.h"
#include "geometry/plain_locale.h"

namespace roadlint::core::cad {
namespace {

/// The first byte that the child sends. A crash sends none.
enum class Outcome : char { done, refused, exhausted };

/// The child's end of the pipe. Only the child sets it, for its signal handlers.
int report_to = -1;

bool send_all(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = write(report_to, bytes.data(), bytes.size());
    if (sent < 0 && errno != EINTR) {
      return false;
    }
    bytes.remove_prefix(std::max<ssize_t>(sent, 0));
  }
  return true;
}

/// No destructor, exit handler or buffer of the host may run twice.
[[noreturn]] void leave(Outcome outcome, std::string_view bytes = {}) {
  const std::size_t size = bytes.size();
  const bool sent = send_all({reinterpret_cast<const char*>(&outcome), 1}) &&
                    send_all({reinterpret_cast<const char*>(&size), sizeof size}) &&
                    send_all(bytes);
  _exit(sent ? 0 : 1);
}

/// In place of the host's handlers, and of a core dump.
void on_signal(int number) {
  if (number == SIGXCPU || number == SIGALRM) {
    leave(Outcome::exhausted);
  }
  _exit(1);
}

void lower_limit(decltype(RLIMIT_AS) resource, rlim_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, value);
  setrlimit(resource, &limit);
}

void confine(std::size_t file_bytes) {
  // An endless recursion leaves no stack for its handler.
  static std::array<char, 1U << 16U> spare_stack;
  stack_t stack{};
  stack.ss_sp = spare_stack.data();
  stack.ss_size = spare_stack.size();
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_ONSTACK;
  sigemptyset(&action.sa_mask);
  for (const int number :
       {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM, SIGXCPU, SIGALRM}) {
    sigaction(number, &action, nullptr);
  }
  sigprocmask(SIG_SETMASK, &action.sa_mask, nullptr);

  const rlim_t seconds = 20 + file_bytes / 100'000;
  lower_limit(RLIMIT_CPU, seconds);
  // A lock that another thread of the host held at the fork would be waited for without end.
  alarm(static_cast<unsigned>(30 * seconds));
  if (rlim_t pages = 0; std::ifstream("/proc/self/statm") >> pages) {
    lower_limit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + (rlim_t{2} << 30U) + 100 * file_bytes);
  }

  // The kernel prints some of its complaints.
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
}

[[noreturn]] void serve(const char* format, const std::function<void(Parcel&)>& read) {
  try {
    Parcel parcel;
    read(parcel);
    leave(Outcome::done, parcel.bytes());
  } catch (const InputError& failure) {
    leave(Outcome::refused, failure.what());
  } catch (const std::bad_alloc&) {
    leave(Outcome::exhausted);
  } catch (const Standard_OutOfMemory&) {
    leave(Outcome::exhausted);
  } catch (const Standard_Failure& failure) {
    const InputError refusal(fmt::format("is not valid {}: {} {}", format,
                                         failure.DynamicType()->Name(),
                                         failure.GetMessageString()));
    leave(Outcome::refused, refusal.what());
  } catch (...) {
    _exit(1);
  }
}

bool receive(int from, void* into, std::size_t size) {
  for (std::size_t filled = 0; filled < size;) {
    const ssize_t count = ::read(from, static_cast<char*>(into) + filled, size - filled);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      return false;
    }
    filled += std::max<ssize_t>(count, 0);
  }
  return true;
}

/// The parent's hold on the child.
struct Child {
  pid_t id = -1;
  int pipe_end = -1;

  Child() = default;
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (pipe_end >= 0) {
      close(pipe_end);
    }
    while (id > 0 && waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
};

}  // namespace

Parcel read_in_kernel_process(const char* format, std::size_t file_bytes,
                              const std::function<void(Parcel&)>& read) {
  Child child;
  {
    // No thread of ours is then inside the kernel, or forks with this pipe open.
    const OpenCascadeSession session;
    // The kernel reads some numbers by the locale. The child inherits this one: making its own
    // would take a lock that another thread may have held at the fork.
    const PlainLocale locale;
    std::array ends{-1, -1};
    child.id = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    const int cause = errno;
    child.pipe_end = ends[0];
    if (child.id == 0) {
      close(ends[0]);
      report_to = fcntl(ends[1], F_DUPFD, STDERR_FILENO + 1);
      confine(file_bytes);
      serve(format, read);
    }
    if (ends[1] >= 0) {
      close(ends[1]);
    }
    if (child.id < 0) {
      throw InputError(fmt::format("no process could be started to read it: {}",
                                   std::generic_category().message(cause)));
    }
  }
  Outcome outcome{};
  std::size_t size = 0;
  std::string bytes;
  bool whole = receive(child.pipe_end, &outcome, 1) && receive(child.pipe_end, &size, sizeof size);
  if (whole) {
    bytes.resize(size);
    whole = receive(child.pipe_end, bytes.data(), size);
  }
  if (!whole) {
    throw InputError(fmt::format("is cut short, or is not valid {}", format));
  }
  if (outcome == Outcome::exhausted) {
    throw InputError(fmt::format(
        "takes more time or memory than a sound {} file of its size; it is damaged, or repeats its "
        "shapes too often",
        format));
  }
  if (outcome == Outcome::refused) {
    throw InputError(bytes);
  }
  return Parcel(std::move(bytes));
}

}  // namespace roadlint::core::cad
