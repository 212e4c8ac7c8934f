#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include <dlfcn.h>
#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/study/run/cluster.hpp>

namespace consensim {
namespace {

// The first byte of a message to the leader.
constexpr char asks = 'a';
constexpr char leaves = 'l';

long launched_processes() {
  const auto count = [](const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr ? std::strtol(value, nullptr, 10) : 0;
  };
  // Slurm also starts tasks that have nothing to do with each other; those have no PMIx rank.
  const bool pmix = std::getenv("PMIX_RANK") != nullptr;
  return std::max(
      {count("OMPI_COMM_WORLD_SIZE"), count("PMI_SIZE"), pmix ? count("SLURM_STEP_NUM_TASKS") : 0});
}

// The module lies in a folder beside the library that holds this code.
std::unique_ptr<Messenger> load_module() {
  Dl_info library{};
  dladdr(&asks, &library);
  const auto path = std::filesystem::path(library.dli_fname).parent_path() / CONSENSIM_MPI_MODULE;
  if (!std::filesystem::exists(path)) {
    throw InputError("", "this consensim was built without MPI; use --jobs or --shard instead");
  }
  // Open MPI's own plug-ins need its symbols to be global.
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* connect = module != nullptr ? dlsym(module, "consensim_connect") : nullptr;
  if (connect == nullptr) throw std::runtime_error(fmt::format("cannot load MPI: {}", dlerror()));
  return std::unique_ptr<Messenger>(reinterpret_cast<decltype(&consensim_connect)>(connect)());
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  if (launched_processes() < 2) return nullptr;
  return std::make_unique<Cluster>(load_module());
}

Cluster::Cluster(std::unique_ptr<Messenger> messenger)
    : messenger_(std::move(messenger)), present_(leads() ? size() - 1 : 0) {}

Cluster::~Cluster() {
  while (present_ > 0) {
    const Messenger::Message message = receive();
    if (message.bytes.front() == leaves) {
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
    if (message.bytes.front() == leaves) {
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
  messenger_->send(0, asks + std::string(request));
  return receive().bytes;
}

void Cluster::leave(std::string_view fault) { messenger_->send(0, leaves + std::string(fault)); }

}  // namespace consensim
