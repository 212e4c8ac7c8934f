#include <algorithm>
#include <chrono>
#include <filesystem>
#include <thread>

#include <dlfcn.h>
#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/machine/launch.hpp>
#include <consensim/study/cluster/cluster.hpp>

namespace consensim {
namespace {

// The first byte of a message to the leader.
constexpr char ask_tag = 'a';
constexpr char leave_tag = 'l';

constexpr const char* ways_without_mpi =
    "give each process a part with --shard, or a study of its own with --no-mpi";

// The module lies in a folder beside the library that holds this code.
std::unique_ptr<Messenger> load_module() {
  Dl_info library{};
  dladdr(&ask_tag, &library);
  const auto path = std::filesystem::path(library.dli_fname).parent_path() / CONSENSIM_MPI_MODULE;
  if (!std::filesystem::exists(path)) {
    throw InputError("", fmt::format("this consensim was built without MPI; {}", ways_without_mpi));
  }
  // Open MPI's own plug-ins need its symbols to be global.
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* connect = module != nullptr ? dlsym(module, "consensim_connect") : nullptr;
  if (connect == nullptr) throw std::runtime_error(fmt::format("cannot load MPI: {}", dlerror()));
  return std::unique_ptr<Messenger>(reinterpret_cast<decltype(&consensim_connect)>(connect)());
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  const int ranks = read_launch().ranks;
  if (ranks == 1) return nullptr;
  std::unique_ptr<Messenger> messenger = load_module();
  // Under another MPI's launcher, each process would take itself for the only one.
  if (messenger->size() != ranks) {
    throw InputError(
        "", fmt::format("the launcher started {} processes, but this consensim's MPI ({}) sees {}; "
                        "use that MPI's own launcher, build with -DMPI_CXX_COMPILER set to the "
                        "launcher's mpicxx, or {}",
                        ranks, messenger->library(), messenger->size(), ways_without_mpi));
  }
  return std::make_unique<Cluster>(std::move(messenger));
}

Cluster::Cluster(std::unique_ptr<Messenger> messenger)
    : messenger_(std::move(messenger)), present_(leads() ? size() - 1 : 0) {}

Cluster::~Cluster() {
  while (present_ > 0) {
    const Messenger::Message message = receive();
    if (message.bytes.front() == leave_tag) {
      --present_;
    } else {
      messenger_->send(message.sender, "");
    }
  }
}

// MPI's own waiting spins, and would take a core from the runs.
Messenger::Message Cluster::receive() {
  using namespace std::chrono_literals;
  for (auto pause = 20us;; pause = std::min<std::chrono::microseconds>(pause * 5 / 4, 2ms)) {
    if (auto message = messenger_->poll()) return std::move(*message);
    std::this_thread::sleep_for(pause);
  }
}

void Cluster::serve(const std::function<std::string(std::string_view)>& answer) {
  while (present_ > 0) {
    const Messenger::Message message = receive();
    const std::string_view body = std::string_view(message.bytes).substr(1);
    if (message.bytes.front() == leave_tag) {
      --present_;
      if (body.empty()) continue;
      throw std::runtime_error(fmt::format("MPI rank {}: {}", message.sender, body));
    }
    try {
      messenger_->send(message.sender, answer(body));
    } catch (...) {
      messenger_->send(message.sender, "");
      throw;
    }
  }
}

std::string Cluster::ask(std::string_view request) {
  const std::scoped_lock lock(asking_);
  messenger_->send(0, ask_tag + std::string(request));
  return receive().bytes;
}

void Cluster::leave(std::string_view fault) { messenger_->send(0, leave_tag + std::string(fault)); }

}  // namespace consensim
