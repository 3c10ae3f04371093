#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

namespace roadlint::core::cad {

/// Values on their way out of the kernel's process. They are taken in the order they were put.
class Parcel {
 public:
  Parcel() = default;
  explicit Parcel(std::string bytes) : bytes_(std::move(bytes)) {}

  const std::string& bytes() const { return bytes_; }

  template <class... Values>
  void put(const Values&... values) {
    (put_one(values), ...);
  }
  template <class... Values>
  void take(Values&... values) {
    (take_one(values), ...);
  }

 private:
  template <class Value>
  void put_one(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      put_one(value.size());
      for (const auto& item : value) {
        put_one(item);
      }
    }
  }

  template <class Value>
  void take_one(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      at_ += bytes_.copy(reinterpret_cast<char*>(&value), sizeof value, at_);
    } else {
      std::size_t size = 0;
      take_one(size);
      value.resize(size);
      for (auto& item : value) {
        take_one(item);
      }
    }
  }

  std::string bytes_;
  std::size_t at_ = 0;
};

/// Runs `read` in a child process, and returns what it put in the parcel.
///
/// Open CASCADE trusts its input, and crashes or loops on a damaged file. It also keeps units and
/// settings in globals that a host such as FreeCAD shares. Throws InputError, without the path, if
/// `read` throws, crashes, or takes more time or memory than a file of this size can need.
Parcel read_in_kernel_process(const char* format, std::size_t file_bytes,
                              const std::function<void(Parcel&)>& read);

}  // namespace roadlint::core::cad
