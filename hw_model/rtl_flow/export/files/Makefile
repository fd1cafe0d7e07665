# make [SIM=verilator|icarus] [TEST...] runs the testbenches in tests/. See README.md.
SIM       ?= verilator
VERILATOR ?= verilator
IVERILOG  ?= iverilog
VVP       ?= vvp

TESTS   := $(notdir $(wildcard tests/*))
SOURCES := Makefile $(wildcard rtl/*.sv tb/*.sv tests/*/*.sv tests/*/*.svh tests/*/*.f)
# These are slow, and run only when named.
BY_NAME := machine

ifeq ($(SIM),verilator)
# Compiling takes longer than running, so loops stay loops. Registers and memories start as noise.
build = $(VERILATOR) --binary --assert --top-module testbench --Mdir build/$(SIM)/$* -o simulation -Itests/$* \
          -Wno-lint -Wno-style -Wno-fatal --unroll-count 1024 --unroll-stmts 2000 \
          -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0" -f tests/$*/files.f
run   = ../../$< +verilator+rand+reset+2
else ifeq ($(SIM),icarus)
# Icarus 11 takes no label on an assertion, no $error at elaboration and no struct in a package, so it reads a copy.
FOR_ICARUS = -e 's/[a-z_0-9]+ : assert/assert/; s/^ *\$$error\(/initial $$fatal(1, /' \
             -e '/^package/,/^endpackage/{/typedef struct/,/_t;/{H;s/.*//}}; /^endpackage/G' \
             -e 's/[a-z]+_pkg::([a-z_]+_t)\b/\1/g'
build = for file in $$(cat tests/$*/files.f); do echo "\`line 1 \"$$file\" 0"; \
          sed -E $(FOR_ICARUS) $$file; done > $@.sv && \
        $(IVERILOG) -g2012 -s testbench -o $@ -Itests/$* $@.sv
run   = $(VVP) -n ../../$<
BY_NAME += torus
else
$(error SIM must be verilator or icarus)
endif

.PHONY: all clean $(TESTS)
.DELETE_ON_ERROR:

# The sums also show damage to a table, or to a bit of a vector that no output depends on.
all: $(filter-out $(BY_NAME),$(TESTS))
	@sha256sum --check --quiet hex.sha256
	@echo "Under $(SIM), these pass: $^"

$(TESTS): %: build/$(SIM)/%/simulation
	@cd tests/$* && $(run)

build/$(SIM)/%/simulation: $(SOURCES)
	@echo "Building $* with $(SIM)"
	@mkdir -p $(@D)
	@$(build) > $(@D)/build.log 2>&1 || { tail -n 40 $(@D)/build.log; exit 1; }
	@touch $@

clean:
	rm -rf build
