// Verilator's run-time library, which is compiled once for all designs.

#include <verilated.cpp>
#include <verilated_cov.cpp>
#include <verilated_threads.cpp>
#include <verilated_vcd_c.cpp>
