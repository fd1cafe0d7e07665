// Catch2 3 has its main() in a library, and ignores this.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
