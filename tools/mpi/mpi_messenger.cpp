// The only code that knows MPI. An error in a call ends the whole job, as is MPI's default.
#include <algorithm>
#include <cstring>
#include <limits>
#include <stdexcept>

#include <mpi.h>

#include <consensim/study/cluster/messenger.hpp>

namespace consensim {
namespace {

class MpiMessenger final : public Messenger {
 public:
  MpiMessenger() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted);
    if (granted < MPI_THREAD_SERIALIZED) throw std::runtime_error("this MPI allows no threads");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  ~MpiMessenger() override { MPI_Finalize(); }
  MpiMessenger(const MpiMessenger&) = delete;
  MpiMessenger& operator=(const MpiMessenger&) = delete;

  std::string library() const override {
    std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    text.resize(std::strcspn(text.c_str(), ",\n"));
    std::ranges::replace(text, '\t', ' ');
    return text;
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  void send(int receiver, std::string_view bytes) override {
    if (bytes.size() > std::numeric_limits<int>::max()) {
      throw std::runtime_error("a run recorded more than the 2 GB that an MPI message holds");
    }
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, receiver, tag, MPI_COMM_WORLD);
  }

  std::optional<Message> poll() override {
    int waiting = 0;
    MPI_Status status;
    // The first call may only move an arrived message to where the second sees it.
    for (int call = 0; call < 2 && waiting == 0; ++call) {
      MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &waiting, &status);
    }
    if (waiting == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message{status.MPI_SOURCE, std::string(size, '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.sender, tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  static constexpr int tag = 0;

  int rank_ = 0;
  int size_ = 1;
};

}  // namespace

Messenger* consensim_connect() { return new MpiMessenger(); }

}  // namespace consensim
