// What an update did to the communities.
#pragma once

#include <span>
#include <string>

#include "io/json_writer.h"
#include "moses/detect.h"

namespace moses::api {

JsonObject changes_as_json(std::span<const CommunityChange> changes);
std::string changes_in_words(const Result& result);

}  // namespace moses::api
