#pragma once

// Only for the files that use Open CASCADE: its readers and its writer.
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <mutex>

namespace roadlint::core {

/// Open CASCADE's translators keep global state and print to standard output. While this lives,
/// one thread has them, in silence. A host such as FreeCAD gets its printers back afterwards.
class OpenCascadeSession {
 public:
  OpenCascadeSession() { printers_.Append(Message::DefaultMessenger()->ChangePrinters()); }
  ~OpenCascadeSession() { Message::DefaultMessenger()->ChangePrinters().Append(printers_); }
  OpenCascadeSession(const OpenCascadeSession&) = delete;
  OpenCascadeSession& operator=(const OpenCascadeSession&) = delete;

 private:
  static inline std::mutex turn_;
  std::lock_guard<std::mutex> lock_{turn_};
  Message_SequenceOfPrinters printers_;
};

}  // namespace roadlint::core
