// What the MPI module offers. It is loaded only under a launcher, since merely linking MPI would
// slow the start of every run.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace consensim {

// For one thread at a time.
class Messenger {
 public:
  struct Message {
    int sender;
    std::string bytes;
  };

  virtual ~Messenger() = default;

  // The MPI library's name and version.
  virtual std::string library() const = 0;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual void send(int receiver, std::string_view bytes) = 0;
  // Does not wait.
  virtual std::optional<Message> poll() = 0;
};

// Defined by the module. The caller owns the result.
extern "C" Messenger* consensim_connect();

}  // namespace consensim
