#include "tools/tables/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>

#include "base/support/errors.hpp"

namespace cutdensity {

std::string gunzip(std::string_view bytes, const std::string& file, std::size_t limit_mib) {
  z_stream stream = {};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string text;
  std::array<char, 1U << 16U> buffer = {};
  for (;;) {
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    const int status = ::inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END)
      throw InputError(file + ": the gzip data is " + (status == Z_BUF_ERROR ? "cut short" : "damaged"));
    text.append(buffer.data(), buffer.size() - stream.avail_out);
    if (text.size() > limit_mib << 20U)
      throw InputError(file + ": unpacked, the file is larger than the limit of " + std::to_string(limit_mib) + " MiB");
    if (status != Z_STREAM_END) continue;
    if (bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == std::string_view::npos) return text;
    inflateReset(&stream);
  }
}

}  // namespace cutdensity
