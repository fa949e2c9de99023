#pragma once

#include <string>
#include <vector>

namespace moses::cli {

// The whole program: takes the words after its name, and returns the exit status. While it runs it
// handles the process's signals, and an interrupt may end the process.
int run(std::vector<std::string> words);

// Says so without taking any, and returns the exit status.
int report_no_memory();

}  // namespace moses::cli
