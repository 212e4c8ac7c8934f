#include <algorithm>
#include <cstring>
#include <filesystem>

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>

#include <consensim/api/admit.hpp>
#include <consensim/api/loader.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/study/store/digest.hpp>
#include <consensim/study/store/file.hpp>

namespace consensim {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& cause) { throw InputError("", cause); }

std::string read_library(const std::string& path) {
  if (!fs::exists(path)) refuse("there is no such file");
  if (!fs::is_regular_file(path)) refuse("expected a shared library, but this is no ordinary file");
  const File file(path, File::Access::read);
  ElfW(Ehdr) header{};
  file.read(0, sizeof header).copy(reinterpret_cast<char*>(&header), sizeof header);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_type != ET_DYN) {
    refuse("this is not a shared library; build one with consensim_add_plugin() or -shared");
  }
  // The system's loader would crash on it. The table of sections comes last in the file.
  if (header.e_shoff + std::uint64_t{header.e_shnum} * header.e_shentsize > file.size()) {
    refuse("the file is cut short; build it again");
  }
  limits::require_memory(static_cast<double>(file.size()), "", "reading this file");
  return file.read_all();
}

// Reads the mark that version.hpp leaves in a library, and returns whether it is optimised.
bool check_interface(std::string_view bytes) {
  constexpr std::string_view lead = "consensim plug-in interface ";
  std::size_t at = bytes.find(lead);
  // In libconsensim itself those words also come alone.
  while (at != std::string_view::npos && bytes.substr(at + lead.size()).starts_with('\0')) {
    at = bytes.find(lead, at + 1);
  }
  if (at == std::string_view::npos) {
    refuse("this library is not a consensim plug-in: it does not include <consensim/plugin.hpp>");
  }
  const std::string_view mark = bytes.substr(at + lead.size(), 80);
  const std::string_view version = mark.substr(0, mark.find(' '));
  if (version != CONSENSIM_INTERFACE) {
    refuse(
        fmt::format("it was built for plug-in interface {}, but this consensim has {}; build it "
                    "again against this one",
                    version, CONSENSIM_INTERFACE));
  }
  return mark.substr(version.size()).starts_with(" optimised");
}

bool adds_only_methods(const Registry& registry) {
  return registry.losses().empty() && registry.costs().empty() && registry.laws().empty() &&
         registry.compressors().empty();
}

// So that only the runs of these methods are redone when their library changes.
Registry with_fingerprint(const std::vector<Method>& methods, const Digest& digest) {
  Registry marked;
  for (Method method : methods) {
    method.fingerprint = bytes_of(digest);
    marked.add(std::move(method));
  }
  return marked;
}

Registry registered_by(const std::string& path) {
  // A bare name would be looked for among the system's libraries.
  void* library = dlopen(fs::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    // Python keeps our symbols from every library that does not link to ours.
    const std::string cause = dlerror();
    const bool unlinked = cause.find("undefined symbol: _ZN9consensim") != std::string::npos;
    refuse(fmt::format("it cannot be loaded: {}{}", cause,
                       unlinked ? "; link it with -lconsensim" : ""));
  }
  void* entry = dlsym(library, "consensim_plugin");
  if (entry == nullptr) {
    refuse(
        "this library is not a consensim plug-in: it does not define void "
        "consensim_plugin(consensim::Registry&) outside any namespace");
  }
  Registry registry;
  try {
    reinterpret_cast<decltype(&consensim_plugin)>(entry)(registry);
  } catch (const std::exception& error) {
    refuse(fmt::format("it threw an exception while registering: {}", error.what()));
  } catch (...) {
    refuse("it threw an exception of an unknown type while registering");
  }
  if (registry.methods().empty() && adds_only_methods(registry)) {
    refuse("it adds nothing to the registry");
  }
  return registry;
}

}  // namespace

Catalogue load_plugins(const std::vector<std::string>& files, Notes& notes,
                       const ScriptLoader& load_script) {
  Catalogue catalogue = built_in_catalogue();
  std::vector<Digest> loaded;
  std::vector<Digest> behind_all_runs;
  for (const std::string& file : files) {
    const std::string place = "--plugin " + file;
    const auto note_all = [&](const Notes& more) {
      for (const std::string& note : more) notes.push_back(fmt::format("{}: {}", place, note));
    };
    try {
      if (file.ends_with(".py")) {
        if (!load_script)
          refuse("a plug-in in Python needs the consensim command that pip installs");
        note_all(load_script(file, catalogue));
        continue;
      }
      const std::string bytes = read_library(file);
      const Digest digest = digest_of(bytes);
      if (std::ranges::find(loaded, digest) != loaded.end()) continue;  // named twice
      loaded.push_back(digest);
      if (!check_interface(bytes)) {
        notes.push_back(place +
                        ": built without optimisation, so it is many times slower; use -O2");
      }
      Registry registry = registered_by(file);
      if (adds_only_methods(registry)) {
        registry = with_fingerprint(registry.methods(), digest);
      } else {
        behind_all_runs.push_back(digest);
      }
      note_all(admit(registry, catalogue));
    } catch (const std::runtime_error& error) {
      throw InputError(place, error.what());
    }
  }
  std::ranges::sort(behind_all_runs);  // the order of the options changes no result
  catalogue.fingerprint += bytes_of(behind_all_runs);
  return catalogue;
}

}  // namespace consensim
