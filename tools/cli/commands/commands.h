// Each of these declares one command, and lives in NAME.cc. run.cc calls them all.
#pragma once

#include "tools/cli/command.h"

namespace moses::cli {

void add_compare_command(Command program);
void add_consensus_command(Command program);
void add_detect_command(Command program);
void add_generate_command(Command program);
void add_hierarchy_command(Command program);
void add_info_command(Command program);
void add_report_command(Command program);
void add_score_command(Command program);
void add_update_command(Command program);

}  // namespace moses::cli
