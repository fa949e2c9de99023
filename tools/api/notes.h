// What a user should know beside the answer. Each note is a sentence that is safe to print on a
// terminal, and calls an option by its flag.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/api/answer.h"

namespace moses::api {

struct Note {
  std::string text;
  bool warns = false;  // something was guessed, or is seldom meant; or else it is a plain report
};

// On a result that may surprise: cut short, empty, like chance, or under a less suitable model.
std::vector<std::string> advice_on(const Answer& answer, const CoverFigures& figures);
std::vector<std::string> advice_on(const Levels& levels);

struct NamedCover {
  std::string name;
  const Cover& cover;
};

// Without a graph, this is all that shows a misspelt label or a title taken for a community.
std::optional<Note> note_on_nodes(const Labels& labels, const NamedCover& first,
                                  const NamedCover& second);

// For a cover or a tracker from a release in which its model had another objective.
Note scored_anew(const std::string& what);

}  // namespace moses::api
