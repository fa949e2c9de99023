#include "io/text/xml.h"

#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <new>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/text/limits.h"
#include "io/text/lines.h"

namespace moses {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

class Walk {
 public:
  Walk(const Text& text, std::string_view root, XmlVisitor& visitor)
      : text_(text), document_(text.view()), root_(root), visitor_(visitor) {
    if (!parser_) throw std::bad_alloc();
    take_while(document_, is_space);  // XML allows nothing before its declaration.
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), handler<&Walk::open>, handler<&Walk::close>);
    XML_SetCharacterDataHandler(parser_.get(), handler<&Walk::add_content>);
    XML_SetEntityDeclHandler(parser_.get(), handler<&Walk::declare_entity>);
    XML_SetSkippedEntityHandler(parser_.get(), handler<&Walk::skip_entity>);
  }

  absl::Status run() {
    constexpr std::size_t kStep = std::size_t{4} << 20;
    std::string_view rest = document_;
    do {
      const std::string_view part = rest.substr(0, kStep);
      rest.remove_prefix(part.size());
      if (XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()), rest.empty()) !=
          XML_STATUS_OK) {
        return failure();
      }
    } while (!rest.empty());
    return absl::OkStatus();
  }

 private:
  struct Open {
    std::string content;
    bool has_child = false;
  };

  // No exception may cross expat's frames, and it may call again after it was told to stop.
  template <auto kMethod, typename... Arguments>
  static void handler(void* data, Arguments... arguments) {
    Walk& walk = *static_cast<Walk*>(data);
    if (!walk.status_.ok() || walk.exception_) return;
    try {
      walk.record((walk.*kMethod)(arguments...));
      if (walk.status_.ok()) return;
    } catch (...) {
      walk.exception_ = std::current_exception();
    }
    XML_StopParser(walk.parser_.get(), XML_FALSE);
  }

  void record(const absl::Status& cause) {
    if (!cause.ok()) status_ = text_.error_at(here(), absl::StrCat(cause.message()));
  }

  const char* here() const {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    const auto index = XML_GetCurrentByteIndex64(parser_.get());
#else
    const auto index = XML_GetCurrentByteIndex(parser_.get());
#endif
    return document_.data() + std::clamp<std::ptrdiff_t>(index, 0, std::ssize(document_));
  }

  absl::Status failure() const {
    if (exception_) std::rethrow_exception(exception_);
    if (!status_.ok()) return status_;
    const XML_Error code = XML_GetErrorCode(parser_.get());
    if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    const bool cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    return text_.error_at(here(), cut ? "the XML ends too soon: was the file cut short?"
                                      : absl::StrCat("bad XML: ", XML_ErrorString(code)));
  }

  absl::Status open(const char* name, const char** attributes) {
    if (open_.empty() && local_name(name) != root_) {
      return absl::InvalidArgumentError(
          absl::StrCat("expected the element ", excerpt(root_), ", but found ", excerpt(name)));
    }
    if (open_.size() == kMaxNesting) {
      return absl::InvalidArgumentError(
          absl::StrCat("elements nest deeper than the limit of ", kMaxNesting));
    }
    if (!open_.empty()) open_.back().has_child = true;
    open_.emplace_back();
    return visitor_.open({local_name(name), attributes, here()});
  }

  absl::Status close(const char* name) {
    absl::Status status = visitor_.close(local_name(name), open_.back().content);
    open_.pop_back();
    return status;
  }

  absl::Status add_content(const char* content, int size) {
    if (!open_.back().has_child) open_.back().content.append(content, size);
    return absl::OkStatus();
  }

  absl::Status declare_entity(const char* name, int /*parameter*/, const char* value, int /*size*/,
                              const char* /*base*/, const char* /*system*/, const char* /*public*/,
                              const char* /*notation*/) {
    return value != nullptr ? absl::OkStatus() : skip_entity(name, 0);
  }

  absl::Status skip_entity(const char* name, int /*parameter*/) {
    return absl::InvalidArgumentError(
        absl::StrCat("the entity ", excerpt(name), " is external, and those are never loaded"));
  }

  const Text& text_;
  std::string_view document_;
  std::string_view root_;
  XmlVisitor& visitor_;
  // The text is UTF-8 by now, whatever it declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::vector<Open> open_;
  absl::Status status_;
  std::exception_ptr exception_;
};

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (pair[0] == wanted) return pair[1];
  }
  return {};
}

std::string_view XmlElement::prefixed_attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (pair[0] != wanted && local_name(pair[0]) == wanted) return pair[1];
  }
  return {};
}

absl::Status walk_xml(const Text& text, std::string_view root, XmlVisitor& visitor) {
  return Walk(text, root, visitor).run();
}

}  // namespace moses
