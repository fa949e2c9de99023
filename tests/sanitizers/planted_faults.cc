// Commits the fault that its argument names. A build that reports none of them checks nothing.
#include <cassert>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <string_view>
#include <vector>

int main(int argc, char** argv) {
  // CTest counts a death by a signal as a failure, whatever was printed.
  std::signal(SIGABRT, [](int /*signal*/) { std::_Exit(1); });
  const std::string_view fault = argv[argc - 1];
  assert(fault != "assert");
  if (fault == "overflow") return INT_MAX - 1 + argc;
  const std::vector<int> values(argc);
  return *(values.data() + argc);
}
