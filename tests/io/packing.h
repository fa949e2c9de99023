// Makes compressed files, archives and workbooks in memory.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <string>
#include <utility>
#include <vector>

namespace moses {

using Files = std::vector<std::pair<std::string, std::string>>;

inline std::string pack(int format, int filter, const Files& files) {
  std::size_t room = 1 << 16;
  for (const auto& file : files) room += 512 + 2 * file.second.size();
  std::string bytes(room, '\0');
  std::size_t size = 0;
  archive* writer = archive_write_new();
  archive_write_set_format(writer, format);
  archive_write_add_filter(writer, filter);
  archive_write_set_bytes_in_last_block(writer, 1);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &size);
  for (const auto& [name, contents] : files) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, static_cast<la_int64_t>(contents.size()));
    archive_write_header(writer, entry);
    archive_write_data(writer, contents.data(), contents.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes.substr(0, size);
}

inline std::string compress(int filter, const std::string& text) {
  return pack(ARCHIVE_FORMAT_RAW, filter, {{"f", text}});
}

inline std::string zip(const Files& files) {
  return pack(ARCHIVE_FORMAT_ZIP, ARCHIVE_FILTER_NONE, files);
}

// Each sheet is its name and the XML of its rows. `settings` go into the main part.
inline std::string workbook(const Files& sheets, const std::string& shared_strings = "",
                            const std::string& settings = "") {
  Files parts = {{"xl/strings.xml", "<sst>" + shared_strings + "</sst>"}};
  std::string book = "<workbook><sheets>";
  std::string links =
      "<Relationships><Relationship Id='s' Type='x/sharedStrings' Target='strings.xml'/>";
  for (const auto& [name, rows] : sheets) {
    const std::string id = std::to_string(parts.size());
    book.append("<sheet name='").append(name).append("' r:id='").append(id).append("'/>");
    links.append("<Relationship Id='")
        .append(id)
        .append("' Type='x/worksheet' Target='/")
        .append(id)
        .append("'/>");
    parts.emplace_back(id, "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
  parts.emplace_back("xl/workbook.xml", book + "</sheets>" + settings + "</workbook>");
  parts.emplace_back("xl/_rels/workbook.xml.rels", links + "</Relationships>");
  return zip(parts);
}

}  // namespace moses
