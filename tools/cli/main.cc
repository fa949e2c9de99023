#include "tools/cli/run.h"

int main(int argc, char** argv) {
  return moses::cli::run({argv + (argc > 0 ? 1 : 0), argv + argc});
}
