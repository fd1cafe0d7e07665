// Comes before all verilated code. What the RTL prints, and its failures, go to top.cpp.

#define VL_PRINTF farsim_print
#define VL_USER_STOP
#define VL_USER_FATAL

void farsim_print(const char* format, ...);

#include <verilated.h>
#include <verilated_cov.h>
#include <verilated_syms.h>
#include <verilated_vcd_c.h>
