#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

#include <consensim/core/data/file_bytes.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/variables/variables.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>

namespace consensim {
namespace {

using namespace std::string_view_literals;

struct UnreadBinary {
  std::string_view start;
  const char* cause;
};

constexpr auto unread_binaries = std::to_array<UnreadBinary>(
    {{"\xff\xfe\0\0"sv, "it is in UTF-32; save it as UTF-8"},
     {"\0\0\xfe\xff"sv, "it is in UTF-32; save it as UTF-8"},
     {"\xd0\xcf\x11\xe0", "it is a workbook; save it as CSV"},
     {"\x89HDF\r\n", "HDF5 cannot be read; save it as CSV or .npy"},
     {"PAR1\x15", "Parquet cannot be read; save it as CSV or .npy"},
     {"\x80\x04\x95", "Python's pickle format cannot be read; save it as CSV or .npy"},
     {"\x80\x05\x95", "Python's pickle format cannot be read; save it as CSV or .npy"}});

std::string bytes_on_disk(const std::string& path, std::int64_t most_bytes) {
  const auto unreadable = [&] {
    return InputError(path, "cannot read it: " + std::generic_category().message(errno));
  };
  const auto check_size = [&](std::uintmax_t size) {
    if (size > static_cast<std::uintmax_t>(most_bytes)) {
      throw InputError(path, fmt::format("it is larger than the limit of {} bytes", most_bytes));
    }
    limits::require_memory(2 * static_cast<double>(size), path, "reading it");
  };
  std::error_code sizeless;  // a pipe has no size
  if (std::filesystem::is_directory(path, sizeless)) throw InputError(path, "it is a folder");
  if (!std::filesystem::exists(path, sizeless) && !sizeless) {
    throw InputError(path, "there is no such file");
  }
  const std::uintmax_t size = std::filesystem::file_size(path, sizeless);
  if (!sizeless) check_size(size);
  std::ifstream file(path, std::ios::binary);
  if (!file) throw unreadable();

  std::string bytes;
  std::array<char, 1 << 16> piece{};
  while (file.read(piece.data(), piece.size()).gcount() > 0) {
    const std::string_view got(piece.data(), file.gcount());
    if (bytes.empty()) refuse_unknown_binary(got, path);
    if (bytes.empty() && !sizeless) bytes.reserve(size);
    bytes += got;
    check_size(bytes.size());
  }
  if (file.bad()) throw unreadable();
  return bytes;
}

}  // namespace

void refuse_unknown_binary(std::string_view start, const std::string& source) {
  if (!packing_of(start).empty() || is_number_array(start) || is_mat(start)) return;
  for (const UnreadBinary& binary : unread_binaries) {
    if (start.starts_with(binary.start)) throw InputError(source, binary.cause);
  }
  // No text has four zero bytes in a row.
  if (start.find("\0\0\0\0"sv) != std::string_view::npos) {
    throw InputError(source, "it is binary, not text");
  }
}

std::string read_bytes(const std::string& path, std::int64_t most_bytes,
                       std::vector<std::string>& packings) {
  std::string bytes = bytes_on_disk(path, most_bytes);
  for (int layers = 0; !is_number_array(bytes) && !packing_of(bytes).empty(); ++layers) {
    if (is_npz(bytes, path)) break;
    if (layers == 3) throw InputError(path, "it is packed more than three times; unpack it");
    packings.emplace_back(packing_of(bytes));
    bytes = unpack(bytes, path, most_bytes);
  }
  return bytes;
}

}  // namespace consensim
