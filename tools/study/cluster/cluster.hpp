// The processes that a launcher such as mpirun started together. The first leads; the others ask it
// for work.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include <consensim/study/cluster/messenger.hpp>

namespace consensim {

class Cluster {
 public:
  // Null unless the environment shows that there are other processes. Refuses a launcher that
  // does not go with our MPI.
  static std::unique_ptr<Cluster> join();

  explicit Cluster(std::unique_ptr<Messenger> messenger);
  // The leader gives empty answers until the others have left.
  ~Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;

  bool leads() const { return messenger_->rank() == 0; }
  int size() const { return messenger_->size(); }

  // For the leader: answers requests until the others have left. Throws the fault of one that
  // leaves with one.
  void serve(const std::function<std::string(std::string_view request)>& answer);

  // For the others. `ask` is safe for many threads.
  std::string ask(std::string_view request);
  void leave(std::string_view fault);

 private:
  Messenger::Message receive();

  std::unique_ptr<Messenger> messenger_;
  std::mutex asking_;
  int present_;  // others that have not left, as far as the leader knows
};

}  // namespace consensim
