#include "io/text/text.h"

#include <functional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/text/binary.h"
#include "io/text/decode.h"
#include "io/text/lines.h"
#include "io/text/members.h"
#include "io/text/unpack.h"

namespace moses {
namespace {

std::string full_name(const Text& text) {
  return text.member.empty() ? text.name : absl::StrCat(text.name, " (", text.member, ")");
}

absl::StatusOr<Text> make_text(Pool& pool, absl::StatusOr<Bytes> bytes, const std::string& name,
                               const std::string& encoding, const Sought& sought) {
  Text text;
  text.name = name;
  if (!bytes.ok()) return text.named(bytes.status());
  text.bytes = *std::move(bytes);
  if (absl::Status status = unpack(text, sought); !status.ok()) return status;
  if (absl::Status status = refuse_binary_format(text.view()); !status.ok())
    return text.named(status);
  if (!sought.sheet.empty() && !text.delimiter)
    text.notes.push_back(
        absl::StrCat("This is no workbook, so ", sought.sheet_flag(), " does nothing."));
  if (absl::Status status = decode(pool, text, text.delimiter ? "UTF-8" : encoding); !status.ok())
    return status;
  if (const std::string_view all = text.view(); all.ends_with("\n\x1a")) {  // DOS's end of file
    text.bytes.keep_only(all.substr(0, all.size() - 1));
  }
  return text;
}

}  // namespace

std::string Text::plain_name() const { return plain_file_name(member.empty() ? name : member); }

std::size_t Text::line_of(const char* at) const {
  std::size_t line = 1;
  for (std::string_view before = view().substr(0, at - view().data()); !before.empty();) {
    const std::size_t size = before.size();
    if (take_line(before).size() < size) ++line;
  }
  return line;
}

absl::Status Text::named(const absl::Status& cause) const {
  return {cause.code(), printable(absl::StrCat(full_name(*this), ": ", cause.message()))};
}

absl::Status Text::error(const std::string& cause) const {
  return named(absl::InvalidArgumentError(cause));
}

absl::Status Text::error_on_line(std::size_t line, const std::string& cause) const {
  return absl::InvalidArgumentError(
      printable(absl::StrCat(full_name(*this), ", line ", line, ": ", cause)));
}

absl::StatusOr<Text> load_text(Pool& pool, const std::string& path, const ReadOptions& options) {
  return make_text(pool, Bytes::open(pool, path, options.map_file),
                   path == "-" ? "standard input" : path, options.encoding, {options.sheet});
}

absl::StatusOr<Text> borrow_text(Pool& pool, std::string_view bytes, const std::string& name,
                                 const ReadOptions& options) {
  return make_text(pool, Bytes::borrow(bytes), name, options.encoding, {options.sheet});
}

absl::StatusOr<Text> load_companion(Pool& pool, const std::string& path,
                                    const std::string& encoding, const Sought& sought) {
  const std::string name = path == "-" ? "standard input" : path;
  absl::StatusOr<Bytes> bytes = Bytes::open(pool, path);  // once, as it may be a pipe
  if (encoding.empty() || !bytes.ok()) return make_text(pool, std::move(bytes), name, "", sought);
  const std::string_view raw = bytes->view();
  absl::StatusOr<Text> text = make_text(pool, Bytes::borrow(raw), name, "UTF-8", sought);
  if (!text.ok()) text = make_text(pool, Bytes::borrow(raw), name, encoding, sought);
  if (text.ok() && std::less_equal()(raw.data(), text->view().data()) &&
      std::less()(text->view().data(), raw.data() + raw.size())) {  // still borrowed
    bytes->keep_only(text->view());
    text->bytes = *std::move(bytes);
  }
  return text;
}

}  // namespace moses
