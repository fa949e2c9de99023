// Walks an XML document with expat. It loads no DTD and no external entity.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "io/text/text.h"

namespace moses {

struct XmlElement {
  std::string_view name;  // without a namespace's prefix
  const char** attributes;
  const char* where;  // in the text

  // Empty if there is none.
  std::string_view attribute(std::string_view wanted) const;
  // The same for one with a namespace's prefix, which each document may choose.
  std::string_view prefixed_attribute(std::string_view wanted) const;
};

// An error's message is a cause, to which the walk adds the file and the line.
class XmlVisitor {
 public:
  virtual ~XmlVisitor() = default;
  virtual absl::Status open(const XmlElement& element) = 0;
  // `content` is the text before the element's first child, or all of it.
  virtual absl::Status close(std::string_view name, std::string_view content) = 0;
};

// The document's root must have the name `root`.
absl::Status walk_xml(const Text& text, std::string_view root, XmlVisitor& visitor);

}  // namespace moses
