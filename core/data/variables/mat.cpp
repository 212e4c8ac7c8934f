// MATLAB's files, through libmatio. That library brings HDF5 and some thirty others with it, so it
// is loaded only when such a file is met.
#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <matio.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/packed/decoder.hpp>
#include <consensim/core/data/packed/unpack.hpp>
#include <consensim/core/data/variables/variables.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/machine/confined.hpp>

namespace consensim {
namespace {

struct Matio {
  void* library = dlopen(CONSENSIM_MATIO, RTLD_NOW | RTLD_LOCAL);

#define CONSENSIM_FROM_MATIO(name) reinterpret_cast<decltype(&(name))>(dlsym(library, #name))
  decltype(&Mat_Open) open = CONSENSIM_FROM_MATIO(Mat_Open);
  decltype(&Mat_VarReadNextInfo) next = CONSENSIM_FROM_MATIO(Mat_VarReadNextInfo);
  decltype(&Mat_VarRead) read = CONSENSIM_FROM_MATIO(Mat_VarRead);
  decltype(&Mat_VarGetNumberOfFields) fields = CONSENSIM_FROM_MATIO(Mat_VarGetNumberOfFields);
  decltype(&Mat_VarGetStructFieldByIndex) field =
      CONSENSIM_FROM_MATIO(Mat_VarGetStructFieldByIndex);
  decltype(&Mat_SizeOfClass) item_size = CONSENSIM_FROM_MATIO(Mat_SizeOfClass);
#undef CONSENSIM_FROM_MATIO
};

const Matio& matio() {
  static const Matio loaded;
  return loaded;
}

// libmatio checks neither that the last variable is whole nor the checksum of a compressed one.
void verify_version_5(std::string_view bytes, const std::string& source) {
  constexpr std::size_t header = 128;
  constexpr std::size_t tag = 8;
  if (bytes.size() < header) throw DamagedStream("the end is missing");
  const bool big_endian = bytes[header - 2] == 'M';
  double unpacked = 0;
  for (bytes.remove_prefix(header); !bytes.empty();) {
    const std::size_t size = bytes.size() < tag ? 0 : unsigned_in(bytes.substr(4, 4), big_endian);
    if (tag + size > bytes.size()) throw DamagedStream("the end is missing");
    const std::uint64_t type = unsigned_in(bytes.substr(0, 4), big_endian);
    std::string_view variable = bytes.substr(tag, size);
    bytes.remove_prefix(tag + size);
    if (type == MAT_T_MATRIX) continue;
    if (type != MAT_T_COMPRESSED) throw DamagedStream("something in it is no variable");
    decode_gzip(variable, [&](std::string_view piece) {
      unpacked += static_cast<double>(piece.size());
      require_room_to_unpack(unpacked, limits::file_bytes, source);
    });
    if (!variable.empty()) throw DamagedStream("a variable has the wrong length");
  }
}

std::span<const std::size_t> axes_of(const matvar_t& variable) {
  return {variable.dims, static_cast<std::size_t>(variable.dims != nullptr ? variable.rank : 0)};
}

double count_items(const matvar_t& variable) {
  double count = 1;
  for (const std::size_t length : axes_of(variable)) count *= static_cast<double>(length);
  return count;
}

using VariableVisitor = std::function<void(const std::string& name, const matvar_t&)>;

// The fields of a structure count as variables, under names such as "Problem.A".
void visit_fields(matvar_t* variable, const std::string& above, const VariableVisitor& visit) {
  if (variable == nullptr || variable->name == nullptr || *variable->name == '\0') return;
  const std::string name = above + variable->name;
  if (variable->class_type != MAT_C_STRUCT || count_items(*variable) != 1) {
    return visit(name, *variable);
  }
  for (unsigned i = 0; i < matio().fields(variable); ++i) {
    visit_fields(matio().field(variable, i, 0), name + '.', visit);
  }
}

// The bytes of a .npy file.
std::string as_npy(const matvar_t& variable, const void* data, std::span<const std::size_t> axes) {
  constexpr auto codes = std::to_array<std::string_view>(
      {"", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"});
  const std::string_view code = codes.at(variable.data_type);
  std::size_t size = code.at(1) - '0';
  for (const std::size_t length : axes) size *= length;
  if (data == nullptr || (data == variable.data && size != variable.nbytes)) {
    throw DamagedStream("the values do not fit the shape");
  }
  const std::string header = fmt::format("{{'descr': '<{}', 'fortran_order': True, 'shape': ({})}}",
                                         code, fmt::join(axes, ", "));
  std::string bytes = fmt::format("\x93NUMPY\1{:c}{:c}{:c}{}", 0, static_cast<char>(header.size()),
                                  static_cast<char>(header.size() >> 8), header);
  return std::move(bytes.append(static_cast<const char*>(data), size));
}

std::string sparse_as_text(const matvar_t& variable, const std::string& source) {
  const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
  const std::size_t columns = variable.dims[1];
  if (sparse.njc != columns + 1 || !std::is_sorted(sparse.jc, sparse.jc + sparse.njc) ||
      sparse.jc[columns] > std::min(sparse.nir, sparse.ndata)) {
    throw DamagedStream("the indexes do not fit the values");
  }
  const std::size_t count = sparse.jc[columns];
  if (count == 0) throw InputError(source, "its sparse matrix is all zeros");
  require_room_for_entries(static_cast<double>(count), source);
  const std::string bytes = as_npy(variable, sparse.data, {&count, 1});
  const NumberArray values(bytes, source);
  std::vector<SparseEntry> entries;
  for (std::size_t column = 0; column < columns; ++column) {
    for (std::size_t k = sparse.jc[column]; k < sparse.jc[column + 1]; ++k) {
      entries.push_back({{sparse.ir[k], column}, values(k, 0)});
    }
  }
  return as_matrix_market(variable.dims[0], columns, std::move(entries));
}

// These two run in a process that ends with them, so they free nothing.

// A line with the name and a line with the shape, for each variable.
std::string list_variables(const std::string& path, const std::string& source) {
  mat_t* file = matio().open(path.c_str(), MAT_ACC_RDONLY);
  matvar_t* next = file != nullptr ? matio().next(file) : nullptr;
  if (next == nullptr) throw DamagedStream("it has no variable");
  std::string lines;
  double bytes = 0;
  const auto list = [&](const std::string& name, const matvar_t& variable) {
    const matio_classes kind = variable.class_type;
    const bool dense = kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64;
    const double items = count_items(variable);
    if (kind == MAT_C_CHAR || items == 0 || (dense && items == 1)) return;
    if (dense) bytes += items * static_cast<double>(matio().item_size(kind));
    const bool real = (dense || kind == MAT_C_SPARSE) && variable.isComplex == 0;
    lines += name.substr(0, name.find('\n')) + '\n' +
             (real ? fmt::to_string(fmt::join(axes_of(variable), " by ")) : "") + '\n';
  };
  for (; next != nullptr; next = matio().next(file)) visit_fields(next, "", list);
  require_room_to_unpack(bytes, limits::file_bytes, source);
  return lines;
}

std::string read_variable(const std::string& path, const std::string& wanted,
                          const std::string& source) {
  mat_t* file = matio().open(path.c_str(), MAT_ACC_RDONLY);
  std::string contents;
  const auto take = [&](const std::string& name, const matvar_t& variable) {
    if (name != wanted || variable.rank < 2 || variable.data == nullptr) return;
    // MATLAB has no array of one axis, and keeps a list as one row.
    const bool is_list = variable.rank == 2 && variable.dims[0] == 1;
    contents = variable.class_type == MAT_C_SPARSE
                   ? sparse_as_text(variable, source)
                   : as_npy(variable, variable.data, axes_of(variable).subspan(is_list ? 1 : 0));
  };
  visit_fields(matio().read(file, wanted.substr(0, wanted.find('.')).c_str()), "", take);
  if (contents.empty()) throw DamagedStream("the variable cannot be read");
  return contents;
}

}  // namespace

bool is_mat(std::string_view bytes) {
  return bytes.starts_with("MATLAB 5.0 MAT-file") || bytes.starts_with("MATLAB 7.3 MAT-file");
}

Variables variables_of_mat(std::string_view bytes, const std::string& source) {
  const std::string damaged = "this .mat file is damaged or cut short";
  try {
    if (bytes.starts_with("MATLAB 5")) verify_version_5(bytes, source);
  } catch (const DamagedStream& damage) {
    throw InputError(source, damaged + ": " + damage.what());
  }
  if (matio().library == nullptr) {
    throw InputError(source, "reading a .mat file needs the library " CONSENSIM_MATIO
                             "; install libmatio, which on Debian comes with libmatio-dev");
  }
  const auto file = std::make_shared<TemporaryFile>();
  file->write(0, bytes);
  // zlib packs 1,032 bytes into one at the most, and each of those may stand for a double.
  const double memory =
      std::min(limits::machine_memory(), 2e8 + 3e4 * static_cast<double>(bytes.size()));
  const auto seconds = static_cast<int>(5 + bytes.size() / 100'000);
  const auto confined = [=, &source](const std::function<std::string()>& work) {
    std::optional<std::string> answer = run_confined(work, memory, seconds);
    if (!answer) throw InputError(source, damaged + ", or needs more memory than there is");
    return std::move(*answer);
  };
  Variables variables{.read = [=, &source](const std::string& name) {
    return confined([&] { return read_variable(file->path(), name, source); });
  }};
  const std::string lines = confined([&] { return list_variables(file->path(), source); });
  for (std::string_view rest = lines; !rest.empty();) {
    variables.listed.push_back({std::string(take_line(rest)), std::string(take_line(rest))});
  }
  return variables;
}

}  // namespace consensim
